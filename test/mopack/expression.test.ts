import assert from "node:assert/strict";
import { test } from "node:test";
import { evaluate } from "../../src/mopack/evaluate.ts";
import { parseCondition, parseTemplate } from "../../src/mopack/expression.ts";

const scope = { symbols: { name: "zlib", env: new Map([["SET", "yes"]]) } };

test("operators follow mopack's precedence", () => {
  const cases = {
    "1 + 2 * 3 - -4": 11,
    "(1 + 2) * 3 / 2": 4.5,
    "-7 % 3": 2,
    "1 < 2 == 2 >= 2": true,
    "'a' + \"b\\\"\" != 'ab\"'": false,
    "true || false && false": false,
    "false ? 1 : null ? 2 : 3": 3,
    "env['UNSET'] || env['SET']": "yes",
    "env['UNSET'] && missing": null,
    "!env['SET'] || ![]": true,
    "([1, 2] + [name])[-1][0]": "z",
    "[1, 'a'] == [1, 'a']": true,
    "symbols['srcdir'] || symbols['name']": "zlib",
    "${{ name <= 'zz' }}": true,
  };
  for (const [text, value] of Object.entries(cases))
    assert.deepEqual(evaluate(parseCondition(text), scope), value, text);
});

test("text interpolates, and a lone expression keeps its type", () => {
  const cases = {
    "lib$name.a": "libzlib.a",
    "${{name}}x$$y": "zlibx$y",
    "a${{ null }}${{ '}}' }}": "a}}",
    "${{ [1] }}": [1],
  };
  for (const [text, value] of Object.entries(cases))
    assert.deepEqual(evaluate(parseTemplate(text), scope), value, text);
});

test("a wrong expression says what is wrong", () => {
  const cases = {
    "${{ 1 + }}": /expected a value but found "}}"/,
    "${{ name": /expected "}}" but found the end/,
    "${{ 'open }}": /expected a value/,
    "${name}": /write "\$\$"/,
    $nmae: /no variable "nmae" here; did you mean "name"/,
    $constructor: /no variable "constructor"/,
    "${{ name - 1 }}": /"-" cannot be used on a string and a number/,
    "${{ 1 / 0 }}": /division by zero/,
    "${{ [1][1] }}": /out of range/,
    x$env: /a dictionary cannot be part of a string/,
    ["${{" + "(".repeat(50_000)]: /at most 500 tokens/,
  };
  for (const [text, message] of Object.entries(cases))
    assert.throws(() => evaluate(parseTemplate(text), scope), message);
});
