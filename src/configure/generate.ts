// Writes a build folder's files: all of them, or none.
import fs from "node:fs";
import path from "node:path";
import { COMPDB_FILE, CompdbWriter } from "../../backends/compdb.ts";
import { BACKENDS } from "../../backends/index.ts";
import type { Emitter } from "../../core/actions.ts";
import { Cache } from "../../core/cache.ts";
import { statOrNull } from "../../core/disk.ts";
import { hasChanged } from "../../core/inputs.ts";
import type { Log } from "../../core/log.ts";
import { readCache, serializeSaved, STATE_FOLDER } from "../../core/saved.ts";
import { lower } from "../../platforms/lower.ts";
import type { ScriptRun } from "../script/run.ts";
import { TOOL_BUNDLE } from "../self.ts";
import { evaluate, type Request } from "./evaluate.ts";
import { withLock } from "./lock.ts";
import { OutputRecord, removeOutdated } from "./outputs.ts";
import { Staging } from "./staging.ts";
import {
  CACHE_FILE,
  CONFIG_FILE,
  INPUTS_FILE,
  openBuildFolder,
  OUTPUTS_FILE,
  readCachedAnswers,
  type SavedConfiguration,
  type SavedInputs,
  STAMP_FILE,
} from "./state.ts";

/** Saved variables may hold secrets. */
const OWNER_ONLY = 0o600;

/** Older than any input, in seconds. Ninja takes 0 for a missing file. */
const LONG_AGO = 86_400;

/** The present by the clock that dates files, which lags the system's, and may be another machine's. In seconds. */
function fileClock(builddir: string): number {
  const file = path.join(builddir, STATE_FOLDER, "clock");
  fs.writeFileSync(file, "\n");
  // Setting a time rounds it down, and what changed in this same tick must not then look newer.
  return fs.statSync(file).mtimeMs / 1000 + 1e-5;
}

function writeStamp(builddir: string, time: number): void {
  const file = path.join(builddir, STAMP_FILE);
  fs.writeFileSync(file, "");
  fs.utimesSync(file, time, time);
}

function stage(run: ScriptRun, staging: Staging): void {
  const { env, graph, tools } = run;
  const { config, layout, inputs } = env;
  const backend = BACKENDS[config.backend];
  const record = new OutputRecord(staging.stream(OUTPUTS_FILE), backend);
  const compdb = config.compdb ? new CompdbWriter(staging.stream(COMPDB_FILE), layout.builddir) : undefined;
  const makeFolder = env.variables.MKDIR_P ? tools.tool("mkdir_p").use() : ["mkdir", "-p"];
  const writer = backend.open(staging.stream(backend.fileName), {
    self: env.self,
    makeFolder,
    file: (name, contents) => staging.file(name, contents),
    linkJobs: config.linkJobs,
  });
  const emitter: Emitter = {
    add(action) {
      writer.add(action);
      compdb?.add(action);
      record.add(action);
    },
    file: (name, contents, executable) => staging.file(name, contents, executable ? 0o777 : undefined),
  };
  run.explained(() => lower(graph, env, tools, emitter));

  inputs.add("file", TOOL_BUNDLE);
  writer.finish({ command: [...env.self, "internal", "regenerate"], inputs: inputs.watchedPaths(), stamp: STAMP_FILE });
  compdb?.finish();
  const written = [...staging.names].filter((name) => name !== OUTPUTS_FILE);
  for (const name of written) record.written(name);
  staging.endStreams();
  staging.file(
    CONFIG_FILE,
    serializeSaved({ config, variables: env.variables } satisfies SavedConfiguration),
    OWNER_ONLY,
  );
  staging.file(CACHE_FILE, serializeSaved({ answers: Object.fromEntries(env.cache.used) }), OWNER_ONLY);
  staging.file(
    INPUTS_FILE,
    serializeSaved({ builddir: layout.builddir, inputs: inputs.all(), written } satisfies SavedInputs),
  );
}

/** While the stamp is absent any build regenerates first, so an interruption in here is mended by the next command. */
function commit({ env }: ScriptRun, staging: Staging, started: number): void {
  const { builddir } = env.layout;
  const backend = BACKENDS[env.config.backend];
  // Dated from when the scripts were read, so that an edit since then is not missed.
  const buildFile = staging.stagedAt(backend.fileName);
  if (buildFile && backend.datedBy === "build file") fs.utimesSync(buildFile, started, started);

  fs.rmSync(path.join(builddir, STAMP_FILE), { force: true });
  const record = staging.stagedAt(OUTPUTS_FILE);
  if (record) removeOutdated(builddir, record);
  staging.commit([CONFIG_FILE, OUTPUTS_FILE, backend.fileName, INPUTS_FILE]);
  writeStamp(builddir, backend.datedBy === "stamp" ? started : LONG_AGO);
}

async function generate(request: Request): Promise<ScriptRun> {
  let started = LONG_AGO;
  const beforeBuildScript = ({ env }: ScriptRun): void => {
    const now = fileClock(request.builddir);
    if (!env.inputs.all().some(hasChanged)) started = now;
  };
  const run = await evaluate({ ...request, beforeBuildScript });
  const staging = new Staging(request.builddir);
  try {
    stage(run, staging);
    commit(run, staging, started);
  } finally {
    staging.discard();
  }
  return run;
}

/** Configures from scratch: nothing that an earlier run found out is reused. */
export function configure(request: Omit<Request, "cache">): Promise<ScriptRun> {
  return withLock(request.builddir, request.log, () => generate({ ...request, cache: new Cache() }));
}

function isCurrent(builddir: string): boolean {
  const saved = readCache<SavedInputs>(path.join(builddir, INPUTS_FILE));
  if (saved?.builddir !== builddir || !Array.isArray(saved.inputs) || !Array.isArray(saved.written)) return false;
  return (
    [STAMP_FILE, ...saved.written].every((name) => statOrNull(path.join(builddir, name))) &&
    !saved.inputs.some(hasChanged)
  );
}

/** Configures again with the saved configuration; if `lazy`, only when an input has changed. Returns whether it did. */
export function regenerate(folder: string | undefined, lazy: boolean, log: Log): Promise<boolean> {
  const { builddir } = openBuildFolder(folder);
  return withLock(builddir, log, async () => {
    const { config } = openBuildFolder(builddir);
    const now = fileClock(builddir);
    if (lazy && isCurrent(builddir)) {
      if (BACKENDS[config.backend].datedBy === "stamp") writeStamp(builddir, now);
      return false;
    }
    await generate({ config, builddir, log, cache: new Cache(readCachedAnswers(builddir)) });
    return true;
  });
}
