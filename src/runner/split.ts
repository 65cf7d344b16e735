// `split: true`: the cases of one program, run in several processes at once.
import fs from "node:fs";
import { describeEnding } from "../../core/match/endings.ts";
import { blameRunning, Findings, isSkip, judgeProcess, violentEnd } from "./judge.ts";
import type { Exit } from "./processes.ts";
import type { Framework, ListedCase, Request, Splitter } from "./protocols/protocol.ts";
import { Reading } from "./protocols/reading.ts";
import { type Case, plural } from "./results.ts";
import { discard, type Execution } from "./execution.ts";
import type { Slot } from "./slots.ts";

/** A batch is to take at least this many times as long as starting the program does. */
const WORK_PER_START = 10;
const MOST_CASES_IN_BATCH = 5000;

function keyOf({ name, id }: Pick<Case, "name" | "id">): string {
  return `${name.trim()}\n${id ?? ""}`;
}

/** Hands out batches that shrink toward the end, so that the lanes finish together after few starts. */
export class Batches {
  /** Runs of neighbours that have yet to start. */
  private readonly ranges: (readonly ListedCase[])[];
  private left: number;
  /** The size of the first batch, which no later one passes. */
  private readonly share: number;
  private measuredCases = 0;
  private measuredSeconds = 0;

  constructor(
    cases: readonly ListedCase[],
    private readonly jobs: number,
    private readonly startSeconds: number,
    /** The room for names on a command line. */
    private readonly mostCharacters: number,
  ) {
    this.ranges = [cases];
    this.left = cases.length;
    this.share = Math.ceil(cases.length / (jobs === 1 ? 1 : 2 * jobs));
  }

  get hasWork(): boolean {
    return this.left > 0;
  }

  take(): readonly ListedCase[] {
    const range = this.ranges.pop()!;
    const perCase = this.measuredSeconds / this.measuredCases;
    const worthwhile = this.measuredCases === 0 ? 1 : (WORK_PER_START * this.startSeconds) / perCase;
    const fair = this.jobs === 1 ? this.left : this.left / (2 * this.jobs);
    const wanted = Math.min(Math.max(fair, worthwhile), this.share, MOST_CASES_IN_BATCH);
    let size = 1;
    for (let used = range[0].name.length; size < Math.min(wanted, range.length); size++) {
      if ((used += range[size].name.length + 16) > this.mostCharacters) break;
    }
    if (size < range.length) this.ranges.push(range.slice(size));
    this.left -= size;
    return range.slice(0, size);
  }

  measured(cases: number, seconds: number): void {
    this.measuredCases += cases;
    this.measuredSeconds += Math.max(seconds - this.startSeconds, 1e-6);
  }

  /** `alone` keeps each in a process of its own. */
  giveBack(cases: readonly ListedCase[], alone: boolean): void {
    const runs: ListedCase[][] = [];
    for (const [i, item] of cases.entries()) {
      if (!alone && i > 0 && cases[i - 1].index === item.index - 1) runs.at(-1)!.push(item);
      else runs.push([item]);
    }
    for (const run of runs.reverse()) this.ranges.push(run);
    this.left += cases.length;
  }
}

class SplitRun {
  readonly findings = new Findings();
  private readonly results: Case[] = [];
  /** The output of these batches goes at the end of the log, and is not shown with a failure. */
  private readonly untroubled: { readonly output: string; readonly heading: string }[] = [];
  private readonly listed: ReadonlySet<string>;
  /** Cases that a report names and the list does not, such as disabled ones. */
  private readonly unlisted = new Map<string, Case>();
  /** Cases that failed outside their own turn: as another's dependency, or in a repetition. */
  private readonly strays = new Map<string, Case>();

  constructor(
    private readonly execution: Execution,
    private readonly framework: Framework,
    private readonly batches: Batches,
    cases: readonly ListedCase[],
  ) {
    this.listed = new Set(cases.map(keyOf));
  }

  get hasWork(): boolean {
    return this.batches.hasWork && !this.findings.cancelled;
  }

  async runBatch(lane: number): Promise<void> {
    const { execution, framework } = this;
    const batch = this.batches.take();
    const [report, output] = [execution.context.scratch.file("xml"), execution.part()];
    const request = framework.request!(execution.spell(report));
    const selection = framework.splitter!.select(batch);
    const args = [...(request.args ?? []), ...(selection.args ?? [])];
    const environment = { ...request.environment, ...selection.environment };
    const start = execution.context.clock();
    const exit = await execution.execute({ args, environment }, { stdout: output, stderr: output }, lane);
    this.batches.measured(batch.length, execution.context.clock() - start);
    const reading = new Reading();
    await framework.read({ stdout: output, report }, reading);
    discard(report);
    if (exit.cancelled) this.findings.cancelled = true;
    else this.settle(batch, exit, reading);
    const heading = `--- ${plural(batch.length, "case")} from ${batch[0].name} ---\n`;
    const troubled = exit.ending !== 0 || !reading.complete || reading.tally.failed > 0;
    if (troubled) await execution.absorb(output, heading);
    else this.untroubled.push({ output, heading });
  }

  /** Records what a batch reported, and gives back the cases that it did not reach. */
  private settle(batch: readonly ListedCase[], exit: Exit, reading: Reading): void {
    const { findings } = this;
    if (exit.ending === undefined) return findings.problem(exit.fault!, true);
    const skipped = isSkip(exit, reading);
    // The time limit is for one process, so a case that had to share it gets it to itself before it is blamed.
    const hadNoTime = exit.timedOut && batch.length > 1 && reading.cases.some(({ outcome }) => outcome !== "skipped");
    const blamed = reading.running !== undefined && !hadNoTime;
    if (blamed && skipped)
      reading.add({ ...reading.running!, outcome: "skipped", message: describeEnding(exit.ending) });
    else if (blamed) blameRunning(reading, exit);
    const missing = this.record(batch, reading.cases);
    const progressed = missing.length < batch.length;
    if (!progressed && batch.length === 1) {
      const how = violentEnd(exit) ?? describeEnding(exit.ending);
      const outcome = skipped ? "skipped" : "failed";
      this.results[batch[0].index] = { name: batch[0].name, outcome, message: `${how}, with no result for this case` };
      findings.broken ||= !skipped;
      return;
    }
    this.batches.giveBack(missing, !progressed);
    // With no progress, each case now runs alone and meets the trouble for itself.
    if (skipped || (hadNoTime && missing.length > 0)) return;
    if (progressed || violentEnd(exit)) judgeProcess(exit, reading, this.framework, findings);
  }

  /** Returns the cases of `batch` that have no result. A report also names those that the batch left out. */
  private record(batch: readonly ListedCase[], reported: readonly Case[]): ListedCase[] {
    const wanted = new Map<string, ListedCase[]>();
    for (const item of batch) wanted.set(keyOf(item), [...(wanted.get(keyOf(item)) ?? []), item]);
    // Those that ran come first, as a twin that was left out has the same key.
    const ran = reported.filter(({ outcome }) => outcome !== "skipped");
    for (const item of [...ran, ...reported.filter(({ outcome }) => outcome === "skipped")]) {
      const key = keyOf(item);
      const listed = wanted.get(key)?.shift();
      if (listed) this.results[listed.index] = item;
      else if (!this.listed.has(key) && !this.unlisted.has(key)) this.unlisted.set(key, item);
      else if (item.outcome === "failed") this.strays.set(key, item);
    }
    return batch.filter(({ index }) => !this.results[index]);
  }

  async finish(): Promise<Findings> {
    this.findings.tellingBytes = fs.statSync(this.execution.log).size || undefined;
    for (const { output, heading } of this.untroubled) await this.execution.absorb(output, heading);
    for (const item of [...this.results.filter(Boolean), ...this.unlisted.values()]) {
      this.findings.reading.add((item.outcome !== "failed" && this.strays.get(keyOf(item))) || item);
    }
    return this.findings;
  }
}

async function listCases(execution: Execution, splitter: Splitter, lane: number): Promise<ListedCase[] | string> {
  const output = execution.part();
  const ask = async (request: Request): Promise<string | undefined> => {
    const exit = await execution.execute(request, { stdout: output, stderr: output }, lane);
    return exit.cancelled || violentEnd(exit) ? undefined : output;
  };
  const cases = await splitter.list(ask, execution.test);
  discard(output);
  if (typeof cases === "string") return cases;
  return cases.length === 0 ? "it listed no cases" : cases.map((item, index) => ({ ...item, index }));
}

/** Gives a reason instead, if the program has to run in one piece. */
export async function runSplit(execution: Execution, framework: Framework, slot: Slot): Promise<Findings | string> {
  const cases = await listCases(execution, framework.splitter!, slot.lane);
  if (typeof cases === "string") return cases;
  const { start, end } = execution.spans.at(-1)!;
  const room = execution.test.windows || process.platform === "win32" ? 6000 : 50_000;
  const run = new SplitRun(execution, framework, new Batches(cases, execution.context.jobs, end - start, room), cases);
  fs.writeFileSync(execution.log, "");
  await slot.spread(
    () => run.hasWork,
    async (lane) => {
      while (run.hasWork) await run.runBatch(lane);
    },
  );
  return run.finish();
}
