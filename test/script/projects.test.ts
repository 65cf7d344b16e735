import assert from "node:assert/strict";
import { test } from "node:test";
import { Project } from "../support/project.ts";

const FILES = { "main.c": "", "whole/build.bfg.ts": 'project("whole");' };

test("misused subprojects name the lines", (t) => {
  const project = new Project(t, { ...FILES, "whole/options.bfg.ts": 'argument("size");' });
  const output = (script) => (project.write({ "build.bfg.ts": script }), project.tryConfigure().stderr);
  assert.match(
    output('subproject("whole", { args: "--size=1" });\nsubproject("sub/../whole", { args: "--size=2" });'),
    /^error: .* two sets of "args"; here it has --size=2\n.*build\.bfg\.ts:2:[^]*note: here it has --size=1\n.*build\.bfg\.ts:1:/,
  );
  assert.match(output('\nsubproject("whole", { args: "--sise=1" });'), /^error: .*did you mean --size\?\n.*ts:2:/);
  assert.match(output('subproject("whole", { version: ">1" });'), /^error: .*must have version >1, and has none/);
  assert.match(output('submodule("whole");'), /^warning: .*subproject\(\)\n.*whole\/build\.bfg\.ts:1:/);
});

test("a subproject has its own roots and kind of library, and one that fails leaves nothing behind", (t) => {
  const project = new Project(t, {
    "a[1]/x.c": "",
    "a[1]/build.bfg.ts": `project("a", read_file("VERSION"));
      export const lib = library("x", find_files(Path("*.c", Root.srcdir)));
      export const places = [relpath("x.c").reroot(), relpath("x.c").reroot(InstallRoot.datadir)];`,
    "a[1]/VERSION": "1.5",
    "broken/build.bfg.ts": 'executable("lost", "lost.c"); exit("no");',
    "build.bfg.ts": `const { lib, places } = subproject("a[1]", { args: ["--enable-static", "--disable-shared"], version: "^1.2" });
      try { subproject("broken"); } catch {}
      info(lib.kind, places.map(({ suffix }) => suffix));`,
  });
  const { stdout, stderr } = project.configure();
  assert.match(stdout, /^info: static_library \[a\[1\]\/x\.c, x\.c\]$/m);
  assert.equal(stderr, "");
  project.write({ "a[1]/VERSION": "2.10" });
  assert.match(project.tryBuild().output, /must have version \^1\.2, and has 2\.10/);
});

test("a project's defaults hold from the first line, until the user or an edit says otherwise", (t) => {
  const script = (defaults) =>
    `const early = env.build_type; project({ defaults: ${defaults} });
     write_file("seen", early + " " + library("x", "main.c").kind);`;
  const project = new Project(t, {
    ...FILES,
    "build.bfg.ts": script('{ build_type: "release", shared: false, static: true }'),
  });
  project.configure();
  assert.equal(project.read("seen"), "release static_library");
  project.write({ "build.bfg.ts": script("{}") });
  project.tool(["regenerate", project.builddir]);
  assert.equal(project.read("seen"), "null shared_library");

  project.write({ "build.bfg.ts": script('{ build_type: "release", shared: false }') });
  project.configure(["--build-type=debug", "--enable-shared"]);
  assert.equal(project.read("seen"), "debug shared_library");
  project.write({ "build.bfg.ts": 'write_file("seen", "new"); write_file("more", ""); exit(1);' });
  project.tryConfigure();
  assert.deepEqual([project.read("seen"), project.has("more")], ["debug shared_library", false]);
});

test("a subproject's mopack.yml is read, and the top project's overrides it", (t) => {
  const declare = (name, flag) => `  ${name}:\n    origin: system\n    libraries: []\n    compile_flags: ${flag}\n`;
  const project = new Project(t, {
    "mopack.yml": `packages:\n${declare("both", "-DTOP")}`,
    "sub/mopack.yml": `packages:\n${declare("both", "-DSUB")}${declare("own", "-DOWN")}`,
    "sub/build.bfg.ts": 'info(find_package("both").compile_flags, find_package("own").compile_flags);',
    "build.bfg.ts": 'subproject("sub");',
  });
  assert.match(project.configure().stdout, /^info: \[-DTOP\] \[-DOWN\]$/m);
});

test("a submodule is read when it is called, and one that is never called may be broken", (t) => {
  const project = new Project(t, {
    "late/build.bfg.ts": 'info("old");',
    "broken/build.bfg.ts": "(",
    "build.bfg.ts": `import fs from "node:fs";
      fs.writeFileSync(\`\${env.srcdir}/late/build.bfg.ts\`, 'info("new");');
      submodule("late");
      if (env.build_type === "none") submodule("broken"), submodule("absent");`,
  });
  const { stdout, stderr } = project.configure();
  assert.match(stdout, /^info: new$/m);
  assert.equal(stderr, "");
});
