// Long commands and deep graphs.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { Project, testBackends } from "../support/project.ts";
import { needs, succeed } from "../support/tools.ts";
import { assertFails, edit, printing } from "./support.ts";

// For the full size, at which GNU ar takes minutes: BFG_TEST_OBJECTS=20000 AR=llvm-ar.
const OBJECTS = Number(process.env.BFG_TEST_OBJECTS ?? 700);
const FOLDER = `it's ${"long".repeat(50)}`;

testBackends(
  "archives, links and scripts' commands may be longer than a shell takes",
  {
    "build.bfg.ts": `
      const objects = find_files("*/*.o");
      const lib = whole_archive("many", objects);
      executable("archived", ["main.c"], { libs: [lib] });
      executable("direct", ["main.c", objects]);
      const count = (name, cmd) => build_step(name, { cmd, files: objects, capture: true });
      const outputs = objects.slice(0, 700).map((object, i) => "${FOLDER}/" + i);
      default_targets(
        executable("last", ["main.c"]),
        alias("programs", ["archived", "direct"]),
        count("list", ["sh", "-c", "echo $#", "sh", build_step.input.slice(0, 700)]),
        count("line", safe_str\`set -- \${build_step.input}; echo $#\`),
        build_step(outputs, { cmd: ["touch", build_step.output] }),
      );`,
    "main.c": printing("n", "int n;"),
    "one.c": "extern int n; __attribute__((constructor)) static void f(void) { n++; }",
  },
  (project) => {
    const object = (i) => path.join(project.srcdir, FOLDER, `${i}.o`);
    fs.mkdirSync(path.dirname(object(0)));
    succeed(["cc", "-c", "one.c", "-o", object(0)], { cwd: project.srcdir });
    for (let i = 1; i < OBJECTS; i++) fs.copyFileSync(object(0), object(i));
    const counts = () => [project.run("archived"), project.run("direct"), project.read("line")].map(Number);
    project.configure();
    project.build();
    assert.deepEqual(counts(), [OBJECTS, OBJECTS, OBJECTS]);
    assert.equal(project.read("list"), "700\n");
    assert.ok(project.has(`${FOLDER}/699`));
    project.assertUpToDate();

    fs.copyFileSync(object(0), object("more"));
    project.build();
    assert.deepEqual(counts(), [OBJECTS + 1, OBJECTS + 1, OBJECTS + 1]);
    assert.equal(fs.readdirSync(project.built(".bfg/rsp")).length, 2);
  },
);

const withFlags = (last) => ({
  "build.bfg.ts": `const flags = Array.from({ length: 3000 }, (_, i) => "-DA_MACRO_WITH_QUITE_A_LONG_NAME_" + i + "=(1 + 1)");
    executable("app", ["main.c"], { compile_options: [flags, "-DLAST=${last}"] });`,
});

testBackends(
  "compile flags may be longer than a shell takes",
  { ...withFlags(1), "main.c": printing("A_MACRO_WITH_QUITE_A_LONG_NAME_2999 + LAST") },
  (project) => {
    project.configure([], { CC: "clang" });
    project.build();
    assert.equal(project.run("app"), "3");
    edit(project, withFlags(2));
    project.build();
    assert.equal(project.run("app"), "4");
    project.assertUpToDate();
  },
  needs("clang"),
);

test("a chain of 5,000 libraries and a ladder of 40 diamonds name each library once", needs("make"), (t) => {
  const script = `
    const lib = (name, libs) => static_library(name, ["a.c"], { libs, public: { libs } });
    const chain = [lib("c0", [])];
    for (let i = 1; i < 5000; i++) chain.push(lib("c" + i, [chain.at(-1)]));
    let top = lib("d", []);
    for (let i = 0; i < 40; i++) top = lib("d" + i, [lib("l" + i, [top]), lib("r" + i, [top])]);
    executable("ladder", ["a.c"], { libs: [top] });
    install(executable("chain", ["a.c"], { libs: [chain.at(-1)] }), chain);`;
  const project = new Project(t, { "build.bfg.ts": script, "a.c": "" }, "make");
  project.configure();
  const makefile = project.read("Makefile");
  const linked = (name) => new RegExp(`^${name}:.*`, "m").exec(makefile)[0].match(/lib\w+\.a/g);
  assert.deepEqual(
    linked("chain"),
    Array.from({ length: 5000 }, (_, i) => `libc${4999 - i}.a`),
  );
  assert.equal(linked("ladder").length, 121);
  assert.ok(makefile.length < 1500 * 5121, `the Makefile has ${makefile.length} bytes`);
});

test("cycles of scripts, and nesting past the limit, are refused", (t) => {
  const project = new Project(t, {
    "a.ts": 'import "./b";',
    "b.ts": 'import "./a";',
    "sub/build.bfg.ts": 'submodule("..");',
    ...Object.fromEntries(Array.from({ length: 100 }, (_, i) => [`n${i}.ts`, `require("./n${i + 1}");`])),
    "n100.ts": "",
  });
  fs.symlinkSync(".", path.join(project.srcdir, "again"));
  for (const [script, message] of [
    ['import "./a";', /cycle: a\.ts -> b\.ts -> a\.ts/],
    ['submodule("sub");', /cycle: build\.bfg\.ts -> sub\/build\.bfg\.ts -> build\.bfg\.ts/],
    ['submodule("again");', /cycle: build\.bfg\.ts -> again\/build\.bfg\.ts\n/],
    ['import "./n1";', /nested more than 100 deep/],
  ]) {
    project.write({ "build.bfg.ts": script });
    assertFails(project.tryConfigure(), message);
  }
  project.write({ "build.bfg.ts": 'import "./n2";' });
  project.configure();
});
