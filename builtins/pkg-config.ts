import { BuildError } from "../core/errors.ts";

export function pkg_config(..._args: unknown[]): never {
  throw new BuildError("not written yet: pkg_config");
}
