import { BuildError } from "../core/errors.ts";

export function windowsLine(..._args: unknown[]): never {
  throw new BuildError("not written yet: windowsLine");
}
