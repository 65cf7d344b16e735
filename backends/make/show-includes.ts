import { BuildError } from "../../core/errors.ts";

export function captureIncludes(..._args: unknown[]): never {
  throw new BuildError("not written yet: captureIncludes");
}
