// Asking pkg-config about a package.
import path from "node:path";
import { Package } from "../../core/binaries.ts";
import { type Option, raw } from "../../core/options.ts";
import { absolutePath } from "../../core/path.ts";
import { probe } from "../../core/process.ts";
import { splitSh } from "../../core/shell.ts";
import type { PackageRequest } from "../../core/toolchain.ts";
import { Version } from "../../core/version.ts";
import type { PlatformMachine } from "../machine.ts";
import { libraryOptions } from "./libraries.ts";

function compileOptions(words: readonly string[], system: boolean): Option[] {
  const folders = words.filter((word) => /^-I./.test(word));
  const others = words.filter((word) => !folders.includes(word));
  const includes = folders.map((word): Option => ({
    kind: "include_dir",
    path: absolutePath(path.resolve(word.slice(2))),
    system,
  }));
  return others.length > 0 ? [...includes, raw(...others)] : includes;
}

/** The package, or the reason why pkg-config does not have it. */
export function askPkgConfig(
  machine: PlatformMachine,
  request: PackageRequest,
  modules: readonly string[],
): Package | string {
  const program = machine.program("pkg-config", "PKG_CONFIG", [["pkg-config"], ["pkgconf"]]);
  if (!program.found) return `${program.command[0]} is not installed`;
  const ask = (...flags: string[]): ReturnType<typeof probe> =>
    probe([...program.use(), ...flags, "--", ...modules], { variables: machine.variables });

  const version = ask("--modversion");
  if (version.status !== 0) return `pkg-config has no ${modules.join(" and ")}`;
  const isStatic = request.kind === "static" ? ["--static"] : [];
  const [cflags, libs] = [ask("--cflags", ...isStatic), ask("--libs", ...isStatic)];
  if (cflags.status !== 0 || libs.status !== 0) return `pkg-config failed: ${(cflags.stderr || libs.stderr).trim()}`;

  const builder = machine.codeBuilder(request.lang);
  const words = splitSh(libs.stdout);
  const folders = [
    ...words.filter((word) => /^-L./.test(word)).map((word) => path.resolve(word.slice(2))),
    ...builder.libraryFolders(),
  ];
  const linkOptions: Option[] = [];
  for (const word of words) {
    const found = /^-l[^:]/.test(word) ? libraryOptions(builder, word.slice(2), request.kind, folders) : [raw(word)];
    if (!found && request.kind !== "any")
      return `pkg-config names ${word}, of which there is no ${request.kind} library`;
    linkOptions.push(...(found ?? [raw(word)]));
  }
  return new Package(request.name, new Version(version.stdout.split("\n")[0].trim()), {
    usage: { options: compileOptions(splitSh(cflags.stdout), request.system), deps: [] },
    linkOptions,
    pkgConfig: { modules, specifier: request.specifier },
  });
}
