import { BuildError } from "../../core/errors.ts";

export function createJvmBuilder(..._args: unknown[]): never {
  throw new BuildError("not written yet: createJvmBuilder");
}
export function findJar(..._args: unknown[]): never {
  throw new BuildError("not written yet: findJar");
}
export function jvmRunner(..._args: unknown[]): never {
  throw new BuildError("not written yet: jvmRunner");
}
