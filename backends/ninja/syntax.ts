// Ninja's syntax: the one place that escapes for it.
import { BuildError } from "../../core/errors.ts";
import { type Dialect, isPlain } from "../shell-line.ts";

/** Ninja has no escape for `|` in a path, but it takes one from a variable. */
export const PIPE_VARIABLE = "pipe";

export function escapeValue(text: string): string {
  return text.replaceAll("$", "$$$$").replace(/^ /, "$$ ");
}

export function canName(file: string): boolean {
  return !/[\n\r]/.test(file);
}

export function escapePath(file: string): string {
  if (isPlain(file)) return file;
  if (!canName(file))
    throw new BuildError(`Ninja cannot name the file ${JSON.stringify(file)}, because it holds a line break`);
  return file.replace(/[$ :]/g, "$$$&").replaceAll("|", `\${${PIPE_VARIABLE}}`);
}

export const NINJA: Dialect = {
  escape: (text) => text.replaceAll("$", "$$$$"),
  slot: (slot) => (slot === "inputs" ? "${in}" : "${out}"),
};
