import type { Argv } from "yargs";
import { type DeclaredArguments, takesValues } from "./declared.ts";

/** Adds a project's arguments to the help and the completions of `parser`. One that shares a name with ours gets `x-`. */
export function describeArguments(parser: Argv, declared: DeclaredArguments, taken: readonly string[]): void {
  for (const { flag, spec, on } of declared.spellings.values()) {
    const help = (spec.help ?? "")
      .replaceAll("%(default)s", () => String(spec.default ?? "none"))
      .replaceAll("%%", "%");
    const value = takesValues(spec) && spec.metavar ? `${spec.metavar}: ` : "";
    parser.option(taken.includes(flag) ? `x-${flag}` : flag, {
      group: "Arguments of this project:",
      describe: on ? value + help + (spec.required ? " (required)" : "") : "The opposite",
      type: !takesValues(spec) ? "boolean" : spec.type === Number ? "number" : "string",
      choices: spec.choices?.map(String),
      defaultDescription: on && spec.default != null ? JSON.stringify(spec.default) : undefined,
    });
  }
}
