import fs from "node:fs";
import path from "node:path";
import { BuildError } from "../../core/errors.ts";
import { readSaved } from "../../core/saved.ts";
import { TEST_PLAN_FILE, type TestPlan } from "../../core/test-plan.ts";
import { defineCommand } from "../cli/command.ts";
import { declareFlags, selectionOf, settingsOf } from "../runner/flags.ts";
import { History } from "../runner/history.ts";
import { runTests } from "../runner/run.ts";
import { selectTests } from "../runner/select.ts";

export const command = defineCommand({
  declare: (parser) => declareFlags(parser.positional("folder", { type: "string", describe: "The build folder" })),

  async run(flags, log) {
    const settings = settingsOf(flags);
    const plan = readSaved<TestPlan>(path.resolve(flags.folder ?? ".", TEST_PLAN_FILE));
    if (!plan) throw new BuildError(`${path.resolve(flags.folder ?? ".")} is not a build folder`);
    const builddir = fs.realpathSync(flags.folder ?? ".");
    const history = new History(builddir);
    const tests = selectTests(plan.tests, selectionOf(flags))
      .filter((test) => !flags.rerunFailed || history.failed(test))
      .filter((test) => !flags.changed || history.changed(test));
    if (!flags.list) return runTests(plan, tests, history, { ...settings, builddir, expectations: new Map() }, log);
    for (const { name } of tests) log.print(name);
    return 0;
  },
});
