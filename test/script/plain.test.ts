// The shortcut for scripts without types must never change what a script means.
import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { Cache } from "../../core/context/cache.ts";
import { Inputs } from "../../core/context/inputs.ts";
import { Loader } from "../../src/script/loader.ts";
import { asPlainJavaScript } from "../../src/script/plain.ts";
import { scratch, writeFiles } from "../support/tools.ts";

const MODULES = {
  "counter.ts": "export let count = 0;\nexport function bump() { count++; }\nexport const hidden = 1;",
  "loud.ts": 'throw new Error("this import is unused, and must be dropped");\nexport const unused = 1;',
};

// Each script, what it exports, and whether the shortcut takes it.
const SCRIPTS = [
  ['// start\nimport { count, bump as up } from "./counter.ts";\nup();\nexport const a = count;', { a: 1 }, true],
  [
    'import { bump } from "./counter.ts";\nbump();\nexport const a = typeof hidden + typeof toString;',
    { a: "undefinedfunction" },
    true,
  ],
  [
    'import { bump } from "./counter.ts";\nexport const a = twice(2);\nfunction twice(n) { bump(); return 2 * n; }',
    { a: 4 },
    true,
  ],
  ["let b = 1\nexport const a = b // no semicolons", { a: 1 }, true],
  [
    'import { unused } from "./loud.ts";\nexport const a = { unused: "unused" }.unused; // unused',
    { a: "unused" },
    false,
  ],
  ["export const a = `\nexport const b = 2`;", { a: "\nexport const b = 2" }, false],
  ["/*\nexport const b = 2;\n*/\nexport const a = 1;", { a: 1 }, false],
  [
    '/** Doc. */\nimport {\n  bump,\n} from "./counter.ts";\nexport const a = `${1}<a>(` + (bump() ?? "<b> c");',
    { a: "1<a>(<b> c" },
    true,
  ],
  ["export const a = /`/.source + `\nexport const b = 2` + /`/.source;", { a: "`\nexport const b = 2`" }, false],
  ["const T = 0, id = (x) => x;\nexport const a = `${id<T>(7)}`;", { a: "7" }, false],
  ["export const a: Record<string, ReturnType<typeof Number>[]> = {};", { a: {} }, true],
  ["let b: number | null = 1;\nif (b) {\n  const c: number = 2;\n  b += c;\n}\nexport const a = b;", { a: 3 }, true],
  ['import { unused } from "./loud.ts";\nexport const a: typeof unused = 1;', { a: 1 }, false],
  ["export const a = `\nconst b: string = 2`;", { a: "\nconst b: string = 2" }, true],
  ["let b: number, c = 2;\nexport const a = [b, c];", { a: [undefined, 2] }, true],
  ["export const a = 1, b = 2;", { a: 1, b: 2 }, false],
  ["const T = 0, id = (x) => x;\nexport const a = id<T>(7);", { a: 7 }, false],
];

test("a script gives the same exports with the shortcut as with the full transform", (t) => {
  const folder = scratch(t);
  for (const [script, expected, isShort] of SCRIPTS) {
    const typed = `${script}\ntype Forces<T> = T`;
    assert.equal(asPlainJavaScript(script) !== undefined, isShort, script);
    writeFiles(folder, { ...MODULES, "plain.ts": script, "typed.ts": typed });
    for (const name of ["plain.ts", "typed.ts"]) {
      assert.deepEqual(
        { ...new Loader(new Inputs(), folder, new Cache()).run(path.join(folder, name)) },
        expected,
        `${name}: ${script}`,
      );
    }
  }
});
