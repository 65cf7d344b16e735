// Installs the shared libraries of those source dependencies that have no install step of their own.
import { SharedLibrary } from "../../core/binaries.ts";
import { absolutePath } from "../../core/path.ts";
import { linkStepOf } from "../link-plan.ts";
import type { Lowering } from "../lowering.ts";
import { declaredPackages, sourceDependencyAt } from "./declared.ts";
import type { LoaderOption } from "./libraries.ts";

/** Call it once all of the project's own binaries have been added. */
export function installDependencyLibraries({ env, installs, links }: Lowering): void {
  if (!Object.values(declaredPackages(env).linkages).some(({ source }) => source?.install === "libraries")) return;
  const added = new Set<string>();
  for (const step of installs.files().flatMap((file) => linkStepOf(file) ?? [])) {
    for (const option of links.closure(step).packages.flatMap(({ contents }) => contents.linkOptions ?? [])) {
      const { loads } = option as LoaderOption;
      if (loads === undefined || added.has(loads) || sourceDependencyAt(env, loads)?.install !== "libraries") continue;
      added.add(loads);
      installs.add(new SharedLibrary(absolutePath(loads), step.binary.format, step.lang), step.site, undefined, false);
    }
  }
}
