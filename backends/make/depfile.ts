// Rewrites the depfile of a script's command, which Make could not rely on as it is.
import { canName, escapePath } from "./syntax.ts";

/** The prerequisites in a depfile, as GCC escapes them. */
export function parseDepfile(text: string): string[] {
  const files = text
    .replace(/\\\r?\n/g, " ")
    .split(/\r?\n/)
    .flatMap((line) => (/:(?:\s(.*))?$/.exec(line)?.[1] ?? "").match(/(?:\\[ #]|\S)+/g) ?? []);
  return [...new Set(files.map((file) => file.replace(/\\([ #:])/g, "$1").replaceAll("$$", "$")))];
}

/** Makes `target` depend on `files`, each of which may be deleted without stopping the build. */
export function dependencyRules(target: string, files: readonly string[]): string {
  const nameable = files.filter(canName);
  const rules = nameable.map((file) => `${escapePath(file, true)}:\n`);
  return `${escapePath(target, true)}: ${nameable.map((file) => escapePath(file)).join(" ")}\n${rules.join("")}`;
}
