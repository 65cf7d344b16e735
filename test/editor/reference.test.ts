import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { globalsFor } from "../../builtins/index.ts";
import { referencePage } from "../../scripts/reference/page.js";
import { ROOT, scratch, writeFiles } from "../support/tools.ts";
import { Editor, setUpEditor } from "./support.ts";

const page = (name) => fs.readFileSync(path.join(ROOT, "docs", name), "utf8");

test("docs/builtins.md is up to date, and has every builtin", async () => {
  const { text, undocumented } = await referencePage();
  assert.ok(text === page("builtins.md"), 'docs/builtins.md is out of date; run "npm run docs"');
  for (const name of Object.keys(globalsFor("build", "1.0")).filter((each) => !/^(package|__bfg9000__)$/.test(each))) {
    assert.ok(text.includes(`\n### ${name}\n`), `${name} has no entry`);
    assert.ok(!undocumented.includes(name), `${name} has no doc comment`);
  }
});

test("the examples in the reference and the editor's pages have the right types", (t) => {
  const blocks = ["builtins.md", "editors.md"].flatMap((name) => [...page(name).matchAll(/^```ts\n([^]*?)^```/gm)]);
  const rows = page("from-cmake-meson.md").split("## In the script")[1].split("\n## ")[0];
  const cells = [...rows.matchAll(/`([^`]+)` *\|$/gm)];
  assert.ok(blocks.length > 50 && cells.length > 20);
  // A cell may be just one option.
  const snippets = [...blocks, ...cells].map(([, code]) => (/^\w+: /.test(code) ? `library("a", { ${code} });` : code));

  const folder = scratch(t);
  setUpEditor(folder);
  writeFiles(folder, {
    ...Object.fromEntries(snippets.map((code, i) => [`${i}.bfg.ts`, code])),
    "lib/build.bfg.ts": 'export const lib = library("a", ["a.c"]);',
  });
  // An example may use a value that it does not define.
  const errors = new Editor(folder)
    .errors()
    .filter((error) => !/Cannot find name '[a-z_]+'|shorthand property/.test(error));
  assert.deepEqual(
    errors.map((error) => `${error}\n${snippets[parseInt(error)]}`),
    [],
  );
});
