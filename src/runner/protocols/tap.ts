// The Test Anything Protocol, versions 12 to 14.
import type { Case } from "../results.ts";
import { eachLine } from "./input.ts";
import type { Framework } from "./protocol.ts";
import { extend, type Reading, toNumber } from "./reading.ts";

const POINT = /^(not )?ok(?:$|\s+(?:(\d+)(?!\S))?\s*(?:-(?:\s+|$))?(.*)$)/s;
const DIRECTIVE = /(?:^|\s)#\s*(skip|todo)(?:ped|ping)?\b:?\s*(.*)$/is;
export const PLAN: RegExp = /^1\.\.(\d+)\s*(?:#\s*(?:skip\w*:?)?\s*(.*))?$/is;
const SUBTEST_INDENT = "    ";
const DEEPEST = 32;

/** Reads a line such as `not ok 2 - name # TODO why`. */
export function parsePoint(line: string): { number?: number; item: Case } | undefined {
  const point = POINT.exec(line);
  if (!point) return undefined;
  const [, not, number, text = ""] = point;
  const directive = DIRECTIVE.exec(text);
  const name = text
    .slice(0, directive?.index)
    .trim()
    .replace(/\\([\\#])/g, "$1");
  const item: Case = { name, outcome: not ? "failed" : "passed" };
  if (directive?.[1].toLowerCase() === "todo") {
    item.message = `to do${not ? "" : ", yet it passes"}: ${directive[2]}`;
    if (not) item.outcome = "skipped";
  } else if (directive && !not) {
    item.outcome = "skipped";
    item.message = directive[2];
  }
  return { number: toNumber(number), item };
}

/** Takes the usual keys from a YAML block. A failure keeps the whole block as its message. */
function applyYaml(item: Case, block: string): void {
  const value = (key: string): string | undefined =>
    new RegExp(`^\\s*${key}:[ \\t]*(["']?)(.+?)\\1[ \\t]*$`, "m").exec(block)?.[2];
  const [, file, line] = /^(.+?):(\d+)(?::\d+)?$/.exec(value("(?:location|at)") ?? "") ?? [];
  const milliseconds = toNumber(value("duration_ms"));
  item.file = value("file") ?? file;
  item.line = toNumber(value("line") ?? line);
  if (milliseconds !== undefined) item.seconds = milliseconds / 1000;
  if (item.outcome === "failed") item.message = extend(item.message, block);
}

/** One TAP document: the program's own, or an indented subtest, whose points only explain the one that follows it. */
class TapStream {
  private count = 0;
  private plan?: number;
  private planIsLast = false;
  /** Numbers may come in any order, but each only once: these are the ones seen beyond an unbroken run from 1. */
  private readonly ahead = new Set<number>();
  private unbroken = 0;
  private last?: Case;
  private yaml?: string;
  private child?: TapStream;
  /** What went wrong in the subtest since the last point. */
  private childFaults?: string;

  constructor(
    private readonly sink: Pick<Reading, "add" | "problem" | "skip">,
    private readonly depth = 0,
  ) {}

  line(line: string): void {
    if (this.yaml !== undefined) {
      if (/^ {1,4}\.\.\.\s*$/.test(line)) return this.flush();
      if (line === "" || line.startsWith(" ")) return void (this.yaml = extend(this.yaml, line.slice(2)));
      this.flush();
    }
    if (this.last && /^ {1,4}---\s*$/.test(line)) this.yaml = "";
    else if (line.startsWith(SUBTEST_INDENT)) this.subtestLine(line.slice(SUBTEST_INDENT.length));
    else if (/^#\s*Subtest\b/.test(line)) this.flush();
    else if (line.startsWith("#")) this.comment(line.replace(/^# ?/, ""));
    else if (/^bail out!/i.test(line)) this.sink.problem(`bailed out: ${line.slice(9).trim()}`);
    else if (line.startsWith("1..")) this.planLine(line);
    else this.pointLine(line);
  }

  /** Returns whether the document had a plan. */
  end(): boolean {
    this.flush();
    const faults = this.endSubtest();
    if (faults) this.sink.problem(`a subtest has no result line:\n${faults}`);
    if (this.plan === undefined) return false;
    if (this.plan !== this.count) this.sink.problem(`planned ${this.plan} cases, but reported ${this.count}`);
    else if (this.unbroken !== this.count) this.sink.problem(`did not report case ${this.unbroken + 1}`);
    return true;
  }

  private subtestLine(line: string): void {
    if (this.depth >= DEEPEST || !(this.child || /^\s*(?:(?:not )?ok\b|1\.\.\d)/.test(line))) return;
    if (!this.child) {
      this.flush();
      const problem = (text: string): void => void (this.childFaults = extend(this.childFaults, text));
      const add = ({ outcome, name, message }: Case): void => {
        if (outcome === "failed") problem(`not ok - ${name}${message ? `\n${message}` : ""}`);
      };
      this.child = new TapStream({ add, problem }, this.depth + 1);
    }
    this.child.line(line);
  }

  private endSubtest(): string | undefined {
    this.child?.end();
    const faults = this.childFaults;
    this.child = this.childFaults = undefined;
    return faults;
  }

  private comment(text: string): void {
    if (this.last?.outcome !== "failed") return;
    this.last.message = extend(this.last.message, text);
    const place = /\bat (\S+) line (\d+)/.exec(text);
    if (place && !this.last.file) Object.assign(this.last, { file: place[1], line: Number(place[2]) });
  }

  private planLine(line: string): void {
    const plan = PLAN.exec(line);
    if (!plan) return;
    this.flush();
    if (this.plan !== undefined) return this.sink.problem("printed more than one plan");
    this.plan = Number(plan[1]);
    this.planIsLast = this.count > 0;
    if (this.plan === 0) this.sink.skip = plan[2] || "it plans no cases";
  }

  private pointLine(line: string): void {
    const point = parsePoint(line);
    if (!point) return;
    this.flush();
    const { item, number = this.count + 1 } = point;
    this.count++;
    if (this.planIsLast) this.sink.problem("reported a case after its closing plan");
    if (number === this.unbroken + 1) this.unbroken++;
    else if (this.ahead.size < 100_000) this.ahead.add(number);
    while (this.ahead.delete(this.unbroken + 1)) this.unbroken++;
    item.name ||= `case ${number}`;
    const faults = this.endSubtest();
    if (faults && item.message === undefined) Object.assign(item, { outcome: "failed", message: faults });
    this.last = item;
  }

  private flush(): void {
    if (this.last && this.yaml) applyYaml(this.last, this.yaml);
    if (this.last) this.sink.add(this.last);
    this.last = this.yaml = undefined;
  }
}

export const tap: Framework = {
  async read({ stdout }, reading) {
    const stream = new TapStream(reading);
    await eachLine(stdout, (line) => stream.line(line));
    reading.complete = stream.end();
  },
};
