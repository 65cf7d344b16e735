import type { SourceList } from "../model/file-lists.ts";
import { type BuildFile, HeaderFile } from "../model/files.ts";
import type { Mention } from "./missing-files.ts";
import { OutputIndex } from "./output-index.ts";
import type { PackageLookup } from "../model/package.ts";
import type { Path } from "../model/path.ts";
import { currentScript } from "../context/script.ts";
import { BuildError } from "../diagnostics/errors.ts";
import { Site } from "../diagnostics/site.ts";
import type { Project } from "./project.ts";
import type { Step } from "./steps.ts";

export type { LinkFamily, LinkKind } from "./project.ts";

/** Far above any real project, and reached well before Node runs out of memory. */
const MOST_STEPS = 500_000;
const MOST_FILES = 5_000_000;

type Unplaced<S> = S extends Step ? Omit<S, "site" | "project"> & { readonly site?: Site } : never;

/** All that the scripts asked for. Steps are in the order of their calls. */
export class Graph {
  steps: Step[] = [];
  readonly outputs = new OutputIndex();
  /** The top project, then each subproject. */
  readonly projects: Project[];
  /** What `all` builds besides installed files, and what every test needs. Set once every script has run. */
  defaults: readonly BuildFile[] = [];
  testDeps: BuildFile[] = [];
  /** What goes into the source archive besides the scripts. A folder goes in whole. There may be repeats. */
  readonly distributed: (Path | SourceList)[] = [];
  /** What was named with `dist: false`, which the source archive must not pick up by itself. */
  readonly withheld: Path[] = [];
  /** Dependencies that were given as text. Each is a source file if that exists, and else the first of `targets` that does. */
  readonly looseNames: { readonly file: BuildFile; readonly targets: readonly string[] }[] = [];

  /** Paths that did not exist when a script named them. */
  readonly absent: Mention[] = [];

  private fileCount = 0;
  /** Each call of `find_package`, in order. */
  readonly lookups: PackageLookup[] = [];

  private readonly claimedFolders = new Set<string>();

  /** `project` is the top one. A builtin wants `script.project`, and a step has its own. */
  constructor(readonly project: Project) {
    this.projects = [project];
  }

  add<S extends Unplaced<Step>>(fields: S): S & Pick<Step, "site" | "project"> {
    const { project, buildFolder } = currentScript();
    const step = Object.assign(fields, { site: fields.site ?? new Site(), project }) as S & Step;
    this.insert(step);
    if (!step.listed) for (const output of step.outputs) if (output instanceof HeaderFile) output.home = buildFolder;
    return step;
  }

  /** Adds a step that no running script asked for. */
  insert(step: Step): void {
    const makesList = step.listed?.creator === step;
    const inputCount = (step.listed?.sources.names ?? step.inputs).length;
    this.fileCount += inputCount + (makesList ? inputCount : step.outputs.length);
    if (this.steps.length >= MOST_STEPS || this.fileCount > MOST_FILES) {
      const limit = this.fileCount > MOST_FILES ? "5,000,000 inputs and outputs" : "500,000 steps";
      throw new BuildError(`a build can have at most ${limit}; does a loop in the script never end?`);
    }
    this.outputs.add(step);
    if (!makesList) for (const output of step.outputs) output.creator = step;
    this.steps.push(step);
  }

  /** Reserves a folder for one target's objects. False if another has it. */
  claimFolder(name: string): boolean {
    return this.claimedFolders.size < this.claimedFolders.add(name).size;
  }

  /** The step that makes `file`, also when the script named the file by its path. */
  creatorOf(file: BuildFile): Step | undefined {
    return file.creator ?? (file.path.root === "builddir" ? this.outputs.get(file.path.suffix) : undefined);
  }
}
