// A regeneration runs in the build folder, with whatever variables the build has. Scripts must still see the folder and the
// variables that they were configured in.
import type { Environment } from "../../core/context/environment.ts";
import { errorMessage } from "../../core/diagnostics/errors.ts";
import type { Log } from "../../core/diagnostics/log.ts";
import { statOrNull } from "../../core/system/disk.ts";
import type { Variables } from "../../core/system/host.ts";

interface State {
  readonly cwd: string;
  readonly variables: Variables;
}

/** Switches the process to the saved state and back. A variable that a script sets in the meantime is left alone. */
export class Surroundings {
  private readonly own: State = { cwd: process.cwd(), variables: { ...process.env } };
  private readonly saved: State;
  private readonly differing: readonly string[];
  private readonly log: Log;

  constructor({ config: { cwd, srcdir, variables }, log }: Environment) {
    this.log = log;
    this.saved = { cwd: statOrNull(cwd)?.isDirectory() ? cwd : srcdir, variables };
    const names = Object.keys({ ...this.own.variables, ...variables });
    this.differing = names.filter((name) => this.own.variables[name] !== variables[name]);
  }

  enter(): void {
    this.switchTo(this.saved);
  }

  leave(): void {
    this.switchTo(this.own);
  }

  private switchTo({ cwd, variables }: State): void {
    // Removals go first, since Windows takes `Path` and `PATH` for one variable.
    for (const name of this.differing) delete process.env[name];
    for (const name of this.differing) if (variables[name] !== undefined) process.env[name] = variables[name];
    try {
      if (this.own.cwd !== this.saved.cwd) process.chdir(cwd);
    } catch (error) {
      this.log.warn(`relative paths in scripts start from ${process.cwd()}, not from ${cwd}: ${errorMessage(error)}`);
    }
  }
}
