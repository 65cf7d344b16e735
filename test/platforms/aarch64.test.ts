import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { Project, testBackends } from "../support/project.ts";
import { attempt, needs, succeed, writeFiles } from "../support/tools.ts";
import { example, inspect, toolchain } from "./support.ts";

const CC = "aarch64-linux-gnu-gcc";
const QEMU = ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"];
const TOOLS = needs(CC, QEMU[0], "readelf");

testBackends(
  "the example builds for aarch64, and its tests and its installed copy run under the emulator",
  example("40_platforms"),
  (project) => {
    const prefix = path.join(project.root, "prefix");
    assert.match(project.configure([...toolchain("linux-aarch64"), "--prefix", prefix]).output, /linux on aarch64/);
    assert.match(project.build(["all", "test"]).output, /1 passed/);
    project.assertUpToDate();
    assert.match(inspect(project, "readelf", "-h", "lib/libprimes.so.1.2.3"), /AArch64/);
    assert.doesNotMatch(inspect(project, "readelf", "-h", "sieve"), /AArch64/);

    project.build(["install"]);
    fs.rmSync(project.builddir, { recursive: true });
    assert.equal(attempt([...QEMU, path.join(prefix, "bin/count_primes")]).status, 25);
  },
  TOOLS,
);

const CHAIN = {
  "build.bfg.ts": `
    const low = shared_library("deep/low", ["low.c"]);
    const high = shared_library("other/high", ["high.c"], { libs: [low] });
    const tool = executable("tool", ["tool.c"], { libs: [high] });
    default_targets(tool);
    build_step("said.txt", { cmd: [tool], capture: true });
    test(tool);
    test(executable("host_tool", ["tool.c", "high.c"], { native: true, libs: [shared_library("host/low", ["low.c"], { native: true })] }));
  `,
  "low.c": "int low(void) { return VALUE; }",
  "high.c": "int low(void); int high(void) { return low() + 1; }",
  "tool.c": '#include <stdio.h>\nint high(void); int main(void) { printf("%d", high()); }',
};
const VALUES = { CFLAGS: "-DVALUE=1 -mcpu=cortex-a53", CFLAGS_FOR_BUILD: "-DVALUE=10" };

test("built tools run through the emulator, and native ones have variables of their own", TOOLS, (t) => {
  const project = new Project(t, CHAIN);
  project.configure(toolchain("linux-aarch64"), VALUES);
  assert.match(project.build(["said.txt", "test"]).output, /2 passed/);
  assert.equal(project.read("said.txt"), "2");
  assert.equal(project.run("host_tool"), "11");

  const failed = project.tryConfigure(toolchain("linux-aarch64"), { CC_FOR_BUILD: "no-such-cc" });
  assert.match(failed.output, /compiler for the build machine "no-such-cc", which CC_FOR_BUILD names, was not found/);
});

test("CC alone makes a cross build, whose tests are skipped with the reason", TOOLS, (t) => {
  const project = new Project(t, CHAIN);
  assert.match(
    project.configure([], { CC, ...VALUES }).stderr,
    /"said.txt" runs "tool", which is built for linux on aarch64/,
  );
  const { output } = project.build(["test"]);
  assert.match(output, /built for linux on aarch64, and the toolchain names no emulator/);
  assert.match(output, /1 passed.*1 skipped/);
});

test("linking across the two machines is refused", TOOLS, (t) => {
  const project = new Project(t, {
    ...CHAIN,
    "build.bfg.ts": `const low = static_library("low", ["low.c"]);\nexecutable("tool", ["tool.c"], { libs: [low], native: true });`,
  });
  const { output } = project.tryConfigure([], { CC });
  assert.match(output, /"tool" is built for the build machine and "liblow.a" for the target[^]*build.bfg.ts:2/);
});

test("a package is never one of this machine's libraries", needs(CC, "pkg-config", "/usr/include/zlib.h"), (t) => {
  const project = new Project(t, {
    "build.bfg.ts": `info(JSON.stringify([false, true].map((native) => find_package("zlib", { native, required: false }) !== null)));`,
  });
  const host = path.dirname(succeed(["cc", "-print-file-name=libz.so"]).stdout.trim());
  assert.match(project.configure([], { CC, LIBRARY_PATH: host }).output, /\[false,true\]/);
});

test("compiles and packages use the sysroot, and installed programs do not name it", TOOLS, (t) => {
  const project = new Project(t, {
    "build.bfg.ts": `
      const app = executable("app", ["app.c"], { packages: [find_package("answer"), find_package("plain")] });
      test(app);
      install(app);`,
    "app.c": "#include <answer.h>\n#include <plain.h>\nint main(void) { return answer() + plain() != 43; }",
    "answer.c": "int answer(void) { return 42; }",
    "plain.c": "int plain(void) { return 1; }",
    "toolchain.ts": `compiler("${CC}", "c"); sysroot("../root"); emulator(${JSON.stringify([...QEMU, "-E", "LD_LIBRARY_PATH=../root/opt/answer/lib:../root/usr/lib"])});`,
  });
  const root = path.join(project.root, "root");
  assert.match(project.tryConfigure(["--toolchain", "toolchain.ts"]).output, /sysroot\(\): there is no folder/);
  writeFiles(root, {
    "usr/include/plain.h": "int plain(void);",
    "opt/answer/include/answer.h": "int answer(void);",
    "opt/answer/lib/README": "",
    "usr/lib/pkgconfig/answer.pc":
      "Name: answer\nDescription: a\nVersion: 1\nCflags: -I/opt/answer/include\nLibs: -L/opt/answer/lib -lanswer\n",
  });
  // The C library's linker script names its parts by paths that the linker takes to be in the sysroot.
  fs.symlinkSync("/usr/aarch64-linux-gnu", path.join(root, "usr/aarch64-linux-gnu"));
  for (const [name, folder] of [
    ["answer", "opt/answer/lib"],
    ["plain", "usr/lib"],
  ]) {
    const output = path.join(root, folder, `lib${name}.so`);
    succeed([CC, "-shared", `-Wl,-soname,lib${name}.so`, `${name}.c`, "-o", output], { cwd: project.srcdir });
  }
  project.configure(["--toolchain", "toolchain.ts", "--prefix", path.join(project.root, "prefix")]);
  assert.match(project.build(["test", "install"]).output, /1 passed/);
  const dynamic = inspect(project, "readelf", "-d", "../prefix/bin/app");
  assert.match(dynamic, /\[libanswer.so\][^]*\[libplain.so\]/);
  assert.ok(!dynamic.includes(root));
});
