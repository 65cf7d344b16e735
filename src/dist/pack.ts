import { BuildError } from "../../core/errors.ts";

export function packSources(..._args: unknown[]): never {
  throw new BuildError("not written yet: packSources");
}
