// What the tests of other platforms share.
import { Cache } from "../../core/cache.ts";
import { Inputs } from "../../core/inputs.ts";
import { Layout } from "../../core/layout.ts";
import { Log } from "../../core/log.ts";
import { PlatformMachine } from "../../platforms/machine.ts";

/** The tools that `variables` name, without a project. */
export function machineFor(folder, variables, config = {}) {
  return new PlatformMachine(
    {
      config: { cwd: folder, sanitizers: [], ...config },
      layout: new Layout(folder, folder, () => ({})),
      variables: { PATH: process.env.PATH, ...variables },
      toolchain: { installDirs: {} },
      log: new Log({ quiet: true }),
      inputs: new Inputs(),
      cache: new Cache(),
    },
    false,
  );
}
