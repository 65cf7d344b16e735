// The files in `.bfg/` that say how a build folder was configured.
import fs from "node:fs";
import path from "node:path";
import { statOrNull } from "../../core/disk.ts";
import type { Configuration } from "../../core/environment.ts";
import { BuildError } from "../../core/errors.ts";
import type { Input } from "../../core/inputs.ts";
import { readCache, readSaved, STATE_FOLDER } from "../../core/saved.ts";

export const CONFIG_FILE = `${STATE_FOLDER}/config.json`;
export const CACHE_FILE = `${STATE_FOLDER}/cache.json`;
export const INPUTS_FILE = `${STATE_FOLDER}/inputs.json`;
export const OUTPUTS_FILE = `${STATE_FOLDER}/outputs`;
/** Absent while the files of a build folder are being replaced. */
export const STAMP_FILE = `${STATE_FOLDER}/stamp`;

export interface SavedConfiguration {
  readonly config: Configuration;
  /** The variables as the toolchain script left them. */
  readonly variables: Readonly<Record<string, string>>;
}

/** What the last generation read, and the files that it wrote. */
export interface SavedInputs {
  readonly builddir: string;
  readonly inputs: readonly Input[];
  readonly written: readonly string[];
}

export interface BuildFolder extends SavedConfiguration {
  /** Absolute, with links resolved. */
  readonly builddir: string;
}

/** Opens a folder that was configured before. */
export function openBuildFolder(folder: string = "."): BuildFolder {
  const file = path.resolve(folder, CONFIG_FILE);
  const saved = readSaved<SavedConfiguration>(file);
  if (!saved) {
    const problem = statOrNull(folder) ? "is not a build folder" : "does not exist";
    throw new BuildError(`${path.resolve(folder)} ${problem}; name a folder that "bfg9000-ts configure" made`);
  }
  if (typeof saved.config?.srcdir !== "string" || typeof saved.variables !== "object") {
    throw new BuildError(`${file} is damaged; run "bfg9000-ts configure" on this build folder again`);
  }
  return { builddir: fs.realpathSync.native(folder), config: saved.config, variables: saved.variables };
}

export function readCachedAnswers(builddir: string): Record<string, unknown> {
  return readCache<{ answers: Record<string, unknown> }>(path.join(builddir, CACHE_FILE))?.answers ?? {};
}
