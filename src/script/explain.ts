// Formats an error: its message, then the script's line that caused it.
import path from "node:path";
import { isWithin } from "../../core/system/disk.ts";
import { BuildError, errorMessage, type Location, UsageError } from "../../core/diagnostics/errors.ts";
import { nearest } from "../../core/diagnostics/suggest.ts";
import { TOP_LEVEL_AWAIT } from "./compile.ts";
import type { Loader } from "./loader.ts";

/** How much of a line is shown on each side of the column. */
const EXCERPT = 200;

const CALLERS_SHOWN = 5;

export class Explainer {
  constructor(
    private readonly loader: Loader,
    private readonly srcdir: string,
  ) {}

  /** The user's lines in a stack, innermost first. */
  locations(place: Location | { readonly stack?: string } | undefined): Location[] {
    if (place && "file" in place && "line" in place) return [place];
    return (typeof place?.stack === "string" ? place.stack : "").split("\n").flatMap((frame) => {
      const [, text, line, column] = /^\s+at (.*):(\d+):(\d+)\)?$/.exec(frame) ?? [];
      // The file follows the function's name and a bracket, and may hold brackets itself.
      const starts = text === undefined ? [] : [0, ...[...text.matchAll(/ \(/g)].map(({ index }) => index + 2)];
      const module = starts.map((start) => this.loader.modules.get(text.slice(start))).find(Boolean);
      return module ? module.locate(+line, +column) : [];
    });
  }

  /** Text to follow a message: the first line in full, and the lines that called it. */
  describe(locations: readonly Location[]): string {
    const [first, ...callers] = locations;
    if (!first) return "";
    const gutter = " ".repeat(String(first.line).length + 1);
    const text = this.loader.modules.get(first.file)?.text.split("\n")[first.line - 1];
    const lines = [`${gutter}--> ${this.name(first)}`];
    if (text !== undefined) {
      const column = (first.column ?? 1) - 1;
      // A generated script may be one line of megabytes.
      const before = (column > EXCERPT ? "…" : "") + text.slice(Math.max(0, column - EXCERPT), column);
      const after = text.slice(column, column + EXCERPT) + (text.length > column + EXCERPT ? "…" : "");
      const marker = first.column === undefined ? "" : ` ${before.replace(/[^\t]/gu, " ")}^`;
      lines.push(`${gutter} |`, ` ${first.line} | ${before}${after}`, `${gutter} |${marker}`);
    }
    lines.push(...callers.slice(0, CALLERS_SHOWN).map((caller) => `${gutter} = called from ${this.name(caller)}`));
    return `\n${lines.join("\n")}`;
  }

  /** `error`, with the script's lines and any note added to its message. */
  explain(error: unknown): unknown {
    if (error instanceof UsageError) return error;
    const details = error instanceof BuildError ? error.details : {};
    const locations = this.locations(details.at ?? (error instanceof Error ? { stack: error.stack } : undefined));
    const { failedIn } = this.loader;
    if (locations.length === 0 && (failedIn === undefined || error instanceof BuildError)) return error;
    const place = locations.length > 0 ? this.describe(locations) : `\n  --> ${this.relative(failedIn!)}`;
    const also = details.also
      ? `\nnote: ${details.also.note}${this.describe(this.locations(details.also.at).slice(0, 1))}`
      : "";
    return new BuildError(this.message(error) + place + also, { cause: error });
  }

  private message(error: unknown): string {
    if (!(error instanceof Error) || error instanceof BuildError || error.name === "Error") return errorMessage(error);
    if (error instanceof RangeError && error.message.includes("call stack"))
      return "this goes on without end, as with a list that holds itself, or a function that calls itself";
    const name = error instanceof ReferenceError ? /^(\S+) is not defined$/.exec(error.message)?.[1] : undefined;
    if (name === "await") return TOP_LEVEL_AWAIT;
    const meant = name && nearest(name, Object.keys(this.loader.builtins));
    return `${error.name}: ${error.message}${meant ? `; did you mean "${meant}"?` : ""}`;
  }

  private relative(file: string): string {
    return isWithin(this.srcdir, file) ? path.relative(this.srcdir, file) : file;
  }

  private name({ file, line, column }: Location): string {
    return `${this.relative(file)}:${line}${column === undefined ? "" : `:${column}`}`;
  }
}
