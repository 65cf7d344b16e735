import { BuildError } from "../../core/errors.ts";

export function runJvmStep(..._args: unknown[]): never {
  throw new BuildError("not written yet: runJvmStep");
}
