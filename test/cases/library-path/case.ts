import assert from "node:assert/strict";
import { tick } from "../../guarantees/support.ts";
import { makeLibrary } from "../../packages/support.ts";
import { testCase } from "../../support/cases.ts";

testCase(__dirname, "an archive that only LIBRARY_PATH finds is a prerequisite of the link", (project) => {
  const makeArchive = (value) =>
    makeLibrary(`${project.root}/lib/libanswer.a`, `int answer(void) { return ${value}; }`);
  makeArchive(1);
  project.configure([], { LIBRARY_PATH: `${project.root}/lib` });
  project.build();
  assert.equal(project.run("app"), "1");
  tick(project);
  makeArchive(2);
  project.build();
  assert.equal(project.run("app"), "2");
});
