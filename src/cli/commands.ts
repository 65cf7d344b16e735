import type { Command } from "./command.ts";

export interface CommandEntry {
  /** The name and positionals, as yargs spells them. */
  readonly usage: string;
  /** False hides the command from the help. */
  readonly summary: string | false;
  readonly load: () => Promise<{ readonly command: Command }>;
}

export const COMMANDS: readonly CommandEntry[] = [
  { usage: "test [folder]", summary: "Build and run the tests", load: () => import("../commands/test.ts") },
  {
    usage: "migrate [folder]",
    summary: "Convert a project's build.bfg files to TypeScript",
    load: () => import("../commands/migrate.ts"),
  },
];
