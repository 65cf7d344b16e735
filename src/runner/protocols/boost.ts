// Boost.Test. Its XML log has the messages and its report the verdicts, but only its console survives a kill.
// It is steered by variables alone, as flags after a test's own "--" would not reach it.
import { commandLine } from "../output.ts";
import type { Case } from "../results.ts";
import { type Element, eachLine, namesDownTo, readXml } from "./input.ts";
import type { Framework } from "./protocol.ts";
import { addFailure, extend, Reading, toNumber } from "./reading.ts";

const FAULTS = ["Error", "FatalError", "Exception"];

/** As `--run_test` spells it: without the module's own name. */
function pathOf(element: Element): string {
  return namesDownTo(element, "TestSuite", "TestCase").slice(1).join("/");
}

/** The cases that passed in spite of errors, because as many were declared with `expected_failures`. */
async function readExcused(file: string): Promise<Set<string>> {
  const excused = new Set<string>();
  await readXml(file, {
    roots: ["TestResult"],
    open(element) {
      const { result, expected_failures = "0" } = element.attributes;
      if (element.name === "TestCase" && result === "passed" && expected_failures !== "0") excused.add(pathOf(element));
    },
  });
  return excused;
}

async function readLog(file: string, excused: ReadonlySet<string>, reading: Reading): Promise<void> {
  let context: string | undefined;
  let checkpoint: Element["attributes"] | undefined;
  const state = await readXml(file, {
    roots: ["TestLog"],
    open(element) {
      if (element.name !== "TestCase") return;
      const { skipped, reason, file, line } = element.attributes;
      const outcome = skipped === "yes" ? "skipped" : "passed";
      reading.running = { name: pathOf(element), outcome, message: reason, file, line: toNumber(line) };
    },
    close({ name, attributes, text }) {
      const item = reading.running;
      if (name === "Frame") {
        context = extend(context, `context: ${text}`);
      } else if (name === "LastCheckpoint") {
        checkpoint = attributes;
      } else if (FAULTS.includes(name)) {
        const { file, line } = attributes.line === "0" ? (checkpoint ?? {}) : attributes;
        const message = context ? extend(text, context) : text;
        if (item) addFailure(item, message, file, line);
        else reading.problem(message);
        context = checkpoint = undefined;
      } else if (name === "Warning") {
        context = undefined;
      } else if (item && name === "TestingTime") {
        item.seconds = (toNumber(text) ?? 0) / 1e6;
      } else if (item && name === "TestCase") {
        if (excused.has(item.name)) Object.assign(item, { outcome: "passed", message: "failed as expected" });
        reading.add(item);
        reading.running = undefined;
      }
    },
  });
  reading.complete = state === "whole";
}

const STEP = /(Entering|Leaving) test (suite|case) "(.*)"(?:; testing time: (\d+)(us|ms))?/;
const ERROR = /^(.*?)[(:](\d+)\)?: (?:fatal )?error: in ".*?": (.*)/;

async function readConsole(file: string, reading: Reading): Promise<void> {
  const suites: string[] = [];
  await eachLine(file, (line) => {
    const [, step, kind, name, time, unit] = (line.includes("ing test ") && STEP.exec(line)) || [];
    const item: Case | undefined = reading.running;
    if (kind === "suite") {
      if (step === "Entering") suites.push(name);
      else suites.pop();
    } else if (step === "Entering") {
      reading.running = { name: [...suites, name].join("/"), outcome: "passed" };
    } else if (item && step === "Leaving") {
      reading.add({ ...item, seconds: time ? Number(time) / (unit === "us" ? 1e6 : 1e3) : undefined });
      reading.running = undefined;
    } else if (item) {
      const error = line.includes("error: in ") && ERROR.exec(line);
      if (error) addFailure(item, error[3], error[1], error[2]);
    } else if (line.includes(" test module ")) {
      reading.complete = line.includes("Leaving test module");
    }
  });
}

export const boost: Framework = {
  mixesStreams: true,
  request: (report) => ({
    environment: {
      BOOST_TEST_LOGGER: `HRF,test_suite,stdout:XML,test_suite,${report}`,
      BOOST_TEST_REPORT_FORMAT: "XML",
      BOOST_TEST_REPORT_LEVEL: "detailed",
      BOOST_TEST_REPORT_SINK: `${report}.verdicts`,
      BOOST_TEST_COLOR_OUTPUT: "no",
    },
  }),

  async read({ stdout, report }, reading) {
    const [printed, xml] = [new Reading(), new Reading()];
    const excused = await readExcused(`${report}.verdicts`);
    await readLog(report, excused, xml);
    await readConsole(stdout, printed);
    // Under a driver, the XML holds only the last program.
    const missesSome = printed.tally.passed + printed.tally.failed > xml.tally.passed + xml.tally.failed;
    reading.adopt(xml.complete && !missesSome ? xml : printed);
  },

  splitter: {
    async list(ask, test) {
      const filters = test.environment.BOOST_TEST_RUN_FILTERS ?? process.env.BOOST_TEST_RUN_FILTERS;
      if (filters || /\s['"]?(--run_test|-t)\b/.test(commandLine(test))) return "it selects cases itself";
      const output = await ask({ environment: { BOOST_TEST_LIST_CONTENT: "HRF" } });
      const units: { path: string[]; enabled: boolean }[] = [];
      if (output === undefined) return [];
      await eachLine(output, (line) => {
        const [, margin, name, mark] = /^((?: {4})*)([^\s*:][^*:]*)([* ])(?:: .*)?$/.exec(line) ?? [];
        if (name === undefined) return;
        units.push({ path: [...(units.at(-1)?.path.slice(0, margin.length / 4) ?? []), name], enabled: mark === "*" });
      });
      const isCase = (i: number): boolean => (units[i + 1]?.path.length ?? 0) <= units[i].path.length;
      return units.filter(({ enabled }, i) => enabled && isCase(i)).map(({ path }) => ({ name: path.join("/") }));
    },
    select: (cases) => ({ environment: { BOOST_TEST_RUN_FILTERS: cases.map(({ name }) => name).join(":") } }),
  },
};
