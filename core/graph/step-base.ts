import type { Site } from "../diagnostics/site.ts";
import type { ObjectList } from "../model/file-lists.ts";
import type { BuildFile } from "../model/files.ts";
import type { Language } from "../model/languages.ts";
import type { Project } from "./project.ts";

export interface StepBase {
  /** The call that added it. */
  readonly site: Site;
  /** The project whose script made that call. */
  readonly project: Project;
  readonly inputs: readonly BuildFile[];
  readonly outputs: readonly BuildFile[];
  /** Whatever else must be up to date first. A change to one of them runs the step again. */
  readonly deps: readonly BuildFile[];
  readonly description?: string;
  /** The outputs of a compile, or the inputs of a link, if they form a list. Unlike those, it is cheap to read. */
  readonly listed?: ObjectList;
}

/** A step that uses a toolchain. */
export interface ToolStep extends StepBase {
  readonly lang: Language;
  /** Whether it builds for the machine that builds, rather than for the target. */
  readonly native: boolean;
}
