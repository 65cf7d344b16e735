import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { printing } from "../packages/support.ts";
import { Project, testBackends } from "../support/project.ts";
import { needs, succeed, writeFiles } from "../support/tools.ts";

const TEXT = String.raw`a b;c "q" \ $<x> ${"${y}"} #`;

const FILES = {
  "api/kit.h": '#include "generated.h"\n#include <zlib.h>\nconst char *shared(void), *archive(void), *dual(void);\n',
  "api/not-a-header.c": "",
  "head/head.h": '#define HEAD "head"\n',
  "forced.h": '#define FORCED "forced"\n',
  "generated.in": '#define GENERATED "generated"\n',
  "hidden.c": 'const char *hidden(void) { return "hidden"; }',
  "shared.c": "const char *hidden(void); const char *shared(void) { return hidden(); }",
  "inner.cpp": 'extern "C" const char *inner() { try { throw "inner"; } catch (const char *text) { return text; } }',
  "whole.c": '#include <stdio.h>\n__attribute__((constructor)) static void start(void) { puts("whole"); }',
  "archive.c":
    "#include <kit.h>\nconst char *inner(void); const char *archive(void) { return zlibVersion() ? inner() : 0; }",
  "dual.c": 'const char *dual(void) { return "dual"; }',
  "build.bfg.ts": `
    project("kit", "1.4.2");
    const forced = header_file("forced.h");
    install(forced, { directory: "kit" });
    const head = interface_library("head", {
      includes: ["head"],
      compile_options: [opts.define("TEXT", ${JSON.stringify(JSON.stringify(TEXT))}), opts.define("LIST", '"x;$<y>"'), "-include", safe_str\`\${forced}\`],
    });
    const api = { includes: ["api", copy_file("generated.h", header_file("generated.in"))], libs: [head], packages: [package("zlib")] };
    const hidden = shared_library("hidden", ["hidden.c"]);
    const shared = shared_library("shared", ["shared.c"], { libs: [hidden], public: api, version: "1.4.2", soversion: "1" });
    const libs = [static_library("inner", ["inner.cpp"]), whole_archive("whole", ["whole.c"])];
    const archive = static_library("archive", ["archive.c"], { libs, public: api });
    install(archive, { directory: "kit" });
    cmake_package("Kit", { libs: [shared, archive, library("dual", ["dual.c"], { kind: "dual" })] });`,
};

const CONSUMER = {
  "main.c": `#include <head.h>\n#include <kit.h>\n#include <stdio.h>
    int main(void) { printf("%s %s %s %s %s %s %s %s\\n", shared(), archive(), dual(), HEAD, GENERATED, FORCED, LIST, TEXT); }`,
  "CMakeLists.txt": `cmake_minimum_required(VERSION 3.24)
    project(consumer C CXX)
    foreach(request 1.5 2 0.9 "1.4;EXACT" "1...<1.4.2" "COMPONENTS;absent")
      find_package(Kit \${request} QUIET)
      if(Kit_FOUND)
        message(FATAL_ERROR "met \${request}")
      endif()
    endforeach()
    foreach(request 1 "1.4.2;EXACT" "0.1...1.4.2" "COMPONENTS;shared;head")
      find_package(Kit \${request} REQUIRED)
    endforeach()
    add_executable(app main.c)
    target_link_libraries(app PRIVATE Kit::shared Kit::archive Kit::dual_static)`,
};

testBackends(
  "CMake, and this tool, consume an installed package after it has moved",
  FILES,
  (project) => {
    const [prefix, moved, consumer] = ["prefix", "moved here", "consumer"].map((name) => path.join(project.root, name));
    project.configure([`--prefix=${prefix}`]);
    project.build(["install"]);
    project.assertUpToDate();
    fs.renameSync(prefix, moved);
    for (const folder of [project.srcdir, project.builddir]) fs.rmSync(folder, { recursive: true });
    assert.deepEqual(fs.readdirSync(`${moved}/include`).sort(), ["generated.h", "head.h", "kit", "kit.h"]);
    assert.ok(!fs.readFileSync(`${moved}/lib/cmake/Kit/KitConfig.cmake`, "utf8").includes(project.root));

    const expected = `whole\nhidden inner dual head generated forced x;$<y> ${TEXT}\n`;
    if (project.backend === "ninja") {
      writeFiles(consumer, CONSUMER);
      succeed(["cmake", "-GNinja", "-S.", "-Bbuild", `-DCMAKE_PREFIX_PATH=${moved}`], { cwd: consumer });
      succeed(["ninja", "-C", "build"], { cwd: consumer });
      assert.equal(succeed([`${consumer}/build/app`]).stdout, expected);
    } else {
      const script =
        'executable("app", ["main.c"], { packages: [package("Kit", ["shared", "archive", "dual"], "==1.4.2")] });';
      project.write({ ...CONSUMER, "build.bfg.ts": script });
      project.configure([], { Kit_ROOT: moved });
      project.build();
      assert.equal(project.run("app"), expected);
    }
  },
  needs("cmake", "/usr/include/zlib.h"),
);

test("cmake_package refuses what CMake could not use", (t) => {
  const project = new Project(t, { "a.c": printing('""'), "a.h": "" });
  const lib = (name, more = "") => `static_library("${name}", ["a.c"], { ${more} })`;
  const cases = {
    [`cmake_package("a b", { libs: ${lib("a")} })`]: /"a b" is not a name that CMake takes/,
    'cmake_package("A", { libs: [] })': /"libs"/,
    [`cmake_package("A", { libs: [${lib("x/a")}, ${lib("y/a")}] })`]: /two libraries would be the target A::a/,
    [`cmake_package("A", { libs: ${lib("a", 'public: { compile_options: safe_str`-include${header_file("a.h")}` }')} })`]:
      /its users would need .*a.h, which is not installed/,
  };
  for (const [script, message] of Object.entries(cases)) {
    project.write({ "build.bfg.ts": script });
    const { status, stderr } = project.tryConfigure();
    assert.equal(status, 1);
    assert.match(stderr, message);
    assert.match(stderr, /build.bfg.ts:1:/);
  }
});
