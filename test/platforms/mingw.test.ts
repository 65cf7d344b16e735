import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { Project, testBackends } from "../support/project.ts";
import { attempt, needs } from "../support/tools.ts";
import { example, filesBelow, inspect, startWine, toolchain, WINE_TOOLS } from "./support.ts";

const OBJDUMP = "x86_64-w64-mingw32-objdump";
const TOOLS = needs("x86_64-w64-mingw32-g++", OBJDUMP, ...WINE_TOOLS);
const MINGW = toolchain("windows-mingw");

testBackends(
  "the example builds with MinGW both ways, passes its tests, and installs in Windows' layout",
  example("40_platforms"),
  (project) => {
    project.env = startWine();
    const prefix = path.join(project.root, "prefix");
    project.configure([...MINGW, "--enable-static", "--prefix", prefix]);
    assert.match(project.build(["all", "test"]).output, /1 passed/);
    project.assertUpToDate();
    assert.match(inspect(project, OBJDUMP, "-p", "lib/libprimes.dll"), /\[ +0\] primes_below\n\n/);
    assert.doesNotMatch(inspect(project, OBJDUMP, "-s", "lib/libprimes.a"), /drectve/);

    project.build(["install"]);
    assert.deepEqual(filesBelow(prefix), [
      "bin/count_primes.exe",
      "bin/libprimes.dll",
      "include/primes.h",
      "lib/libprimes.a",
      "lib/libprimes.dll.a",
    ]);
    assert.equal(attempt(["wine", path.join(prefix, "bin/count_primes.exe")], { env: project.env }).status, 25);
  },
  TOOLS,
);

test("a .def file, resources, opts.gui and the C++ runtime's DLLs work with MinGW", TOOLS, (t) => {
  const project = new Project(t, example("41_windows"));
  project.env = startWine();
  project.configure(MINGW);
  assert.match(project.build(["all", "test"]).output, /1 passed/);
  const dll = inspect(project, OBJDUMP, "-p", "libbanner.dll");
  assert.match(dll, /\[ +0\] banner\n\n/);
  assert.match(dll, /MajorImageVersion\s+2\nMinorImageVersion\s+1/);
  assert.match(inspect(project, OBJDUMP, "-p", "test/test_banner.exe"), /Windows CUI/);
  const viewer = inspect(project, OBJDUMP, "-x", "viewer.exe");
  assert.match(viewer, /Windows GUI/);
  const start = parseInt(/AddressOfEntryPoint\s+(\w+)/.exec(viewer)[1], 16) - 0x1000;
  assert.equal(parseInt(/0x(\w+) mainCRTStartup/.exec(viewer)[1], 16), start);
});

const RESOURCES = {
  "build.bfg.ts": `
    const helper = shared_library("dlls/helper", ["helper.c"]);
    const app = executable("app", ["app.c", "res dir/app.rc"], {
      libs: [helper],
      includes: ["include"],
      compile_options: ["-O1", opts.define("WORDS", '"a & (b)"')],
      link_options: [opts.gui()],
    });
    default_targets(build_step("said.txt", { cmd: [app], capture: true }));`,
  "helper.c": "__declspec(dllexport) int helper(void) { return 5; }",
  "include/id.h": "#define NUMBER 1\nint declared(void);\n",
  "my-windres": '#!/bin/sh\necho my windres\nexec x86_64-w64-mingw32-windres "$@"\n',
  "res dir/data.txt": "first",
  "res dir/app.rc": '#include "id.h"\n1 RCDATA "data.txt"\n2 RCDATA { NUMBER, FROM_FLAGS }\n3 RCDATA { WORDS }\n',
  "app.c": `
    #include <stdio.h>
    #include <windows.h>
    int helper(void);
    #define FIND(id) FindResourceA(NULL, MAKEINTRESOURCEA(id), RT_RCDATA)
    #define TEXT_OF(id) (int)SizeofResource(NULL, FIND(id)), (char *)LoadResource(NULL, FIND(id))
    int WINAPI WinMain(HINSTANCE self, HINSTANCE before, char *line, int show) {
      short *numbers = LoadResource(NULL, FIND(2));
      printf("%.*s %d %d %.*s %d", TEXT_OF(1), numbers[0], numbers[1], TEXT_OF(3), helper());
      return 0;
    }`,
};

testBackends(
  "resources follow their flags, headers and data files, and a built tool finds its DLLs",
  RESOURCES,
  (project) => {
    project.env = startWine();
    project.configure(MINGW, { RCFLAGS: "-DFROM_FLAGS=9 --codepage=65001", RC: "./my-windres" });
    assert.match(project.build().output, /my windres/);
    assert.equal(project.read("said.txt"), "first 1 9 a & (b) 5");
    project.assertUpToDate();
    project.write({ "res dir/data.txt": "second" });
    project.build();
    assert.match(project.read("said.txt"), /^second 1/);
    project.write({ "include/id.h": "#define NUMBER 2\n" });
    project.build();
    assert.match(project.read("said.txt"), /^second 2/);
    assert.match(project.tryConfigure(MINGW, { RC: "no-such-windres" }).output, /which RC names, was not found/);
  },
  TOOLS,
);

test(
  "opts.static() takes the archive of a dual library with its macro, and a copy of a program still runs",
  TOOLS,
  (t) => {
    const project = new Project(t, example("40_platforms"));
    project.write({
      "build.bfg.ts": `
      const primes = library("lib/primes", ["src/primes.c", "table.c"], { kind: "dual", public: { includes: "include" } });
      test(executable("alone", ["test/primes.c"], { libs: [primes], link_options: [opts.static()] }));
      test(copy_file("elsewhere/copy.exe", executable("loads", ["test/primes.c"], { libs: [primes] })));`,
      "table.c": "const int prime_table[] = {2, 3, 5, 7, 11, 0};",
    });
    project.env = startWine();
    project.configure(MINGW);
    assert.match(project.build(["test"]).output, /2 passed/);
    assert.doesNotMatch(inspect(project, OBJDUMP, "-p", "alone.exe"), /libprimes/);
  },
);
