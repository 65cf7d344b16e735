// Quoting for XML and HTML, and a bound on how much output a report takes in.
import { excerpt, printable } from "../output.ts";
import type { TestResult } from "../results.ts";

const ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "\n": "&#10;",
  "\t": "&#9;",
};

/** Any string as text of an element. */
export function quoteText(text: string): string {
  return /^[\w ./:-]*$/.test(text) ? text : printable(text).replace(/[&<>"]/g, (char) => ENTITIES[char]);
}

/** Attributes with a space in front of each. Undefined ones are left out. */
export function attributes(values: Readonly<Record<string, string | number | undefined>>): string {
  let text = "";
  for (const name in values) {
    const value = values[name];
    if (value === undefined) continue;
    text += ` ${name}="${typeof value === "number" ? value : quoteText(value).replace(/[\n\t]/g, (char) => ENTITIES[char])}"`;
  }
  return text;
}

const BUDGET = 4 << 20;

/** Gives each test's excerpt. The more tests have output, the less each gets; failures get the most. */
export function excerpts(results: readonly TestResult[]): (result: TestResult) => string {
  const limit = (failed: boolean, most: number): number => {
    const sharing = results.filter(({ outcome, outputBytes }) => outputBytes > 0 && (outcome === "failed") === failed);
    return Math.min(most, Math.max(256, Math.floor(BUDGET / sharing.length)));
  };
  const [ofFailure, ofOther] = [limit(true, 64 << 10), limit(false, 8 << 10)];
  return (result) => excerpt(result, result.outcome === "failed" ? ofFailure : ofOther);
}
