const MOST_LINES = 200;
const MOST_EDITS = 1000;
const MOST_COLUMNS = 300;
const WINDOW = 1 << 18;

function countLines(text: string, end: number): number {
  let count = 0;
  for (let i = text.indexOf("\n"); i >= 0 && i < end; i = text.indexOf("\n", i + 1)) count++;
  return count;
}

/** The start of a line a little before the first difference. */
function nearFirstDifference(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  for (let lines = 0; lines < 4 && at > 0; lines++) at = Math.max(0, a.lastIndexOf("\n", at - 1));
  return at === 0 ? 0 : at + 1;
}

function visible(line: string): string {
  const shown = line.length > MOST_COLUMNS ? `${line.slice(0, MOST_COLUMNS)}...` : line;
  return shown.replaceAll("\r", "\\r");
}

/** A unified diff. Its cost is bounded: of long texts, it shows the part where they first differ. */
export function diffText(expected: string, actual: string): string {
  const { structuredPatch } = require("diff") as typeof import("diff");
  const start = nearFirstDifference(expected, actual);
  const skipped = countLines(expected, start);
  const [a, b] = [expected, actual].map((text) => text.slice(start, start + WINDOW));
  const head = (text: string): string => `${text.split("\n", MOST_LINES / 4).join("\n")}\n`;
  const whole = structuredPatch("", "", a, b, "", "", { context: 3, maxEditLength: MOST_EDITS });
  const { hunks } = whole ?? structuredPatch("", "", head(a), head(b), "", "", { context: 3 });
  const lines = hunks.flatMap((hunk) => [
    `@@ -${hunk.oldStart + skipped},${hunk.oldLines} +${hunk.newStart + skipped},${hunk.newLines} @@`,
    ...hunk.lines.map(visible),
  ]);
  const cut = !whole || lines.length > MOST_LINES || Math.max(expected.length, actual.length) > start + WINDOW;
  return ["--- expected", "+++ actual", ...lines.slice(0, MOST_LINES), ...(cut ? ["[the diff ends here]"] : [])].join(
    "\n",
  );
}
