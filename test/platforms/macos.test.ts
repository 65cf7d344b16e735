import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { Project, testBackends } from "../support/project.ts";
import { needs } from "../support/tools.ts";
import { example, filesBelow, inspect, toolchain } from "./support.ts";

const OTOOL = "llvm-otool-19";
const TOOLS = needs("clang-19", "ld64.lld-19", OTOOL, "llvm-nm-19", "llvm-install-name-tool-19");
const MACOS = toolchain("macos-arm64");

const rpaths = (project, file) =>
  [...inspect(project, OTOOL, "-l", file).matchAll(/^ +path (.*) \(offset/gm)].map(([, entry]) => entry);

testBackends(
  "the example builds for macOS, with @rpath names before and after it is installed",
  example("40_platforms"),
  (project) => {
    const prefix = path.join(project.root, "prefix");
    project.configure([...MACOS, "--prefix", prefix]);
    assert.match(project.build(["all", "test"]).output, /built for macos on aarch64[^]*1 skipped/);
    project.assertUpToDate();
    assert.equal(fs.readlinkSync(project.built("lib/libprimes.dylib")), "libprimes.1.dylib");
    assert.equal(fs.readlinkSync(project.built("lib/libprimes.1.dylib")), "libprimes.1.2.3.dylib");
    assert.deepEqual(rpaths(project, "count_primes"), ["@loader_path/lib"]);

    project.build(["install"]);
    const libraries = ["lib/libprimes.1.2.3.dylib", "lib/libprimes.1.dylib", "lib/libprimes.dylib"];
    assert.deepEqual(filesBelow(prefix), ["bin/count_primes", "include/primes.h", ...libraries]);
    assert.deepEqual(rpaths(project, "../prefix/bin/count_primes"), ["@loader_path/../lib"]);
    for (const file of ["count_primes", libraries[0], "../prefix/bin/count_primes", `../prefix/${libraries[0]}`]) {
      const name = /\t@rpath\/libprimes.1.dylib \(compatibility version 1.0.0, current version 1.2.3\)/;
      assert.match(inspect(project, OTOOL, "-L", file), name);
    }
  },
  TOOLS,
);

const stub = (name, symbol) =>
  `--- !tapi-tbd\ntbd-version: 4\ntargets: [ arm64-macos ]\ninstall-name: '${name}'\n` +
  `exports:\n  - targets: [ arm64-macos ]\n    symbols: [ ${symbol} ]\n...\n`;

test("archives, -force_load, frameworks, an SDK and INSTALL_NAME_TOOL work for macOS", TOOLS, (t) => {
  const project = new Project(t, {
    "build.bfg.ts": `
      const used = static_library("used", ["used.c", "spare.c"]);
      const whole = whole_archive("a,b/whole", ["kept.c"]);
      const plugin = shared_library("sub/plugin", { libs: [whole] });
      const packages = [framework("Widgets"), find_package("gadget")];
      install(executable("app", ["app.cpp", "view.m"], { libs: [used, plugin], packages, entry_point: "begin" }));`,
    "used.c": "int used(void) { return 1; }",
    "spare.c": "int spare(void) { return 1; }",
    "kept.c": "int kept(void) { return 1; }",
    "view.m": "int widget(void); int view(void) { return widget(); }",
    "app.cpp":
      'extern "C" { int used(), kept(), view(), gadget(); int begin() { return used() + kept() + view() + gadget(); } }',
    "sdk/usr/lib/libSystem.tbd": stub("/usr/lib/libSystem.B.dylib", "dyld_stub_binder"),
    "sdk/usr/lib/libc++.tbd": stub("/usr/lib/libc++.1.dylib", "_unused"),
    "sdk/usr/lib/libobjc.tbd": stub("/usr/lib/libobjc.A.dylib", "_unused"),
    "sdk/usr/lib/libgadget.tbd": stub("/usr/lib/libgadget.dylib", "_gadget"),
    "sdk/System/Library/Frameworks/Widgets.framework/Widgets.tbd": stub("/System/Widgets.framework/Widgets", "_widget"),
    "name-tool": '#!/bin/sh\necho "name tool: $1"\nexec llvm-install-name-tool-19 "$@"\n',
  });
  const variables = { SDKROOT: path.join(project.srcdir, "sdk"), INSTALL_NAME_TOOL: "./name-tool" };
  project.configure([...MACOS, "--prefix", path.join(project.root, "prefix")], variables);
  assert.match(project.build(["install"]).output, /name tool: -delete_rpath/);
  assert.match(inspect(project, "llvm-nm-19", "sub/libplugin.dylib"), /T _kept/);
  const symbols = inspect(project, "llvm-nm-19", "app");
  assert.match(symbols, /T _used/);
  assert.doesNotMatch(symbols, /_spare/);
  assert.match(inspect(project, OTOOL, "-L", "app"), /Widgets.framework\/Widgets [^]*\/usr\/lib\/libgadget.dylib/);
  assert.deepEqual(rpaths(project, "../prefix/bin/app"), ["@loader_path/../lib"]);
});
