import { defineCommand } from "../cli/command.ts";
import { evaluateSaved } from "../configure/evaluate.ts";
import { describeBuild } from "../introspect/describe.ts";
import { drawGraph, GRAPH_SYNTAXES } from "../introspect/drawing.ts";

export const command = defineCommand({
  declare: (parser) =>
    parser
      .positional("folder", { type: "string", describe: "The build folder; the current one by default" })
      .option("graph", {
        choices: GRAPH_SYNTAXES,
        requiresArg: true,
        describe: "Draw the targets and their dependencies, in place of JSON",
      }),

  async run({ folder = ".", graph }, log) {
    const build = describeBuild(await evaluateSaved(folder));
    const syntax = [graph].flat().at(-1);
    log.print(syntax ? drawGraph(build, syntax) : JSON.stringify(build, null, 2));
    return 0;
  },
});
