// Faults that other build systems have shipped.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { testBackends } from "../support/project.ts";
import { succeed, writeFiles } from "../support/tools.ts";
import { assertFails, edit, printing, testEveryTool, tick } from "./support.ts";

/** The steps that a build ran, by their labels and outputs. */
const steps = ({ output }) => (output.match(/\b(CC|AR|LINK|GEN) .*/g) ?? []).sort();

const script = (kind, flag = 1) => `
  const x = ${kind}("x", find_files("lib/*.c"));
  executable("app", ["main.c"], { libs: [x], compile_options: ["-DFLAG=${flag}"] });`;

testBackends(
  "each edit rebuilds what it affects, and leaves nothing stale",
  {
    "build.bfg.ts": script("shared_library"),
    "lib/a.c": '#include "a.h"\nint a = A;',
    "lib/a.h": "#define A 10\n",
    "lib/b.c": "int b;",
    "main.c": printing("a + FLAG", "extern int a;"),
  },
  (project) => {
    project.configure();
    project.build();
    project.assertUpToDate();

    edit(project, { "build.bfg.ts": script("shared_library", 2) });
    assert.deepEqual(steps(project.build()), ["CC app.int/main.c.o", "LINK app"]);
    edit(project, { "lib/a.h": "#define A 20\n" });
    assert.deepEqual(steps(project.build()), ["CC x.int/lib/a.c.o", "LINK app", "LINK libx.so"]);
    assert.equal(project.run("app"), "22");

    edit(project, { "build.bfg.ts": script("static_library", 2), "lib/a.c": "int a = 30;" });
    project.remove("lib/a.h");
    project.build();
    assert.equal(project.run("app"), "32");
    assert.ok(!project.has("libx.so"));

    tick(project);
    project.remove("lib/b.c");
    assert.deepEqual(steps(project.build()), ["AR libx.a", "LINK app"]);
    assert.equal(succeed(["ar", "t", project.built("libx.a")]).stdout, "a.c.o\n");

    // Neither a build with nothing to do nor a compile starts Node.
    const noNode = { NODE_OPTIONS: "--no-such-option" };
    edit(project, { "lib/a.h": "" });
    project.build();
    fs.appendFileSync(path.join(project.srcdir, "lib/a.c"), "\n");
    assert.equal(steps(project.build([], noNode)).length, 3);
    assert.deepEqual(steps(project.build([], noNode)), []);
  },
);

const echoing = (expression, before = "") =>
  `${before}\ndefault_targets(build_step("out", { cmd: ["echo", ${expression}], capture: true }));`;

testEveryTool(
  "a script dated in the future neither loops nor hides later edits",
  { "build.bfg.ts": echoing(1) },
  (project) => {
    const setTime = (seconds) => fs.utimesSync(path.join(project.srcdir, "build.bfg.ts"), seconds, seconds);
    project.configure();
    project.build();
    setTime(Date.now() / 1000 + 3600);
    assert.deepEqual(steps(project.build()), []);
    assert.doesNotMatch(project.build().output, /Regenerated|GEN/);
    edit(project, { "build.bfg.ts": echoing(2) });
    project.build();
    assert.equal(project.read("out"), "2\n");
    project.assertUpToDate();
  },
);

testEveryTool(
  "an edit made while the scripts run is not missed",
  { "build.bfg.ts": echoing("value", 'import { value } from "./value";'), "value.ts": "export const value = 1;" },
  (project) => {
    project.configure();
    edit(project, {
      "value.ts": 'export const value = 1; require("fs").writeFileSync(__filename, "export const value = 2;");',
    });
    project.build();
    project.build();
    assert.equal(project.read("out"), "2\n");
    project.assertUpToDate();
  },
);

testBackends(
  "regeneration recovers when an import or a submodule goes, and follows one that takes over",
  {
    "build.bfg.ts": echoing("value + more", 'import { value } from "./value"; const { more } = submodule("sub");'),
    "value.js": "exports.value = 1;",
    "sub/build.bfg.ts": "export const more = 10;",
  },
  (project) => {
    project.configure();
    edit(project, { "value.ts": "export const value = 2;" });
    project.build();
    assert.equal(project.read("out"), "12\n");

    for (const name of ["value.js", "value.ts", "sub"]) project.remove(name);
    assertFails(project.tryBuild(), /cannot import "\.\/value"/);
    assertFails(project.tryBuild(), /cannot import "\.\/value"/);
    edit(project, { "build.bfg.ts": echoing(3) });
    project.build();
    assert.equal(project.read("out"), "3\n");
    project.assertUpToDate();
  },
);

testBackends(
  "a whole archive that two routes reach is linked once",
  {
    "build.bfg.ts": `
      const built = static_library("built", ["built.c"]);
      const route = (name) => static_library(name, ["empty.c"], { libs: [whole_archive(built), whole_archive("libexisting.a")] });
      executable("app", ["main.c"], { libs: [built, route("left"), route("right"), "libexisting.a"] });`,
    "built.c": "extern int n; __attribute__((constructor)) void built(void) { n += 1; }",
    "existing.c": "extern int n; __attribute__((constructor)) void existing(void) { n += 10; }",
    "empty.c": "",
    "main.c": printing("n", "int n;"),
  },
  (project) => {
    succeed(["sh", "-c", "cc -c existing.c && ar crs libexisting.a existing.o"], { cwd: project.srcdir });
    project.configure();
    project.build();
    assert.equal(project.run("app"), "11");
  },
);

testBackends(
  "a compiler that is upgraded in place rebuilds, even with an older time",
  { "build.bfg.ts": 'executable("app", ["main.c"]);', "main.c": printing("VERSION") },
  (project) => {
    const compiler = path.join(project.root, "bin/cc");
    const wrapper = (version) => `#!/bin/sh\nexec cc -DVERSION=${version} "$@"\n`;
    writeFiles(project.root, { "bin/cc": wrapper(1) });
    project.configure([], { CC: compiler });
    project.build();

    tick(project);
    writeFiles(project.root, { "bin/cc": wrapper(2) });
    project.build();
    assert.equal(project.run("app"), "2");

    // As a package manager does it.
    tick(project);
    writeFiles(project.root, { "bin/cc.new": wrapper(3) });
    fs.utimesSync(`${compiler}.new`, 1e9, 1e9);
    fs.renameSync(`${compiler}.new`, compiler);
    project.build();
    assert.equal(project.run("app"), "3");
    project.assertUpToDate();
  },
);

testBackends(
  "build folders inside the source folder are not searched",
  {
    "build.bfg.ts": `executable("app", [find_files("**/*.c"), build_step("made.c", { cmd: ["echo", "int n = 1;"], capture: true })]);`,
    "main.c": printing("n", "extern int n;"),
  },
  (project) => {
    fs.symlinkSync("out/one/compile_commands.json", path.join(project.srcdir, "compile_commands.json"));
    for (const name of ["out/one", "two", "out/one"]) {
      project.builddir = path.join(project.srcdir, name);
      project.configure();
      project.build();
      assert.equal(project.run("app"), "1");
      project.assertUpToDate();
    }
  },
);

testBackends(
  "a link's users follow it to an older file, and a step that replaces a link does not write through it",
  { one: "1\n", two: "2\n" },
  (project) => {
    const using = (step) => ({
      "build.bfg.ts": `default_targets(build_step("out", { cmd: ["cat", ${step}], capture: true }));`,
    });
    project.write(using('copy_file("link", "one", { mode: "symlink" })'));
    project.configure();
    project.build();
    edit(project, using('copy_file("link", "two", { mode: "symlink" })'));
    project.build();
    assert.equal(project.read("out"), "2\n");
    edit(project, using('build_step("link", { cmd: ["echo", "3"], capture: true, files: ["two"] })'));
    project.build();
    assert.equal(project.read("out"), "3\n");
    assert.equal(fs.readFileSync(path.join(project.srcdir, "two"), "utf8"), "2\n");
  },
);
