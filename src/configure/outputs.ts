// `.bfg/outputs` lists all that a build makes, a line for each action: a signature, then its files, with NULs between.
// When a line is gone after regenerating, its files are removed. So no stale output stays behind, and an output whose
// command or compiler changed is made again, also by a tool that would not notice.
import fs from "node:fs";
import path from "node:path";
import type { Action, ActionSink, Backend, Rule, TextSink } from "../../core/graph/actions.ts";
import { isWithin, readOrNull } from "../../core/system/disk.ts";
import { errorCode } from "../../core/diagnostics/errors.ts";
import { digest } from "../../core/system/hash.ts";
import { checkFormat, damagedError, FORMAT_VERSION } from "../../core/state/saved.ts";
import { OUTPUTS_FILE } from "./state.ts";

/** The signature of a file that configure writes, and `clean` keeps. */
const WRITTEN = "=";

/** At the start of a name, short for the first file of its line. No output's name starts with it. */
const FIRST_OUTPUT = "/";

/** The last line, without which the record was cut short. */
const END = "end\n";

export class OutputRecord implements ActionSink {
  private readonly digests = new Map<string, string>();
  /** What each link leads to. Its time says nothing when it is pointed at another file. */
  private readonly links = new Map<string, string>();
  private lastImplicit: { given?: readonly string[]; linked: string } = { linked: "" };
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
    const { tracksCommands } = this.backend;
    if (this.last?.rule !== rule) {
      // A command would write through a link that another kind of step left in its place.
      const text = tracksCommands ? rule.label + (rule.identity ?? "") : JSON.stringify({ ...rule, description: "" });
      this.last = { rule, signature: this.digestOf(text) };
    }
    let line = this.last.signature;
    // A script's command need not name its inputs.
    if (!tracksCommands || rule.untrusted) line += inputs.length === 1 ? inputs[0] : digest(inputs.join("\0"));
    if (rule.links) this.links.set(outputs[0], this.links.get(inputs[0]) ?? inputs[0]);
    if (this.links.size > 0) {
      if (implicit !== this.lastImplicit.given) this.lastImplicit = { given: implicit, linked: this.linked(implicit) };
      // A depfile may name any of these.
      if (rule.depfile) line += this.linked(action.orderOnly);
      line += this.linked(inputs) + this.lastImplicit.linked;
    }
    // Neither tool notices a prerequisite that was dropped, or swapped for an older one.
    if (implicit?.length && !rule.compiles) line += digest(implicit.join("\0"));
    if (rule.collates) for (const file of outputs.slice(1)) this.out.write(`${rule.label}\0${file}\n`);
    for (const file of rule.collates ? outputs.slice(0, 1) : outputs) line += `\0${file}`;
    for (const file of action.byproducts ?? []) line += `\0${file}`;
    const first = outputs[0];
    for (const file of this.backend.byproducts(action))
      line += file.startsWith(first) ? `\0${FIRST_OUTPUT}${file.slice(first.length)}` : `\0${file}`;
    this.out.write(`${line}\n`);
  }

  /** Ends the record with the files that configure itself wrote. */
  finish(written: readonly string[]): void {
    for (const name of written) this.out.write(`${WRITTEN}\0${name}\n`);
    this.out.write(END);
  }

  private linked(files: readonly string[] = []): string {
    let targets = "";
    for (const file of files) targets += this.links.get(file) ?? "";
    return targets && this.digestOf(targets);
  }

  private digestOf(text: string): string {
    let short = this.digests.get(text);
    if (short === undefined) this.digests.set(text, (short = digest(text).slice(0, 12)));
    return short;
  }
}

function linesOf(text: string): string[] {
  return text.split("\n").filter((line) => line.includes("\0"));
}

function builtLines(text: string): string[] {
  return linesOf(text).filter((line) => !line.startsWith(`${WRITTEN}\0`));
}

function formatOf(text: string): number | undefined {
  const format = /^format (\d+)\n/.exec(text)?.[1];
  return format === undefined ? undefined : Number(format);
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

function filesOf(line: string): string[] {
  const names = line.split("\0").slice(1);
  return names.map((name) => (name[0] === FIRST_OUTPUT ? names[0] + name.slice(1) : name));
}

/** Removes the files of `lines`, and the folders that this empties. Returns how many files there were. */
function removeFiles(builddir: string, lines: readonly string[]): number {
  const files = lines.flatMap(filesOf).map((name) => path.join(builddir, name));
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

/**
 * Removes what the build folder's record lists and the record in `newRecord` does not. If the folder has been `used`
 * and its record is no good, nothing that is there can be trusted, and all that the new record lists goes.
 */
export function removeOutdated(builddir: string, newRecord: string, used: boolean): void {
  const before = readOrNull(path.join(builddir, OUTPUTS_FILE))?.toString("utf8") ?? "";
  if (before === "" && !used) return;
  const after = fs.readFileSync(newRecord, "utf8");
  if (formatOf(before) !== FORMAT_VERSION || !before.endsWith(`\n${END}`)) {
    removeFiles(builddir, builtLines(after));
    return;
  }
  const current = new Set(linesOf(after));
  removeFiles(
    builddir,
    linesOf(before).filter((line) => !current.has(line)),
  );
}

export function removeBuilt(builddir: string): number {
  const file = path.join(builddir, OUTPUTS_FILE);
  const text = readOrNull(file)?.toString("utf8") ?? "";
  checkFormat(file, formatOf(text));
  if (!text.endsWith(`\n${END}`)) throw damagedError(file);
  return removeFiles(builddir, builtLines(text));
}
