import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { Project, testBackends } from "../support/project.ts";
import { FIXTURES } from "./support.ts";

const read = (project, name) => fs.readFileSync(path.join(project.srcdir, name), "utf8");
const converted = (project) =>
  fs
    .readdirSync(project.srcdir, { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .sort();

testBackends(
  "a migrated project builds and passes its tests with no edit",
  path.join(FIXTURES, "project"),
  (project) => {
    const migrated = project.tool(["migrate", ".", "--toolchain", "toolchain.bfg"]);
    assert.deepEqual([migrated.status, migrated.stderr], [0, ""]);
    const flags = ["--toolchain", "toolchain.bfg.ts", "--enable-checks", "--define", "EXTRA", "--marks", "3"];
    const { stdout } = project.configure(flags, { MIGRATE_VARIABLE: "set" });
    assert.deepEqual(stdout.split("\n").slice(0, 7), [
      "info: no such tool",
      "info: no such command",
      "status 3 out ['a', 'b']",
      "files ['tools/one/one.txt', 'tools/two/two.txt'] ['./tools/one/', './tools/two/'] []",
      "paths True False True None",
      "equal True False True",
      "variable set None",
    ]);
    project.build();
    assert.equal(project.run("greeter"), "hello, world!!!\n");
    assert.match(project.read("listing.txt"), /^-i.*name\.c -o(\.\/)?listing\.txt\n$/);
    assert.equal(project.read("tools/one/one.txt") + project.read("tools/two/two.txt"), "one\ntwo\n");
    assert.match(project.build(["test"]).output, /\b1\b.* passed/);
  },
);

test("nothing is replaced without --force", (t) => {
  const project = new Project(t, {
    "build.bfg": "submodule('a')\n",
    "a/build.bfg": "info(1)\n",
    "a/build.bfg.ts": "// mine\n",
  });
  const refused = project.tool(["migrate"]);
  assert.equal(refused.status, 1);
  assert.match(refused.stderr, /would replace a.build\.bfg\.ts; pass --force/);
  assert.deepEqual(converted(project), ["a/build.bfg.ts"]);
  assert.equal(read(project, "a/build.bfg.ts"), "// mine\n");

  assert.equal(project.tool(["migrate", "--force"]).status, 0);
  assert.equal(read(project, "a/build.bfg.ts"), "info(1);\n");
  assert.equal(project.tool(["migrate"]).status, 0, "the same contents replace nothing");
});

test("a problem is listed, makes the status 1, and stops configure at its line", (t) => {
  const project = new Project(t, {
    "build.bfg": "submodule('a')\n",
    "a/build.bfg": "import os\r\n\r\nos.chmod('x', 1)\r\n",
  });
  assert.match(project.tryConfigure().stderr, /migrate/);
  const migrated = project.tool(["migrate"]);
  assert.equal(migrated.status, 1);
  assert.equal(migrated.stderr, "error: a/build.bfg:3: cannot convert `os.chmod()`\n");
  const configured = project.tryConfigure();
  assert.equal(configured.status, 1);
  assert.match(configured.stderr, /not migrated: `os\.chmod\(\)` \(build\.bfg:3\)[^]*a\/build\.bfg\.ts:2/);
});

test("toolchain files convert on their own, and bad input is named", (t) => {
  const project = new Project(t, {
    "a.bfg": "target_platform(arch='i686')\n",
    b: "",
    "latin/build.bfg": Buffer.from("# \xe9\n", "latin1"),
  });
  assert.equal(project.tool(["migrate", "--toolchain", "a.bfg", "--toolchain", "b"]).status, 0);
  assert.equal(read(project, "a.bfg.ts"), 'target_platform({ arch: "i686" });\n');
  for (const [args, message] of [
    [[], /there is no build\.bfg in /],
    [["a.bfg"], /a\.bfg is a file; .* --toolchain/],
    [["--toolchain", "absent.bfg"], /cannot read .*absent\.bfg: no such file/],
    [["latin"], /not valid UTF-8 on line 1/],
  ]) {
    const { status, stderr } = project.tool(["migrate", ...args]);
    assert.equal(status, 1);
    assert.match(stderr, message);
  }
  assert.deepEqual(converted(project), ["a.bfg.ts", "b.bfg.ts"]);
});
