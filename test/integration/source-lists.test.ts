// A flat list of plain names takes a shortcut through configure, and a nested one does not. The results must be the same.
import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { SourceList } from "../../core/model/file-lists.ts";
import { SourceFile } from "../../core/model/files.ts";
import { rootPath } from "../../core/model/path.ts";
import { fuzz } from "../support/fuzz.ts";
import { Project } from "../support/project.ts";
import { needs, succeed } from "../support/tools.ts";

const STEMS = ["a", "b", "c.d", "e+f", "g-h", "deep/a", "deep/er/i", "j", "k", "l", "m"];
const ODD = ["a", "absent", "deep/absent", "./b", "deep/../j", "x y", "-z", "../up"];
const OPTIONS = [
  'includes: write_file(`made${++count}.h`, "")',
  'pch: "all.h"',
  "unity: true",
  'lang: "c++"',
  "intermediate_dir: `objects${++count}`",
  'compile_options: [opts.pthread(), opts.define("A", "$ b")]',
  'compile_options: opts.std("c++20")',
  "libs: last",
  "native: true",
];
const KINDS = ["", "", ".map((name) => source_file(name))", '.map((name) => source_file(name, { lang: "c++" }))'];
const AFTERWARDS = ["install(last);", 'write_file("t0.int/extra", "");', 'write_file("t0.int/a.c.o", "");'];
const SETTINGS = [
  [],
  [],
  ["--enable-static"],
  ["--unity"],
  ["CC=x86_64-w64-mingw32-gcc", "CXX=x86_64-w64-mingw32-g++"],
];

function randomScript(random) {
  const calls = random.list(1, 4, (i) => {
    const extension = random.pick([".c", ".c", ".cpp", ".cppm"]);
    const stems = [
      ...STEMS.slice(0, 1 + random.below(STEMS.length)),
      ...(random.chance(0.3) ? [random.pick(ODD)] : []),
    ];
    const names = JSON.stringify(stems.map((stem) => stem + extension));
    const builtin = random.pick(["executable", "static_library", "shared_library", "library"]);
    const options = random.list(0, 2, () => random.pick(OPTIONS));
    return `${builtin === "executable" ? "" : "last = "}${builtin}("t${random.below(i + 2)}", list(${names}${random.pick(KINDS)}), { ${options} });`;
  });
  const list = 'const list = (names) => (read_file("nested") ? [names] : names);';
  return [list, "let last, count = 0;", ...calls, ...random.list(0, 1, () => random.pick(AFTERWARDS))].join("\n");
}

/** All that a configure gives. */
function results(project, settings) {
  fs.rmSync(project.builddir, { recursive: true, force: true });
  const { status, output } = project.tryConfigure(settings);
  if (status !== 0) return { output };
  const files = [{ ninja: "build.ninja", make: "Makefile" }[project.backend], "compile_commands.json", ".bfg/outputs"];
  const description = project.tool(["introspect", project.builddir]);
  assert.equal(description.status, 0, description.output);
  return { output, files: files.map((name) => project.read(name)), description: description.stdout };
}

test("a flat list and a nested one give the same build", needs("x86_64-w64-mingw32-g++"), async (t) => {
  const names = [...STEMS, "x y", "-z"].flatMap((stem) => [".c", ".cpp", ".cppm"].map((ext) => `sub/${stem}${ext}`));
  const sources = Object.fromEntries([...names, "sub/all.h"].map((name) => [name, ""]));
  const project = new Project(t, { ...sources, "build.bfg.ts": 'submodule("sub");' });
  await fuzz(16, (random) => {
    const [script, settings] = [randomScript(random), random.pick(SETTINGS)];
    project.backend = random.pick(["ninja", "make"]);
    const [flat, nested] = ["", "yes"].map((text) => {
      project.write({ "sub/build.bfg.ts": script, "sub/nested": text });
      return results(project, settings);
    });
    assert.deepEqual(flat, nested, script);
  });
});

test("only distinct, plain names of one compiled language make a list", () => {
  const isList = (names) => SourceList.of(rootPath("srcdir"), names) !== undefined;
  assert.ok(isList(["a.cpp", "deep/b-c.d.cpp"]));
  const others = [[], ["a.c", "a.c"], ["a.c", "b.cpp"], ["a.c", "a.h"], ["a.c", null], ["a.y"], ["A.java"], ["a.rc"]];
  for (const names of [...others, ...["./b.c", "../b.c", "/b.c", "d//b.c", "b\n.c"].map((name) => ["a.c", name])])
    assert.ok(!isList(names), JSON.stringify(names));
  const source = new SourceFile(rootPath("srcdir").append("a.c"), "c");
  assert.ok(isList([source]));
  for (const items of [[source, "b.c"], Object.assign([source], { length: 2 })]) assert.ok(!isList(items));
});

test("listed sources go into the source archive, unless they are withheld", (t) => {
  const project = new Project(t, {
    "build.bfg.ts": `project("p", "1");
      executable("app", ["a.c", "deep/b.c"]);
      executable("secret", find_files("secret.c", { dist: false }));`,
    "secret.c": "",
    "a.c": "",
    "deep/b.c": "",
  });
  project.configure();
  project.build(["dist"]);
  const names = succeed(["tar", "tf", project.built("p-1.tar.gz")]).stdout.match(/.*\.c$/gm);
  assert.deepEqual(names, ["p-1/a.c", "p-1/deep/b.c"]);
});
