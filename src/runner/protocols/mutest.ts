// µTest, in either of its formats. A case is a spec, with all of its expectations.
import type { Case } from "../results.ts";
import { eachLine } from "./input.ts";
import type { Framework } from "./protocol.ts";
import { addFailure, extend, Reading } from "./reading.ts";
import { parsePoint, PLAN } from "./tap.ts";

/** What µTest says just before the expectation that failed. */
interface Diagnostic {
  readonly text: string;
  readonly file: string;
  readonly line: string;
}

function failExpectation(spec: Case, expectation: string, why: Diagnostic | undefined): void {
  addFailure(spec, why ? extend(`expected ${expectation}`, why.text) : `expected ${expectation}`, why?.file, why?.line);
}

const MOST_HEADINGS = 50_000;

/**
 * In TAP, a suite and a spec are both comments, and a skipped spec is a comment that no point follows. The plan counts
 * the skipped specs, which tells how many of the silent comments are suites: those right in front of a spec that ran.
 */
function addSpecs(headings: readonly (Case & { ran?: boolean })[], skipped: number, reading: Reading): void {
  let suitesLeft = headings.filter(({ ran }) => !ran).length - skipped;
  let suite = "";
  for (const [i, { ran, ...item }] of headings.entries()) {
    if (!ran && suitesLeft > 0 && (i === 0 || headings[i + 1]?.ran)) {
      suite = `${item.name} > `;
      suitesLeft--;
    } else {
      reading.add({ ...item, name: suite + item.name });
    }
  }
  if (suitesLeft < 0) reading.problem("planned more expectations than it reported");
}

async function readTap(file: string, reading: Reading): Promise<void> {
  const headings: (Case & { ran?: boolean })[] = [];
  let why: Diagnostic | undefined;
  let points = 0;
  let plan: number | undefined;
  await eachLine(file, (line) => {
    const diagnostic = /^# \S+ \((.+?):(\d+)\): (.*)$/.exec(line);
    const point = parsePoint(line)?.item;
    if (diagnostic) {
      why = { file: diagnostic[1], line: diagnostic[2], text: diagnostic[3] };
    } else if (line.startsWith("# ")) {
      if (headings.length < MOST_HEADINGS) headings.push({ name: line.slice(2, 200), outcome: "skipped" });
    } else if (point) {
      if (headings.length === 0) headings.push({ name: point.name, outcome: "skipped" });
      const spec = headings.at(-1)!;
      spec.ran = true;
      points++;
      if (point.outcome === "failed") failExpectation(spec, point.name, why);
      else if (spec.outcome === "skipped") Object.assign(spec, { outcome: point.outcome, message: point.message });
      why = undefined;
    } else if (/^bail out!/i.test(line)) {
      reading.problem(`bailed out: ${line.slice(9).trim()}`);
    } else if (PLAN.test(line)) {
      plan = Number(PLAN.exec(line)![1]);
    }
  });
  reading.complete = plan !== undefined;
  if (plan === 0) reading.skip = "every spec was skipped";
  const specs = new Reading();
  addSpecs(headings, plan === 0 ? headings.length - 1 : Math.max(0, (plan ?? 0) - points), specs);
  // Without a plan, the program ended in the last spec that it named.
  if (!reading.complete) reading.running = specs.cases.pop();
  for (const spec of specs.cases) reading.add(spec);
  for (const problem of specs.problems) reading.problem(problem);
}

const SECONDS_PER_UNIT: Readonly<Record<string, number>> = { µs: 1e-6, ms: 1e-3, s: 1 };

async function readDefault(file: string, reading: Reading): Promise<void> {
  let suite = "";
  let why: Diagnostic | undefined;
  let inTotals = false;
  const end = (spec: Case): void => {
    reading.add(spec);
    reading.running = undefined;
  };
  await eachLine(file, (line) => {
    const [, margin, text] = /^( *)(.*)$/s.exec(line)!;
    const spec = reading.running;
    if (line === "Total") {
      inTotals = true;
    } else if (inTotals) {
      reading.complete ||= /^\d+ passing/.test(line);
      if (/^[1-9]\d* failing/.test(line) && reading.tally.failed === 0) reading.problem(`its total says "${line}"`);
    } else if (!spec) {
      if (margin.length === 2 && !text.startsWith("skipped: ")) suite = `${text} > `;
      else if (margin.length === 4) reading.running = { name: suite + text, outcome: "passed" };
    } else if (margin.length === 4 && text.startsWith("skipped: ")) {
      end(spec.outcome === "failed" ? spec : { ...spec, outcome: "skipped", message: text.slice(9) });
    } else if (margin.length === 6) {
      const diagnostic = /^Assertion failure: (.*) at \S+ \((.+):(\d+)\)$/.exec(text);
      const time = /^\d+ passing \(([\d.]+) (\S+)\)$/.exec(text);
      if (diagnostic) why = { text: diagnostic[1], file: diagnostic[2], line: diagnostic[3] };
      else if (text.startsWith("✗ ")) failExpectation(spec, text.slice(2), why);
      if (!time) return;
      if (text.startsWith("0 ") && spec.outcome === "passed") spec.outcome = "skipped";
      end({ ...spec, seconds: Number(time[1]) * (SECONDS_PER_UNIT[time[2]] ?? 1) });
    }
  });
}

export const mutest: Framework = {
  request: () => ({ environment: { MUTEST_OUTPUT: "tap" } }),
  async read({ stdout }, reading) {
    let isTap = false;
    await eachLine(stdout, (line) => (isTap ||= line.startsWith("TAP version ")));
    await (isTap ? readTap : readDefault)(stdout, reading);
  },
};
