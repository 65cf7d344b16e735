import { BuildError } from "../core/errors.ts";

export function lowerPkgConfig(..._args: unknown[]): never {
  throw new BuildError("not written yet: lowerPkgConfig");
}
export function installPkgConfigFiles(_lowering: unknown): void {}
