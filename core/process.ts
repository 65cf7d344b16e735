// Running programs while configuring.
import type { Variables } from "./host.ts";

export interface ProcessResult {
  /** -1 when the program could not start, or a signal ended it. */
  readonly status: number;
  readonly stdout: string;
  readonly stderr: string;
}

export interface ProcessOptions {
  /** All of the program's variables. */
  readonly variables: Variables;
  readonly cwd?: string;
  readonly input?: string;
}

export function execa(): typeof import("execa") {
  return require("execa") as typeof import("execa");
}

/** Runs a tool to read its answer, with its messages in English. It does not throw. */
export function probe([program, ...args]: readonly string[], { variables, cwd, input }: ProcessOptions): ProcessResult {
  const result = execa().execaSync(program, args, {
    env: { ...variables, LC_ALL: "C" },
    extendEnv: false,
    cwd,
    input: input ?? "",
    reject: false,
  });
  const failure = result.exitCode === undefined ? (result.originalMessage ?? result.shortMessage ?? "") : "";
  return { status: result.exitCode ?? -1, stdout: result.stdout ?? "", stderr: (result.stderr ?? "") + failure };
}
