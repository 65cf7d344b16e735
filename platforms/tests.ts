// Lowers tests into the plan that the runner reads, and the targets that run it.
import type { ShellLine } from "../core/actions.ts";
import type { BuildFile } from "../core/files.ts";
import { joinWords } from "../core/host.ts";
import { runsOnHost } from "../core/platform.ts";
import { serializeSaved } from "../core/saved.ts";
import type { PlannedTest, TestPlan } from "../core/test-plan.ts";
import type { TestStep } from "../core/test-steps.ts";
import { CommandSpeller } from "./commands.ts";
import { linkStepOf } from "./link-plan.ts";
import type { Lowering } from "./lowering.ts";

function lineText({ line }: ShellLine): string {
  return line.map((part) => (typeof part === "string" ? part : joinWords([part.quote]))).join("");
}

/** A driver gets each child as one argument: as it is when it is one word, and else as a command line. */
function commandOf(step: TestStep, speller: CommandSpeller): string[] | string {
  const children = (step.driver?.children ?? []).map((child) => {
    const command = commandOf(child, speller);
    return typeof command === "string" ? command : command.length === 1 ? command[0] : joinWords(command);
  });
  const own = speller.command(step.command);
  return Array.isArray(own)
    ? [...own, ...children]
    : [lineText(own), ...children.map((child) => joinWords([child]))].join(" ");
}

/** The test and all those below it. */
function family(step: TestStep): TestStep[] {
  const all = [step];
  for (const each of all) all.push(...(each.driver?.children ?? []));
  return all;
}

function planTest(step: TestStep, name: string, lowering: Lowering): PlannedTest {
  const { tools, env, graph } = lowering;
  const speller = new CommandSpeller(env.layout);
  const files = [...family(step).flatMap((each) => [...each.inputs, ...each.deps]), ...graph.testDeps];
  const libraries = files.flatMap((file) =>
    linkStepOf(file)?.mode === "executable" ? lowering.links.runtimeLibraries(linkStepOf(file)!) : [],
  );
  const dlls = libraries.filter(({ format }) => format === "coff");
  const stranded =
    files.some((file) => tools.isForTarget(file)) && !env.toolchain.emulator && !runsOnHost(tools.target.platform);
  const { name: system, arch } = tools.target.platform;
  return {
    name,
    command: commandOf(step, speller),
    environment: speller.environment(step.environment),
    targets: lowering.paths(files.filter((file) => graph.creatorOf(file))),
    inputs: lowering.paths([...files, ...libraries]),
    libraryPath: dlls.length > 0 ? [...new Set(dlls.map(({ path }) => lowering.path(path.parent())))] : undefined,
    skip: stranded ? `built for ${system} on ${arch}, and the toolchain names no emulator` : undefined,
  };
}

function nameOf(step: TestStep, speller: CommandSpeller): string {
  const own = speller.command(step.command);
  return step.program?.path.suffix ?? (Array.isArray(own) ? own.join(" ") : lineText(own));
}

/** Writes the plan, and returns all that must be built before the tests run. */
export function lowerTests(steps: readonly TestStep[], lowering: Lowering): BuildFile[] {
  const speller = new CommandSpeller(lowering.env.layout);
  const counts = new Map<string, number>();
  const tests = steps
    .filter((step) => !step.parent)
    .map((step) => {
      const name = nameOf(step, speller);
      const count = (counts.get(name) ?? 0) + 1;
      counts.set(name, count);
      return planTest(step, count === 1 ? name : `${name} #${count}`, lowering);
    });
  lowering.saveState("tests.json", serializeSaved({ tests } satisfies TestPlan));
  return [...steps.flatMap((step) => [...step.inputs, ...step.deps]), ...lowering.graph.testDeps];
}

/** The arguments with which the `test` target calls this tool, once `tests` is built. */
export const TEST_COMMAND: readonly string[] = ["test", "--no-build"];
