// `.bfg/outputs` lists all that a build makes, a line for each action: a signature, then its files, with NULs between.
// When a line is gone after regenerating, its files are removed. So no stale output stays behind, and an output whose
// command or compiler changed is made again, also by a tool that would not notice.
import fs from "node:fs";
import path from "node:path";
import type { Action, ActionSink, Backend, Rule, TextSink } from "../../core/actions.ts";
import { isWithin, readOrNull } from "../../core/disk.ts";
import { errorCode } from "../../core/errors.ts";
import { digest } from "../../core/hash.ts";
import { FORMAT_VERSION } from "../../core/saved.ts";
import { OUTPUTS_FILE } from "./state.ts";

/** The signature of a file that configure writes, and `clean` keeps. */
const WRITTEN = "=";

export class OutputRecord implements ActionSink {
  private readonly digests = new Map<string, string>();
  private last: { rule: Rule; signature: string } | undefined;

  constructor(
    private readonly out: TextSink,
    private readonly backend: Backend,
  ) {
    out.write(`format ${FORMAT_VERSION}\n`);
  }

  add(action: Action): void {
    const { rule, inputs, outputs, implicit } = action;
    if (!rule || action.phony || rule.onlyIfMissing) return;
    if (this.last?.rule !== rule) {
      const { label: _, description: __, ...effective } = rule;
      this.last = {
        rule,
        signature: this.digestOf(this.backend.tracksCommands ? (rule.identity ?? "") : JSON.stringify(effective)),
      };
    }
    let line = this.last.signature;
    if (!this.backend.tracksCommands) line += inputs.length === 1 ? inputs[0] : digest(inputs.join("\0"));
    // Neither tool notices a prerequisite that was dropped, or swapped for an older one.
    if (implicit?.length && !rule.compiles) line += digest(implicit.join("\0"));
    for (const file of outputs) line += `\0${file}`;
    for (const file of action.byproducts ?? []) line += `\0${file}`;
    for (const file of this.backend.byproducts(action)) line += `\0${file}`;
    this.out.write(`${line}\n`);
  }

  written(name: string): void {
    this.out.write(`${WRITTEN}\0${name}\n`);
  }

  private digestOf(text: string): string {
    let short = this.digests.get(text);
    if (short === undefined) this.digests.set(text, (short = digest(text).slice(0, 12)));
    return short;
  }
}

function readLines(file: string): string[] {
  return (readOrNull(file)?.toString("utf8") ?? "").split("\n").filter((line) => line.includes("\0"));
}

/** Returns whether there was a file. A folder goes only if the name ends in `/`. */
function remove(file: string): boolean {
  try {
    if (file.endsWith(path.sep)) fs.rmSync(file.slice(0, -1), { recursive: true });
    else fs.unlinkSync(file);
    return true;
  } catch (error) {
    if (["ENOENT", "ENOTDIR", "EISDIR"].includes(errorCode(error)!) || fs.statSync(file).isDirectory()) return false;
    throw error;
  }
}

/** Removes the files of `lines`, and the folders that this empties. Returns how many files there were. */
function removeFiles(builddir: string, lines: readonly string[]): number {
  const files = lines.flatMap((line) => line.split("\0").slice(1)).map((name) => path.join(builddir, name));
  const removed = files.filter((file) => isWithin(builddir, file) && path.resolve(file) !== builddir && remove(file));
  for (let folder of new Set(removed.map((file) => path.dirname(file)))) {
    try {
      for (; folder !== builddir; folder = path.dirname(folder)) fs.rmdirSync(folder);
    } catch {
      // It holds something else.
    }
  }
  return removed.length;
}

/** Removes what the build folder's record lists and the record in `newRecord` does not. */
export function removeOutdated(builddir: string, newRecord: string): void {
  const before = readLines(path.join(builddir, OUTPUTS_FILE));
  if (before.length === 0) return;
  const current = new Set(readLines(newRecord));
  removeFiles(
    builddir,
    before.filter((line) => !current.has(line)),
  );
}

export function removeBuilt(builddir: string): number {
  return removeFiles(
    builddir,
    readLines(path.join(builddir, OUTPUTS_FILE)).filter((line) => !line.startsWith(`${WRITTEN}\0`)),
  );
}
