import { BuildError } from "../../core/errors.ts";
import { defineCommand } from "../cli/command.ts";

export const command = defineCommand({
  declare: (parser) => parser,
  run(): never {
    throw new BuildError("not written yet: init");
  },
});
