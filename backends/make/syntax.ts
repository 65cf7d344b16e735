// GNU Make's syntax: the one place that escapes for it.
import { BuildError } from "../../core/errors.ts";
import { type Dialect, isPlain } from "../shell-line.ts";

/** Characters that Make would act on even behind a backslash, unless they come from a variable. */
export const PREAMBLE_VARIABLES = "equals := =\nsemicolon := ;\nhash := \\#\ncomma := ,\nopen := (\nclose := )\n";

const UNNAMEABLE: readonly (readonly [RegExp, string])[] = [
  [/[\n\r]/, "holds a line break"],
  [/\t/, "holds a tab"],
  [/\\/, "holds a backslash"],
  [/\(.*\)$/, 'ends in "(...)", which means a member of an archive'],
];

export function canName(file: string): boolean {
  return !UNNAMEABLE.some(([pattern]) => pattern.test(file));
}

/** `file` as a prerequisite or, with `target`, in front of the colon. */
export function escapePath(file: string, target: boolean = false): string {
  if (isPlain(file)) return file;
  const reason = UNNAMEABLE.find(([pattern]) => pattern.test(file))?.[1];
  if (reason)
    throw new BuildError(
      `Make cannot name the file ${JSON.stringify(file)}, because it ${reason}; rename it, or use Ninja`,
    );
  return file.replace(/[ #:*?[\]|%$=;]/g, (character) => {
    if (character === "$") return "$$";
    if (character === "=") return "$(equals)";
    if (character === ";") return "\\$(semicolon)";
    return (character === "%" && !target) || (character === "|" && target) ? character : `\\${character}`;
  });
}

const IN_FUNCTIONS: Readonly<Record<string, string>> = {
  ",": "$(comma)",
  "(": "$(open)",
  ")": "$(close)",
  "#": "$(hash)",
  ";": "$(semicolon)",
  $: "$$",
};

/** `file` as the argument of `$(wildcard)`. */
export function escapeForFunction(file: string): string {
  return file.replace(/[ *?[\]]|[,()#;$]/g, (character) => IN_FUNCTIONS[character] ?? `\\${character}`);
}

/** For a recipe that is written out under its target. */
export const RECIPE: Dialect = {
  escape: (text) => text.replaceAll("$", "$$$$"),
  slot: (slot) => (slot === "inputs" ? "$<" : "$@"),
};

/** For a recipe in a variable, where `#` would start a comment. */
export const VARIABLE: Dialect = { ...RECIPE, escape: (text) => RECIPE.escape(text).replaceAll("#", "$(hash)") };
