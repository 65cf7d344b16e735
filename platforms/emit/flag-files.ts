// The files that a flag makes a compiler read, and that no depfile lists: response files, specs, plugins and profiles.
import path from "node:path";
import { withSlashes } from "../../core/model/layout.ts";
import { statOrNull } from "../../core/system/disk.ts";
import { digest } from "../../core/system/hash.ts";
import { readAnyText } from "../../core/system/legacy-text.ts";
import type { EmitContext } from "./context.ts";

const NAMES_FILE =
  /^(?:(?:-Wl,)?@|--?specs=|--config=|-f(?:(?:pass-)?plugin|auto-profile|profile-(?:list|(?:instr-|sample-)?use))=)(.+)/s;

/** The files that exist among those that `flags` and their response files name. Commands run in `builddir`. */
export function filesNamedIn(flags: readonly string[], builddir: string, found: Set<string> = new Set()): Set<string> {
  for (const flag of flags) {
    const name = NAMES_FILE.exec(flag)?.[1];
    const file = name && path.resolve(builddir, name);
    if (!file || found.has(file) || !statOrNull(file)?.isFile()) continue;
    found.add(file);
    if (!/^(-Wl,)?@/.test(flag)) continue;
    // `splitWords` would refuse an unclosed quote, which compilers accept here.
    const words = readAnyText(file).match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
    const unquoted = words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
    filesNamedIn(unquoted, builddir, found);
  }
  return found;
}

/** For a rule's identity: changes when one of those files does, which also regenerates the build. */
export function flagFilesIdentity(flags: readonly string[], { env, graph }: EmitContext): string {
  const { builddir } = env.layout;
  let identity = "";
  for (const flag of flags) {
    const name = NAMES_FILE.exec(flag)?.[1];
    if (name === undefined) continue;
    const maker = graph.outputs.get(withSlashes(path.relative(builddir, path.resolve(builddir, name))));
    // A file that the build makes has no contents yet. It becomes a prerequisite if the script passes the step's result.
    if (maker) identity += maker.kind === "write" ? digest(maker.contents) : "";
    else for (const file of filesNamedIn([flag], builddir)) identity += ` ${env.inputs.add("file", file)}`;
  }
  return identity;
}
