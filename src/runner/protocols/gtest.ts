// GoogleTest. Its XML is written last of all, so after a crash the console is all there is.
import type { Case, Outcome } from "../results.ts";
import { eachLine } from "./input.ts";
import { readJunit } from "./junit.ts";
import type { Framework } from "./protocol.ts";
import { addFailure, extend, Reading, splitPlace } from "./reading.ts";

const MARK = /\[ +(RUN|OK|FAILED|SKIPPED) +\] ([^\s,]+)(?:.*?\((\d+) ms\))?/;
const OUTCOMES: Readonly<Record<string, Outcome>> = { OK: "passed", FAILED: "failed", SKIPPED: "skipped" };

function finish(item: Case, outcome: Outcome, printed = ""): Case {
  const start = printed.search(/^.*(?::\d+: (?:Failure|Skipped)$|\(\d+\): error: )/m);
  const said = splitPlace(
    printed
      .slice(Math.max(0, start))
      .replace(/: error: /, "\n")
      .trimEnd(),
  );
  if (outcome === "failed") addFailure(item, ...said);
  else if (outcome === "skipped") Object.assign(item, { outcome, message: said[0] });
  return item;
}

async function readConsole(file: string, reading: Reading): Promise<void> {
  let printed: string | undefined;
  await eachLine(file, (line) => {
    const [, mark, name, milliseconds] = (line.includes("[ ") && MARK.exec(line)) || [];
    const item = reading.running;
    if (item && name === item.name && mark !== "RUN") {
      if (milliseconds) item.seconds = Number(milliseconds) / 1000;
      reading.add(finish(item, OUTCOMES[mark], printed));
      reading.running = printed = undefined;
    } else if (item && line.startsWith("[==========] Running ")) {
      // A driver has gone on to its next program.
      reading.add(finish(item, "failed", extend(printed, "the program ended during this case")));
      reading.running = printed = undefined;
    } else if (item) {
      printed = extend(printed, line);
    } else if (mark === "RUN") {
      reading.running = { name, outcome: "passed" };
      reading.complete = false;
    } else if (/^\[==========\] \d+ tests? from .* ran\./.test(line)) {
      reading.complete = true;
    }
  });
}

export const gtest: Framework = {
  mixesStreams: true,
  request: (report) => ({ environment: { GTEST_OUTPUT: `xml:${report}` } }),

  async read({ stdout, report }, reading) {
    const [printed, xml] = [new Reading(), new Reading()];
    await readConsole(stdout, printed);
    await readJunit(report, xml, (suite, name) => `${suite}.${name}`);
    // The XML holds only the last pass of --gtest_repeat, and only the last program under a driver.
    const missesSome = printed.tally.failed > xml.tally.failed || printed.tally.passed > xml.tally.passed;
    const unfinished = printed.running && !xml.cases.some(({ name }) => name === printed.running?.name);
    reading.adopt(xml.complete && !missesSome && !unfinished ? xml : printed);
  },

  splitter: {
    async list(ask) {
      const output = await ask({ args: ["--gtest_list_tests"] });
      const cases: { name: string }[] = [];
      let suite: string | undefined;
      if (output === undefined) return cases;
      await eachLine(output, (line) => {
        const [, margin, word] = /^( {2})?(\S+)(?: {2}# .*)?$/.exec(line) ?? [];
        if (margin && suite) cases.push({ name: suite + word });
        else if (!margin && word?.endsWith(".")) suite = word;
      });
      const odd = cases.find(({ name }) => /[-:*?]/.test(name));
      return odd ? `no filter selects just "${odd.name}"` : cases;
    },
    select: (cases) => ({ args: [`--gtest_filter=${cases.map(({ name }) => name).join(":")}`] }),
  },
};
