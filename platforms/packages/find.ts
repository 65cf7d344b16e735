// The order in which a package is looked for.
import { Package } from "../../core/binaries.ts";
import { PackageResolutionError, PackageVersionError } from "../../core/errors.ts";
import type { PackageRequest } from "../../core/toolchain.ts";
import type { PlatformMachine } from "../machine.ts";
import { libraryOptions } from "./libraries.ts";
import { askPkgConfig } from "./pkg-config.ts";

/** Packages whose library has another name. */
const LIBRARY_NAMES: Readonly<Record<string, string>> = { zlib: "z", gl: "GL", glu: "GLU" };

function pkgConfigModules({ name, submodules }: PackageRequest): string[] {
  return submodules.length === 0
    ? [name]
    : submodules.map((sub) => (/^Qt\d$/.test(name) ? name + sub : `${name}_${sub}`));
}

/** The package, or where it was not. */
function searchLibraries(machine: PlatformMachine, request: PackageRequest): Package | string {
  const builder = machine.codeBuilder(request.lang);
  const names =
    request.submodules.length === 0 ? [LIBRARY_NAMES[request.name] ?? request.name] : pkgConfigModules(request);
  const folders = builder.libraryFolders();
  const found = names.map((name) => libraryOptions(builder, name, request.kind, folders));
  const missing = names[found.indexOf(undefined)];
  if (missing === undefined)
    return new Package(request.name, null, { linkOptions: found.flatMap((options) => options!) });
  const files = builder.libraryNames(missing);
  const wanted = request.kind === "any" ? [...files.shared, ...files.static] : files[request.kind];
  return `no ${wanted.join(" or ")} in ${folders.join(", ")}`;
}

export function findPackage(machine: PlatformMachine, request: PackageRequest): Package {
  const { name, specifier } = request;
  if (name === "pthread") {
    return new Package(name, null, {
      usage: { options: [{ kind: "pthread" }], deps: [] },
      linkOptions: [{ kind: "pthread" }],
    });
  }
  const misses: string[] = [];
  for (const look of [
    () => askPkgConfig(machine, request, pkgConfigModules(request)),
    () => searchLibraries(machine, request),
  ]) {
    const result = look();
    if (typeof result === "string") {
      misses.push(result);
    } else if (specifier !== undefined && result.version && !result.version.satisfies(specifier)) {
      throw new PackageVersionError(
        `the package "${name}" has version ${result.version}, which does not fit ${specifier}`,
      );
    } else {
      return result;
    }
  }
  throw new PackageResolutionError(
    `the package "${name}" was not found:${misses.map((miss) => `\n  - ${miss}`).join("")}`,
  );
}
