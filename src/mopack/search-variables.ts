// Lets a dependency's own build system find the packages that were resolved before it.
import path from "node:path";
import { writeIfChanged } from "../../core/disk.ts";
import { searchPath, type Variables } from "../../core/host.ts";
import { type DeclaredPackages, INHERITED_PACKAGES_VARIABLE, type Linkage, type LinkSpec } from "../../core/linkage.ts";
import { serializeSaved } from "../../core/saved.ts";
import type { Workspace } from "./workspace.ts";

function specsOf({ base, submodules }: Linkage): LinkSpec[] {
  return [base, ...Object.values(submodules?.named ?? {}).filter((spec) => spec !== null)];
}

/** The variables to add to `variables` for the build in `workspace`. */
export function searchVariables(workspace: Workspace, packages: DeclaredPackages, variables: Variables): Variables {
  const file = workspace.privatePath("inherited.json");
  writeIfChanged(file, serializeSaved(packages), 0o600);
  const linkages = Object.values(packages.linkages);
  const specs = linkages.flatMap(specsOf);
  const folders = {
    PKG_CONFIG_PATH: linkages.flatMap((linkage) => linkage.pkgConfigPath ?? []),
    CMAKE_INCLUDE_PATH: specs.flatMap((spec) => spec.includePath ?? []),
    CMAKE_LIBRARY_PATH: specs.flatMap((spec) => spec.libraryPath ?? []),
  };
  const extended = Object.entries(folders)
    .filter(([, added]) => added.length > 0)
    .map(([name, added]) => [name, [...new Set([...added, ...searchPath(variables, name)])].join(path.delimiter)]);
  return { ...Object.fromEntries(extended), [INHERITED_PACKAGES_VARIABLE]: file };
}
