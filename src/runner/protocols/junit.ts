// JUnit's XML, which GoogleTest and mettle also write.
import { type Case, total } from "../results.ts";
import { type Element, readXml } from "./input.ts";
import type { Framework } from "./protocol.ts";
import { addFailure, extend, type Reading, splitPlace, toNumber } from "./reading.ts";

/** Writers put the message in the attribute, in the text, or part in each. */
function messageOf({ attributes: { message = "" }, text }: Element): string {
  const body = text.trim();
  return body.includes(message.trim()) ? body : message.includes(body) ? message : `${message}\n${body}`;
}

/** Reads one file. `nameOf` gives the full name of a case from its group and its own name. */
export async function readJunit(
  file: string,
  reading: Reading,
  nameOf: (group: string, name: string) => string,
): ReturnType<typeof readXml> {
  let claimedFailures = 0;
  const state = await readXml(file, {
    roots: ["testsuites", "testsuite"],
    open({ name, attributes, parent }) {
      if (name === "testsuite" || name === "testsuites") {
        claimedFailures += (toNumber(attributes.failures) ?? 0) + (toNumber(attributes.errors) ?? 0);
      } else if (name === "testcase") {
        const group = attributes.classname || parent?.attributes.name;
        const item: Case = {
          name: group ? nameOf(group, attributes.name ?? "") : (attributes.name ?? ""),
          outcome: attributes.status === "notrun" || attributes.result === "skipped" ? "skipped" : "passed",
          seconds: toNumber(attributes.time),
          file: attributes.file,
          line: toNumber(attributes.line),
        };
        if (attributes.status === "notrun") item.message = "disabled";
        reading.running = item;
      }
    },
    close(element) {
      const item = reading.running;
      if (element.name === "failure" || element.name === "error") {
        if (item) addFailure(item, ...splitPlace(messageOf(element)));
        else reading.problem(messageOf(element) || "reported an error outside its cases");
      } else if (element.name === "skipped" && item && item.outcome !== "failed") {
        Object.assign(item, { outcome: "skipped", message: splitPlace(messageOf(element))[0] });
      } else if (element.name.startsWith("system-") && item && element.text.trim()) {
        item.output = extend(item.output, element.text.trim());
      } else if (element.name === "testcase" && item) {
        reading.add(item);
        reading.running = undefined;
      }
    },
  });
  reading.complete = state === "whole";
  if (reading.complete && claimedFailures > 0 && reading.tally.failed === 0) {
    reading.problem(`its report counts failures, but names none of its ${total(reading.tally)} cases as failed`);
  }
  return state;
}

const dotted = (group: string, name: string): string => (group === name ? name : `${group}.${name}`);

export const junit: Framework = {
  request: (report) => ({ environment: { XML_OUTPUT_FILE: report } }),
  async read({ stdout, report }, reading) {
    if ((await readJunit(report, reading, dotted)) === "absent") await readJunit(stdout, reading, dotted);
  },
};
