import assert from "node:assert/strict";
import { test } from "node:test";
import { Project } from "../support/project.ts";

test("an error shows the user's line, and no stack of ours without --debug", (t) => {
  const project = new Project(t, {
    "build.bfg.ts": 'submodule("app");',
    "app/build.bfg.ts":
      '\n\nconst n: number = 1;\nexport const app: object = executable("app", ["main.c"], { include: ["inc"] });',
  });
  const { status, stderr } = project.tryConfigure();
  assert.equal(status, 1);
  assert.equal(
    stderr,
    `error: executable() has no option "include"; did you mean "includes"?
  --> app/build.bfg.ts:4:28
   |
 4 | export const app: object = executable("app", ["main.c"], { include: ["inc"] });
   |                            ^
   = called from build.bfg.ts:1:1
`,
  );
  assert.match(project.tryConfigure(["--debug"]).stderr, /at readCall /);
});

// Each script fails on its last line.
const FAULTS = [
  ["const a = ;", /syntax error: Unexpected token/],
  ["let a;\nlet a;", /syntax error: .*already been declared/],
  ['\nthrow new Error("no way");', /error: no way/],
  ["\nnull.x;", /TypeError/],
  ['\nexecutible("a");', /executible is not defined; did you mean "executable"/],
  ["\nawait Promise.resolve();", /top-level await/],
  ["\nfor await (const x of []) {}", /top-level await/],
  ['import "./absent.ts";', /cannot import "\.\/absent\.ts"/],
  ['import "left-pad";', /no such package/],
  ['const a = [];\na.push(a); executable("a", a);', /"files" takes .* not a list that holds itself/],
  ['const a = [];\na.push(a); info(a); command("a", { cmd: a });', /list that holds itself/],
  ["const a = [];\na.push(a); install(a);", /list that holds itself/],
  [
    'const a = Array(60000).fill(generic_file("build.bfg.ts"));\nfor (let i = 0; ; i++) command(`a${i}`, { cmd: "x", files: a });',
    /at most 5,000,000 inputs/,
  ],
  ['subproject(".");', /cycle/],
  ['project({ defaults: { build_type: "fast" } });', /"fast" is not a build type/],
  ['write_file("a/", "");', /the name of a file/],
  ['submodule("absent");', /there is no folder/],
  [
    'executable("a", "a.c");\nexecutable("a", "b.c");',
    /two steps make "a"[^]*note: the first is here\n.*build\.bfg\.ts:1:1/,
  ],
  ['executable("a", "a.c");\ncopy_file("a.int/a.c.o", "x");', /two steps make "a\.int\/a\.c\.o"/],
  ['copy_file("a.int/a.c.o", "x");\nexecutable("a", "a.c");', /two steps make "a\.int\/a\.c\.o"/],
  ['executable("a", "a.c");\ncopy_file("a.int", "x");', /both a file and the folder/],
  ['alias("a", "b"); alias("b", "a");', /cycle: a -> b -> a/],
  [
    'build_step("a", { cmd: "true", files: Path("b") }); build_step("b", { cmd: "true", files: Path("a") });',
    /cycle: a -> b -> a/,
  ],
  ['executable("../a", "a.c");', /outside the build folder/],
  ['executable("a", [42]);', /"files" takes sources or objects, not 42/],
  ['executable("a", package("pthread"));', /not the package "pthread"/],
  ['executable("a", "a.c", { libs: package("pthread") });', /a package goes in "packages"/],
  ['executable("a", "a.c", { libs: "m" });', /use package\("name"\)/],
  ['executable("a", "a.c", { files: "b.c" });', /"files" twice/],
  ['executable("a", "a.c", "b.c");', /got 3 arguments/],
  ['executable("a", []);', /no sources/],
  ['executable("a", "a.xyz");', /names no language/],
  ['executable("a", { includes: "x" });', /"includes" has no effect on a file that exists already/],
  ['static_library("a", "a.c", { entry_point: "x" });', /no option "entry_point"/],
  ["executable();", /needs "name"/],
  ['opts.warning("al");', /"al" is not a warning level; did you mean "all"/],
  ['opts.define("A=1");', /the name of a macro/],
  ['global_options("-O2", "cpp");', /"cpp" is not a known language/],
  ['global_options("-D\'x", "c");', /never closed/],
  ['object_files("a.c")["b.c"];', /nothing made from "b.c"/],
  ['command("c", { cmd: ["x", "-i" + command.input[0]] });', /safe_str/],
  ['command("c", { cmd: ["x", command.input[1]], files: "a" });', /no input 1/],
  ['command("c", { cmd: "a", cmds: ["b"] });', /one of "cmd" and "cmds"/],
  ['argument("x");', /belongs in options\.bfg\.ts/],
  ["argv.absent;", /declares no argument "absent"/],
  ['package("no-such-package");', /"no-such-package" was not found[^]*libno-such-package\.so/],
  ['system_executable("no-such-program");', /no folder of the PATH/],
  ['bfg9000_required_version(">=1.0");', /needs bfg9000 version >=1\.0, and this is 0\.8\.0/],
  ['bfg9000_required_version({ node_version: "<18" });', /needs Node version/],
  ['Path("C:\\\\x");', /drive letter/],
  ['\nPromise.resolve().then(() => alias("late"));', /scripts are synchronous/],
  ["process.exit(4);", /exit\(4\)/],
  ["exit(3);", /exit\(3\)/],
  ['exit("needs a kettle");', /error: needs a kettle/],
];

test("each fault in a script is reported at its line", (t) => {
  const project = new Project(t, {});
  for (const [script, pattern] of FAULTS) {
    project.write({ "build.bfg.ts": script });
    const { status, stderr } = project.tryConfigure();
    assert.match(stderr, pattern, script);
    assert.match(stderr, new RegExp(`^error: [^]*?--> build\\.bfg\\.ts:${script.split("\n").length}\\b`), script);
    assert.doesNotMatch(stderr, /^\s+at /m, script);
    assert.equal(status, 1, script);
  }
});

test("faults outside the script name their cause", (t) => {
  const project = new Project(t, {
    "build.bfg.ts": 'executable("a", "a.c");',
    "python/build.bfg": "",
    "made/Makefile": "mine:",
  });
  const failure = (result, status) => (assert.equal(result.status, status, result.output), result.stderr);
  assert.match(
    failure(project.tryConfigure([], { CC: "no-such-cc" }), 1),
    /"no-such-cc", which CC names, was not found/,
  );
  assert.match(
    failure(project.tryConfigure([], { PATH: "/nowhere" }), 1),
    /C compiler was not found.*set CC\n.*build\.bfg\.ts:1/,
  );
  assert.match(failure(project.tryConfigure([], { CC: "false" }), 1), /C compiler does not work/);
  assert.match(failure(project.tryConfigure([], { NINJA: "no-such-ninja" }), 0), /warning: ninja is not installed/);
  assert.match(failure(project.tool(["configure", "."]), 1), /must differ/);
  assert.match(failure(project.tool(["configure-into", "python", "out"]), 1), /bfg9000-ts migrate/);
  assert.match(failure(project.tool(["configure", "made", "-B", "make"]), 1), /not written by this tool/);
  assert.match(failure(project.tool(["build", "python"]), 1), /not a build folder/);
  assert.match(failure(project.tool(["configure"]), 2), /folder is missing/);
  assert.match(failure(project.tool(["confgure"]), 2), /did you mean "configure"/);
  assert.match(failure(project.tool([]), 2), /command is missing/);
  assert.match(failure(project.tryConfigure(["--prefx=/a"]), 2), /did you mean --prefix/);
  assert.match(failure(project.tryConfigure(["stray"]), 2), /unexpected argument "stray"/);
  assert.match(failure(project.tryConfigure(["--prefix"]), 2), /prefix/);
  assert.match(failure(project.tool(["regenerate", "--lazyy"]), 2), /lazyy/);
});

test("a very long line is shown only around the place", (t) => {
  const filler = `/*${"x".repeat(10_000)}*/`;
  const { stderr } = new Project(t, { "build.bfg.ts": `${filler}executable();${filler}` }).tryConfigure();
  assert.match(stderr, /^ 1 \| …x{198}\*\/executable\(\);\/\*x{185}…\n {3}\| {202}\^$/m);
});
