import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { drawGraph } from "../../src/introspect/drawing.ts";
import { Project, testBackends } from "../support/project.ts";
import { needs, succeed } from "../support/tools.ts";

const FILES = {
  "options.bfg.ts": `argument("tls", { action: "with", help: "100%% safe, %(default)s" });
    argument("size", "s", { type: BigInt, default: "4" });`,
  "rules.ts": `export function tool(name: string, libs: unknown[]) {
  return executable(name, ["main.c"], { libs });
}`,
  "build.bfg.ts": `import { tool } from "./rules.ts";
project("demo", "1.2");
console.log("noise"); info("noise");
const { core } = submodule("lib");
const table = build_step("table.c", { cmd: ["cp", build_step.input, build_step.output], files: "table.in" });
const shared = object_file({ file: "shared.c" });
const both = interface_library("both", { libs: [core] });
const app = executable("app", ["main.c", table, shared], { libs: [both], extra_deps: "notes.txt" });
const checker = tool("checker", [core]);
object_file({ file: "alone.c" });
alias("tools", [app, checker]);
command("greet", { cmd: [app] });
test([checker, "x"], { name: "check", labels: "fast", environment: { A: "b" } });
install(app, header_file("lib/core.h"));
pkg_config("demo", { libs: [core] });`,
  "lib/build.bfg.ts": `export const core = shared_library("core", ["core.c"], { version: "1.2.3", soversion: 1 });`,
  "lib/core.c": "int core;",
  "lib/core.h": "",
  "main.c": "int main(void) { return 0; }",
  "shared.c": "int shared;",
  "alone.c": "int alone;",
  "table.in": "int table;",
  "notes.txt": "",
};

function introspect(project, ...args) {
  const { status, stdout, stderr } = project.tool(["introspect", project.builddir, ...args]);
  assert.deepEqual([status, stderr], [0, ""]);
  return stdout;
}

function times(folder) {
  return fs
    .readdirSync(folder, { recursive: true })
    .map((name) => [name, fs.lstatSync(path.join(folder, name)).mtimeMs]);
}

testBackends("introspect describes what the build really does", FILES, (project) => {
  const prefix = path.join(project.root, "prefix");
  project.configure(["--with-tls", "--prefix", prefix]);
  const before = times(project.builddir);
  const build = JSON.parse(introspect(project));
  assert.deepEqual(times(project.builddir), before);

  const source = (name) => path.join(project.srcdir, name);
  const at = (name, line, column) => ({ file: source(name), line, column });
  const target = (name) => build.targets.find((each) => each.name === name);
  assert.equal(build.format, 1);
  assert.deepEqual(build.project, { name: "demo", version: "1.2" });
  assert.equal(build.configuration.backend, project.backend);
  assert.deepEqual(build.scripts, ["options.bfg.ts", "build.bfg.ts", "rules.ts", "lib/build.bfg.ts"].map(source));
  assert.deepEqual(
    build.targets.map((each) => [each.name, each.kind, each.default, ...each.dependencies]),
    [
      ["lib/libcore.so", "shared_library", true],
      ["table.c", "build_step", true],
      ["app", "executable", true, "table.c", "lib/libcore.so"],
      ["checker", "executable", false, "lib/libcore.so"],
      ["alone.o", "object_file", false],
      ["tools", "alias", false, "app", "checker"],
      ["greet", "command", false, "app"],
      ["pkgconfig/demo.pc", "pkg_config", true],
    ],
  );
  assert.deepEqual(
    target("app").sources.map((each) => [each.path, each.lang, each.generated]),
    [
      [source("main.c"), "c", false],
      [project.built("table.c"), "c", true],
      [source("shared.c"), "c", false],
    ],
  );
  assert.deepEqual(target("app").other_inputs, [source("notes.txt")]);
  assert.deepEqual(target("app").defined_at, at("build.bfg.ts", 8, 13));
  assert.deepEqual(target("checker").defined_at, at("rules.ts", 2, 10));
  assert.deepEqual(
    target("checker").called_from.map(({ line }) => line),
    [9],
  );
  assert.deepEqual(target("lib/libcore.so").defined_at, at("lib/build.bfg.ts", 1, 21));
  assert.deepEqual(build.tests, [
    {
      name: "check",
      command: ["./checker", "x"],
      workdir: project.builddir,
      environment: { A: "b" },
      labels: ["fast"],
      protocol: "exitcode",
      dependencies: ["checker"],
      defined_at: at("build.bfg.ts", 13, 1),
      called_from: [],
    },
  ]);
  assert.deepEqual(
    build.options.map((each) => [each.name, each.flags, each.value, each.help]),
    [
      ["tls", ["--with-tls", "--without-tls"], true, "100% safe, none"],
      ["size", ["--size", "--s"], "4", null],
    ],
  );

  const compiled = JSON.parse(fs.readFileSync(build.configuration.compile_commands, "utf8")).map(
    ({ output }) => output,
  );
  const objects = build.targets.flatMap(({ sources }) => sources.flatMap(({ object }) => object ?? []));
  assert.deepEqual(objects.sort(), compiled.sort());
  project.build(["install"]);
  for (const each of build.targets)
    for (const file of each.outputs) assert.equal(fs.existsSync(file), each.default, file);
  const installed = fs.readdirSync(prefix, { recursive: true }).map((name) => path.join(prefix, name));
  assert.deepEqual(
    build.installed.map(({ destination }) => destination).sort(),
    installed.filter((file) => !fs.lstatSync(file).isDirectory()).sort(),
  );
  project.build(build.targets.map(({ name }) => name));
});

test(
  "graphs show targets and packages, and follow an edit of the script at once",
  needs("/usr/include/zlib.h"),
  (t) => {
    const project = new Project(t, { "build.bfg.ts": "", "a.c": "" });
    project.configure();
    assert.equal(introspect(project, "--graph", "mermaid"), "flowchart LR\n");
    project.write({
      "build.bfg.ts": `const both = library("a", ["a.c"], { kind: "dual" });
      executable("dynamic", ["a.c"], { libs: [both], packages: [find_package("zlib")] });
      executable("static", ["a.c"], { libs: [both], link_options: [opts.static()] });`,
    });
    assert.equal(
      introspect(project, "--graph", "mermaid").replace(/zlib [\d.]+/, "zlib"),
      `flowchart LR
  n0("liba.so")
  n1("liba.a")
  n2["dynamic"]
  n3["static"]
  n4(["zlib"])
  n2 --> n0
  n2 --> n4
  n3 --> n1
`,
    );
    assert.match(introspect(project, "--graph", "dot"), /^digraph "src" {\n[^]*n3 -> n1;\n}\n$/);

    project.write({ "build.bfg.ts": "\nexecutabel();" });
    const broken = project.tool(["introspect", project.builddir]);
    assert.deepEqual([broken.status, broken.stdout], [1, ""]);
    assert.match(broken.stderr, /build\.bfg\.ts:2/);
    assert.match(project.tool(["introspect"]).stderr, /is not a build folder/);
    assert.equal(project.tool(["introspect", project.builddir, "--graph", "svg"]).status, 2);
  },
);

const NAMES = ['say "hi"', "back\\N\\", "<b>&amp;</b>", "a]-->b;#35;", "`*x*`", "end", "größe"];
const ODD = {
  project: { name: 'the "odd" one\\' },
  targets: NAMES.map((name) => ({ name, kind: "alias", dependencies: [NAMES[0]], packages: [] })),
};

test("Graphviz shows any name as it is", needs("dot"), () => {
  const { objects, edges } = JSON.parse(succeed(["dot", "-Tjson"], { input: drawGraph(ODD, "dot") }).stdout);
  assert.deepEqual(
    objects.map((node) => node["_ldraw_"].find(({ op }) => op === "T").text),
    NAMES,
  );
  assert.equal(edges.length, NAMES.length);
});

test("a Mermaid label holds no markup", () => {
  const labels = [...drawGraph(ODD, "mermaid").matchAll(/^ {2}n\d+\{\{"((?:[\p{L}\d /-]|#\d+;)*)"\}\}$/gmu)];
  assert.deepEqual(
    labels.map(([, text]) => text.replace(/#(\d+);/g, (_, code) => String.fromCodePoint(code))),
    NAMES,
  );
});
