// Catch2, versions 2 and 3.
import { readCatchXml } from "./catch-xml.ts";
import { eachLine, readXml } from "./input.ts";
import type { Ask, Framework } from "./protocol.ts";

/** Undefined if the program is not of version 3, whose lists are in the reporter's format. */
async function listVersion3(ask: Ask): Promise<string[] | undefined> {
  const output = await ask({ args: ["--list-tests", "--reporter", "xml"] });
  const names: string[] = [];
  if (output === undefined) return names;
  const state = await readXml(output, {
    roots: ["MatchingTests"],
    close: ({ name, text }) => name === "Name" && names.push(text.trim()),
  });
  return state === "whole" ? names : undefined;
}

/** Whatever else the program prints looks like a name here, so the names are checked against the plain list's count. */
async function listVersion2(ask: Ask): Promise<string[] | undefined> {
  const names: string[] = [];
  let count: number | undefined;
  const counted = await ask({ args: ["--list-tests"] });
  if (counted === undefined) return names;
  await eachLine(counted, (line) => (count = Number(/^(\d+) (?:matching )?test cases?$/.exec(line)?.[1] ?? count)));
  const output = await ask({ args: ["--list-test-names-only"] });
  if (output) await eachLine(output, (line) => line.trim() && names.push(line.trim().replace(/^"(#.*)"$/, "$1")));
  return names.length === count ? names : undefined;
}

export const catch2: Framework = {
  mixesStreams: true,
  allSkippedStatus: 4,
  request: (report) => ({ args: ["--reporter", "xml", "--out", report, "--durations", "yes"] }),
  read: ({ report }, reading) => readCatchXml(report, reading, ({ attributes }) => ({ name: attributes.name ?? "" })),

  splitter: {
    async list(ask) {
      const names = (await listVersion3(ask)) ?? (await listVersion2(ask));
      if (!names) return "its list of cases is mixed with other output";
      // No escape keeps these from being read as a wildcard or an exclusion.
      const odd = names.find((name) => /^\*|\*$|^exclude:/.test(name));
      return odd ? `no filter selects just "${odd}"` : names.map((name) => ({ name }));
    },
    select: (cases) => ({ args: [cases.map(({ name }) => name.replace(/[\\,[\]"~]|^[-#/]/g, "\\$&")).join(",")] }),
  },
};
