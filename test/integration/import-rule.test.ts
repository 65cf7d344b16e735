import assert from "node:assert/strict";
import { test } from "node:test";
import { attempt, ROOT, scratch, writeFiles } from "../support/tools.ts";

test("the import check refuses a layer that reaches sideways or up", (t) => {
  const root = scratch(t);
  writeFiles(root, {
    "builtins/fine.ts": 'import "../core/a.ts"; import "./other.ts"; import "semver";',
    "builtins/support/sideways.ts": 'import type { A } from "../../platforms/a.ts";',
    "core/up.ts": 'const lazy = () => require("../src/main.ts");',
  });
  const { status, stderr } = attempt([process.execPath, `${ROOT}/scripts/check-imports.js`, root]);
  assert.equal(status, 1);
  assert.deepEqual(stderr.match(/^\S+(?=:)/gm), ["core/up.ts", "builtins/support/sideways.ts"]);
});
