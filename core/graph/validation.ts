// What can only be settled once every script has run.
import { relative } from "node:path";
import { libraryFiles } from "../model/binaries.ts";
import { isWithin, statOrNull } from "../system/disk.ts";
import { BuildError } from "../diagnostics/errors.ts";
import { type BuildFile, isFolder, Target } from "../model/files.ts";
import type { Graph } from "./graph.ts";
import { type Layout, withSlashes } from "../model/layout.ts";
import type { Step } from "./steps.ts";
import { mergeProjects } from "./subprojects.ts";

/** Every file that `step` needs directly. `skipListed` leaves out the inputs that `step.listed` stands for. */
export function prerequisitesOf(step: Step, { skipListed = false }: { skipListed?: boolean } = {}): BuildFile[] {
  const files = skipListed && step.listed ? [...step.deps] : [...step.inputs, ...step.deps];
  if (step.kind === "link") for (const library of step.needs.libs) files.push(...libraryFiles(library));
  if (step.kind === "compile" && step.pch) files.push(step.pch);
  return files;
}

function resolveLooseNames(graph: Graph, layout: Layout): void {
  for (const { file, targets } of graph.looseNames) {
    const name = targets.find((target) => graph.outputs.has(target));
    if (name === undefined || statOrNull(layout.absolute(file.path))?.isFile()) {
      graph.distributed.push(file.path);
    } else {
      const { path } = graph.outputs.get(name)!.outputs.find((output) => output.path.suffix === name)!;
      Object.assign(file, { path });
    }
  }
}

function cycleError(cycle: readonly Step[]): BuildError {
  const names = [...cycle, cycle[0]].map((step) => step.outputs[0].path.suffix);
  return new BuildError(`these targets depend on each other in a cycle: ${names.join(" -> ")}`, { at: cycle[0].site });
}

/** A step can be handed only files that exist by then, so every cycle passes through a file named by its path. */
function checkCycles(graph: Graph): void {
  const byPath = (file: BuildFile): boolean => file.creator === undefined && graph.creatorOf(file) !== undefined;
  const done = new Set<Step>();
  for (const start of graph.steps) {
    if (!prerequisitesOf(start, { skipListed: true }).some(byPath)) continue;
    const trail = new Map([[start, prerequisitesOf(start)]]);
    const stack = [start];
    while (stack.length > 0) {
      const step = stack.at(-1)!;
      const file = trail.get(step)!.pop();
      const next = file && graph.creatorOf(file);
      if (file === undefined) {
        done.add(step);
        trail.delete(stack.pop()!);
      } else if (next && trail.has(next)) {
        throw cycleError(stack.slice(stack.indexOf(next)));
      } else if (next && !done.has(next)) {
        trail.set(next, prerequisitesOf(next));
        stack.push(next);
      }
    }
  }
}

/** One name cannot be a file and also the folder of another output. */
function checkFolders(graph: Graph): void {
  const seen = new Set<string>();
  for (const [name, step] of graph.outputs) {
    for (let end = name.lastIndexOf("/"); end > 0; end = name.lastIndexOf("/", end - 1)) {
      const folder = name.slice(0, end);
      if (seen.has(folder)) break;
      seen.add(folder);
      const other = graph.outputs.get(folder);
      const output = other?.outputs.find(({ path }) => path.suffix === folder);
      if (!other || !output || output instanceof Target || isFolder(output)) continue;
      throw new BuildError(`"${folder}" cannot be both a file and the folder of "${name}"; rename one of them`, {
        at: other.site,
        also: { note: `"${name}" is made here`, at: step.site },
      });
    }
  }
}

/** When the build folder holds the source folder, an output could overwrite a source, and `clean` remove it. */
function checkSourcesAreSafe(graph: Graph, { srcdir, builddir }: Layout): void {
  if (!isWithin(builddir, srcdir)) return;
  const sources = `${withSlashes(relative(builddir, srcdir))}/`;
  for (const [name, step] of graph.outputs) {
    if (!name.startsWith(sources) && !sources.startsWith(`${name}/`)) continue;
    if (step.outputs[0] instanceof Target) continue;
    const message = `"${name}" would be written over the source folder, which is inside the build folder`;
    throw new BuildError(`${message}; rename it, or choose another build folder`, { at: step.site });
  }
}

/** Ninja deletes a depfile once it has read it. */
function checkDepfiles(graph: Graph): void {
  const seen = new Set<string>();
  for (const step of graph.steps) {
    const name = step.kind === "command" ? step.depfile?.suffix : undefined;
    if (name === undefined) continue;
    if (graph.outputs.has(name) || seen.has(name)) {
      const clash = seen.has(name) ? "the depfile of two steps" : "both a depfile and an output";
      throw new BuildError(`"${name}" cannot be ${clash}; give one of them another name`, { at: step.site });
    }
    seen.add(name);
  }
}

export function finishGraph(graph: Graph, layout: Layout): void {
  mergeProjects(graph);
  resolveLooseNames(graph, layout);
  checkCycles(graph);
  checkFolders(graph);
  checkSourcesAreSafe(graph, layout);
  checkDepfiles(graph);
}
