// sucrase exports only `a` of `export const a = 1, b = 2`, and nothing of `export let a;`.

/** A cheap test that is true for every script with such a statement, and for few others. */
const SUSPECT =
  /\bexport\s+(?:let|var)\b|\bexport\s+const\b[^]*,(?:\s|\/\/.*|\/\*[^]*?\*\/)*(?:[\w$]+\s*(?::[^=;\n]+)?|[[{][^=;\n]*[\]}]\s*)=[^=>]/;

/** sucrase's TopLevelDeclaration and ObjectShorthandTopLevelDeclaration. */
const DECLARATION_ROLES: readonly unknown[] = [2, 5];

const STATEMENT_START = /^(?:const|let|var|export|import)$/;

export function mayListExports(text: string): boolean {
  return SUSPECT.test(text);
}

/** `text` with its exported variables named in one list at its end. Nothing else moves. */
export function withExportList(text: string): string {
  if (!mayListExports(text)) return text;
  const { parse } = require("sucrase/dist/parser") as typeof import("sucrase/dist/types/parser");
  const tokens = parse(text, false, true, false).tokens.filter(({ isType }) => !isType);
  const word = (i: number): string => (tokens[i] ? text.slice(tokens[i].start, tokens[i].end) : "");
  const names: string[] = [];
  let result = text;
  let exporting = false;
  tokens.forEach((token, i) => {
    if (
      token.scopeDepth === 0 &&
      STATEMENT_START.test(word(i)) &&
      word(i - 1) !== "." &&
      !/^[(.:]$/.test(word(i + 1))
    ) {
      exporting = word(i - 1) === "export" && word(i + 1) !== "enum";
      if (exporting) result = `${result.slice(0, tokens[i - 1].start)};     ${result.slice(tokens[i - 1].end)}`;
    } else if (
      exporting &&
      DECLARATION_ROLES.includes(token.identifierRole) &&
      !/^(function|class|enum|\*)$/.test(word(i - 1))
    ) {
      names.push(word(i));
    }
  });
  return `${result}\nexport { ${names.join(", ")} };`;
}
