import assert from "node:assert/strict";
import fs from "node:fs";
import { convert, testConversion } from "../../migrate/cmake-support.ts";
import { succeed } from "../../support/tools.ts";

testConversion(__dirname, "an object library is installed in a folder of its own", (project) => {
  convert(project);
  project.configure([`--prefix=${project.root}/prefix`]);
  project.build(["install"]);
  const folder = `${project.root}/prefix/lib/objects/parts`;
  assert.match(succeed(["nm", ...fs.readdirSync(folder)], { cwd: folder }).stdout, / T part$/m);
});
