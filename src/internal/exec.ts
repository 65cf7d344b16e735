import { BuildError } from "../../core/errors.ts";

export function runSteps(..._args: unknown[]): never {
  throw new BuildError("not written yet: runSteps");
}
