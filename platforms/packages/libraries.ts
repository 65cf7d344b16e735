// Finding a library's file, so that it is linked by path.
import path from "node:path";
import { statOrNull } from "../../core/disk.ts";
import type { Option } from "../../core/options.ts";
import { absolutePath } from "../../core/path.ts";
import type { PackageRequest } from "../../core/toolchain.ts";
import type { CodeBuilder } from "../builder.ts";

/** Parts of the C and C++ runtimes. Only the driver knows which of their files suits a link. */
const RUNTIME_LIBRARIES = /^(c|m|dl|rt|pthread|util|gcc|gcc_s|atomic|stdc\+\+|c\+\+)$/;

const SYSTEM_FOLDER = /^(\/usr)?\/lib(32|64)?(\/[^/]+-[^/]+-[^/]+|\/gcc\/.*)?$/;

/** The options that link the library `name`, from the first of `folders` that has it. */
export function libraryOptions(
  builder: CodeBuilder,
  name: string,
  kind: PackageRequest["kind"],
  folders: readonly string[],
): Option[] | undefined {
  if (RUNTIME_LIBRARIES.test(name)) return [{ kind: "lib", library: name }];
  const names = builder.libraryNames(name);
  const wanted = kind === "any" ? [...names.shared, ...names.static] : names[kind];
  for (const folder of folders) {
    const found = wanted.find((file) => statOrNull(path.join(folder, file))?.isFile());
    if (found === undefined) continue;
    const library: Option = { kind: "lib", library: absolutePath(path.join(folder, found)) };
    const needsRpath = names.shared.includes(found) && !SYSTEM_FOLDER.test(folder);
    return needsRpath ? [library, { kind: "rpath_dir", path: absolutePath(folder) }] : [library];
  }
  return undefined;
}
