import yargs from "yargs";
import { BuildError, UsageError } from "../core/errors.ts";
import { Log } from "../core/log.ts";
import { COMMANDS } from "./cli/commands.ts";

export async function start(words: string[]): Promise<void> {
  const log = new Log();
  const parser = yargs(words).scriptName("bfg9000-ts").strict().demandCommand();
  for (const { usage, summary, load } of COMMANDS) {
    parser.command(
      usage,
      summary as string,
      async (sub) => (await load()).command.declare(sub),
      async (args) => void (process.exitCode = await (await load()).command.run(args, log)),
    );
  }
  try {
    await parser.fail(false).parseAsync();
  } catch (error) {
    if (!(error instanceof BuildError)) throw error;
    log.error(error.message);
    process.exitCode = error instanceof UsageError ? 2 : 1;
  }
}
