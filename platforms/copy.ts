// Copies, links and compressed files.
import { asArgument, INPUTS, OUTPUT } from "../core/actions.ts";
import type { Path } from "../core/path.ts";
import type { CopyStep, Step } from "../core/steps.ts";
import type { Lowering } from "./lowering.ts";
import { ownTool } from "./tools.ts";

const LABELS = { copy: "COPY", hardlink: "HARDLINK", gzip: "GZIP" } as const;

/** A relative link, so that it holds when the folders move together. */
export function emitSymlink(
  step: Step,
  lowering: Lowering,
  link: Path,
  target: Path,
  more?: Pick<CopyStep, "deps" | "description">,
): void {
  const command = [
    ...lowering.tools.tool("symlink").use(),
    asArgument(lowering.relative(link.parent(), target)),
    OUTPUT,
  ];
  lowering.emit(step, {
    rule: {
      label: "SYMLINK",
      description: more?.description,
      commands: [command],
      replaces: !ownTool(lowering.env, "symlink"),
      links: true,
    },
    inputs: [lowering.path(target)],
    outputs: [link.suffix],
    // A link has its target's time, so it could never catch up with anything newer.
    orderOnly: lowering.paths(more?.deps ?? []),
  });
}

export function lowerCopy(step: CopyStep, lowering: Lowering): void {
  const { mode, description } = step;
  if (mode === "symlink") return emitSymlink(step, lowering, step.outputs[0].path, step.inputs[0].path, step);
  const own = ownTool(lowering.env, mode);
  const tool = own ?? lowering.tools.tool(mode).use();
  const capture = mode === "gzip" && !own;
  const command = capture ? [...tool, "-n", "-c", INPUTS] : [...tool, INPUTS, OUTPUT];
  lowering.emit(step, {
    rule: {
      label: LABELS[mode],
      description,
      commands: [command],
      capture,
      replaces: !own,
      links: mode === "hardlink",
    },
    inputs: [lowering.path(step.inputs[0].path)],
    outputs: [step.outputs[0].path.suffix],
    [mode === "hardlink" ? "orderOnly" : "implicit"]: lowering.paths(step.deps),
  });
}
