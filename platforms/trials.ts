// Runs trials in parallel, logs them, and remembers their results.
import fs from "node:fs";
import path from "node:path";
import { readOrNull } from "../core/disk.ts";
import type { Environment } from "../core/environment.ts";
import { BuildError } from "../core/errors.ts";
import { digest } from "../core/hash.ts";
import { joinWords } from "../core/host.ts";
import { LANGUAGES } from "../core/languages.ts";
import { raw } from "../core/options.ts";
import { runInParallel } from "../core/parallel.ts";
import { runsOnHost } from "../core/platform.ts";
import type { ProcessResult } from "../core/process.ts";
import { END_MARK, START_MARK, type Trial, type TrialResult } from "../core/trials.ts";
import type { PlatformMachine } from "./machine.ts";
import type { PlatformToolchains } from "./toolchains.ts";

export const CONFIGURE_LOG = "configure.log";

const MODES = { preprocess: "preprocess", compile: "compile", number: "compile", link: "link", run: "link" } as const;

/** The files and commands of a trial in one folder. */
interface Setup {
  readonly source: string;
  readonly output: string;
  readonly build: readonly string[];
  readonly run?: readonly string[];
}

function launcherFor(trial: Trial, machine: PlatformMachine): readonly string[] {
  const { platform, env, isCrossHost } = machine;
  const emulator = isCrossHost ? undefined : env.toolchain.emulator;
  if (emulator || runsOnHost(platform)) return emulator ?? [];
  throw new BuildError(
    `${trial.title} must run a program for ${platform.name} on ${platform.arch}; name an emulator() in the toolchain script`,
  );
}

function setUp(trial: Trial, machine: PlatformMachine, folder: string): Setup {
  const builder = machine.codeBuilder(trial.lang);
  const mode = MODES[trial.mode];
  const source = path.join(folder, `check${LANGUAGES[trial.lang].sources[0]}`);
  const output = path.join(
    folder,
    `check${mode === "link" ? builder.executableSuffix : builder.naming.objectExtension}`,
  );
  // An object for link-time optimisation holds no plain data to read.
  const plain = trial.mode === "number" ? [raw(builder.brand === "msvc" ? "/GL-" : "-fno-lto")] : [];
  const { linkOptions, strictFlags } = trial;
  const build = builder.checkCommand({
    mode,
    source,
    output,
    compileOptions: [...trial.compileOptions, ...plain],
    linkOptions,
    strictFlags,
  });
  return { source, output, build, run: trial.mode === "run" ? [...launcherFor(trial, machine), output] : undefined };
}

function markedIn(text: string): string | undefined {
  return new RegExp(`${START_MARK}([^]*?)${END_MARK}`).exec(text)?.[1].trim();
}

function logText(command: readonly string[], { status, stdout, stderr }: ProcessResult): string {
  // A preprocessed file is long, and only its end is ours.
  const shown = stdout.length > 2000 ? `[...]\n${stdout.slice(-2000)}` : stdout;
  return `$ ${joinWords(command)}\n${`${shown}${stderr}`.replace(/[^\n]$/, "$&\n")}exit status ${status}\n`;
}

function carryOut(
  trials: readonly Trial[],
  machineOf: (trial: Trial) => PlatformMachine,
  env: Environment,
): TrialResult[] {
  const home = fs.mkdtempSync(env.layout.state("checks-"));
  try {
    const setups = trials.map((trial, i) => {
      const setup = setUp(trial, machineOf(trial), path.join(home, String(i)));
      fs.mkdirSync(path.dirname(setup.source));
      fs.writeFileSync(setup.source, trial.source);
      return setup;
    });
    // Relative paths in flags are meant from the build folder.
    const builds = runInParallel(
      setups.map(({ build }) => ({ command: build, cwd: env.layout.builddir })),
      { ...env.variables, LC_ALL: "C" },
    );
    const runnable = setups.filter(({ run }, i) => run && builds[i].status === 0);
    const runs = runInParallel(
      runnable.map(({ run, source }) => ({ command: run!, cwd: path.dirname(source) })),
      env.variables,
    );

    let log = "";
    const results = trials.map((trial, i): TrialResult => {
      const [setup, built, ran] = [
        setups[i],
        builds[i],
        runs[runnable.indexOf(setups[i])] as ProcessResult | undefined,
      ];
      log += `== ${trial.title}\n${trial.source.replace(/^(?=.)/gm, "| ")}\n${logText(setup.build, built)}${ran ? logText(setup.run!, ran) : ""}\n`;
      const ok = (ran ?? built).status === 0;
      if (!ok || (trial.mode !== "preprocess" && trial.mode !== "number")) return { ok };
      return {
        ok,
        marked: markedIn(
          trial.mode === "preprocess" ? built.stdout : (readOrNull(setup.output)?.toString("latin1") ?? ""),
        ),
      };
    });
    fs.appendFileSync(env.layout.state(CONFIGURE_LOG), log);
    // A compiler that was killed has given no answer, and "no" must not be remembered for it.
    const broken = builds.findIndex(({ status }) => status < 0);
    if (broken >= 0)
      throw new BuildError(`the compiler did not finish ${trials[broken].title}: ${builds[broken].stderr.trim()}`);
    return results;
  } finally {
    fs.rmSync(home, { recursive: true, force: true });
  }
}

export function runTrials(trials: readonly Trial[], tools: PlatformToolchains): TrialResult[] {
  const { env } = tools.target;
  const machineOf = ({ native }: Trial): PlatformMachine => (native ? tools.native : tools.target);
  const keys = trials.map((trial) => {
    const identity = machineOf(trial).codeBuilder(trial.lang).program.identity();
    return `trial ${digest(JSON.stringify([identity, trial.mode, setUp(trial, machineOf(trial), env.layout.builddir), trial.source]))}`;
  });
  const unknown = [...new Map(keys.map((key, i) => [key, trials[i]]))].filter(
    ([key]) => env.cache.get(key) === undefined,
  );
  if (unknown.length > 0) {
    const results = carryOut(
      unknown.map(([, trial]) => trial),
      machineOf,
      env,
    );
    unknown.forEach(([key], i) => env.cache.set(key, results[i]));
  }
  return keys.map((key) => env.cache.get<TrialResult>(key)!);
}
