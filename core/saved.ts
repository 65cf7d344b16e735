// The JSON files of the tool's own state, in `.bfg/`. Each carries the format version.
import { readOrNull } from "./disk.ts";
import { BuildError } from "./errors.ts";

export const STATE_FOLDER = ".bfg";

/** Raise this, and add a migration to `readSaved`, when a released shape changes. */
export const FORMAT_VERSION = 1;

export function serializeSaved(data: object): string {
  return `${JSON.stringify({ format: FORMAT_VERSION, ...data })}\n`;
}

function parseOrNull(bytes: Buffer): { format?: unknown } | null {
  try {
    return JSON.parse(bytes.toString("utf8"));
  } catch {
    return null;
  }
}

/** Reads a state file; null if there is none. A damaged or newer one is an error that says what to do. */
export function readSaved<T extends object>(file: string): T | null {
  const bytes = readOrNull(file);
  if (bytes === null) return null;
  const data = parseOrNull(bytes);
  if (typeof data?.format !== "number") {
    throw new BuildError(`${file} is damaged; run "bfg9000-ts configure" on this build folder again`);
  }
  if (data.format > FORMAT_VERSION) {
    throw new BuildError(
      `${file} was written by a newer bfg9000-ts (format ${data.format}; this one reads up to ${FORMAT_VERSION}); ` +
        "upgrade the tool, or configure a new build folder",
    );
  }
  return data as T;
}

/** Reads state that can be worked out again, so that a damaged file counts as absent. */
export function readCache<T extends object>(file: string): T | null {
  const bytes = readOrNull(file);
  const data = bytes && parseOrNull(bytes);
  return data?.format === FORMAT_VERSION ? (data as T) : null;
}
