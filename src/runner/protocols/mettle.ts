// mettle: a test program, or the `mettle` driver. Its console is read when the flags did not reach it.
import { type Case, total } from "../results.ts";
import { eachLine } from "./input.ts";
import { readJunit } from "./junit.ts";
import type { Framework } from "./protocol.ts";
import { addFailure, extend, type Reading, splitPlace } from "./reading.ts";

const SUMMARY = /^(\d+)\/(\d+) tests passed/;
const RESULT = /^( +)(.*) (PASSED|FAILED|SKIPPED)(?: \[\.\.\.\])?(?: \([\d.]+ \w+\))?$/;

/** The summary names each case that did not pass. Only the verbose format, above it, names those that did. */
async function readConsole(file: string, reading: Reading): Promise<void> {
  const suites: string[] = [];
  let counts: { passed: number; all: number } | undefined;
  let entry: Case | undefined;
  let resultDepth = Infinity;
  const endEntry = (): void => {
    if (!entry) return;
    const item: Case = { name: entry.name, outcome: "skipped", message: entry.message };
    if (entry.outcome === "failed") addFailure(item, ...splitPlace(entry.message ?? ""));
    reading.add(item);
    entry = undefined;
  };
  await eachLine(file, (line) => {
    const [, margin, name, word] = RESULT.exec(line) ?? [];
    const summary = SUMMARY.exec(line);
    const depth = line.search(/\S/) / 2;
    if (summary) {
      counts = { passed: Number(summary[1]), all: Number(summary[2]) };
    } else if (counts && margin === "  ") {
      endEntry();
      entry = { name, outcome: word === "SKIPPED" ? "skipped" : "failed" };
    } else if (entry) {
      if (depth >= 2) entry.message = extend(entry.message, line.slice(4));
    } else if (depth >= 0 && depth <= Math.min(resultDepth, suites.length)) {
      suites.length = Math.floor(depth);
      resultDepth = word ? depth : Infinity;
      if (!word) suites.push(line.trim());
      else if (word === "PASSED") reading.add({ name: [...suites, name].join(" > "), outcome: "passed" });
    }
  });
  endEntry();
  if (!counts) return;
  reading.tally.passed = counts.passed;
  reading.complete = total(reading.tally) >= counts.all;
}

export const mettle: Framework = {
  request: (report) => ({ args: ["-o", "xunit", "-f", report] }),
  async read({ stdout, report }, reading) {
    const state = await readJunit(report, reading, (suite, name) => `${suite} > ${name}`);
    if (state === "absent") await readConsole(stdout, reading);
  },
};
