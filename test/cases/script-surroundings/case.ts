import assert from "node:assert/strict";
import fs from "node:fs";
import { tick } from "../../guarantees/support.ts";
import { testCase } from "../../support/cases.ts";

testCase(__dirname, "process.env and the current folder are those of configure, also in a regeneration", (project) => {
  project.configure(["GIVEN=b"], { EARLY: "a" });
  assert.equal(project.read("seen.txt"), "a,b,,true");
  tick(project);
  fs.appendFileSync(`${project.srcdir}/build.bfg.ts`, 'alias("more");\n');
  assert.match(project.build([], { GIVEN: "x", LATE: "y" }).output, /Regenerated/);
  assert.equal(project.read("seen.txt"), "a,b,,true");
});

testCase(__dirname, "a script's beforeExit listener runs, and so does the work that it starts", (project) => {
  project.write({ "build.bfg.ts": 'process.once("beforeExit", () => setTimeout(() => console.log("last words")));\n' });
  assert.match(project.configure().output, /last words/);
});
