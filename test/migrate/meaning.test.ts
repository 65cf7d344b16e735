// Each fixture must print the same under Python and, once converted, under Node.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { transform } from "sucrase";
import { convertScripts } from "../../src/migrate/project.ts";
import { needs, scratch, succeed } from "../support/tools.ts";
import { FIXTURES } from "./support.ts";

for (const name of fs.readdirSync(path.join(FIXTURES, "python"))) {
  test(`${name} keeps its meaning`, needs("python3"), async (t) => {
    const file = path.join(FIXTURES, "python", name);
    const [{ code, problems }] = await convertScripts([[file, "build"]]);
    assert.deepEqual(problems, []);
    const cwd = scratch(t);
    fs.writeFileSync(path.join(cwd, "converted.js"), transform(code, { transforms: ["typescript", "imports"] }).code);
    const expected = succeed(["python3", "-X", "utf8", file], { cwd }).stdout;
    assert.notEqual(expected, "");
    assert.deepEqual(succeed([process.execPath, "converted.js"], { cwd }).stdout.split("\n"), expected.split("\n"));
  });
}
