// Windows programs have no search path of their own, so whatever runs one must say where its DLLs are.
import fs from "node:fs";
import path from "node:path";
import { SharedLibrary } from "../core/binaries.ts";
import { statOrNull } from "../core/disk.ts";
import type { BuildFile } from "../core/files.ts";
import { WINDOWS_HOST } from "../core/host.ts";
import { withSlashes } from "../core/layout.ts";
import { Path } from "../core/path.ts";
import type { LinkStep } from "../core/steps.ts";
import { linkStepOf } from "./link-plan.ts";
import type { Lowering } from "./lowering.ts";

/** The file that `file` is a copy of, or else itself. */
export function originalOf(file: BuildFile): BuildFile {
  while (file.creator?.kind === "copy") file = file.creator.inputs[0];
  return file;
}

export class Dlls {
  private readonly holdsDlls = new Map<string, boolean>();
  private readonly foreign = new Map<LinkStep, readonly string[]>();

  constructor(private readonly lowering: Lowering) {}

  /** The folders of the DLLs that `files` are or load, named from the build folder. Empty on other platforms. */
  folders(files: readonly BuildFile[]): string[] {
    const { links } = this.lowering;
    const stepsOf = (some: readonly BuildFile[]): LinkStep[] =>
      some
        .flatMap((file) => linkStepOf(originalOf(file)) ?? [])
        .filter(({ mode, binary }) => mode !== "static_library" && binary.format === "coff");
    const all = [...files, ...stepsOf(files).flatMap((step) => links.runtimeLibraries(step))];
    const own = all.filter((file) => file instanceof SharedLibrary && file.format === "coff");
    return [
      ...new Set([
        ...own.map((file) => this.lowering.path(file.path.parent())),
        ...stepsOf(all).flatMap((step) => this.foreignFolders(step)),
      ]),
    ];
  }

  /** Those of `opts.rpath_dir`, of packages, and of the compiler's own runtime. */
  private foreignFolders(step: LinkStep): readonly string[] {
    let folders = this.foreign.get(step);
    if (folders) return folders;
    const { lowering } = this;
    const { optionLists, packages } = lowering.links.closure(step);
    const options = [...optionLists.flat(), ...packages.flatMap(({ contents }) => contents.linkOptions ?? [])];
    const builder = lowering.machine(step).codeBuilder(step.lang);
    const linkedFrom = options.flatMap((option) =>
      option.kind === "lib" && option.library instanceof Path
        ? path.dirname(lowering.env.layout.absolute(option.library))
        : [],
    );
    const candidates = [
      ...[...linkedFrom, ...builder.libraryFolders()].flatMap((folder) => [folder, path.join(folder, "..", "bin")]),
      ...(WINDOWS_HOST && builder.flavor === "cc" ? [path.dirname(builder.program.unwrapped().command[0])] : []),
    ];
    folders = [
      ...options.flatMap((option) => (option.kind === "rpath_dir" ? lowering.path(option.path) : [])),
      ...candidates.filter((folder) => this.hasDlls(folder)).map(withSlashes),
    ];
    this.foreign.set(step, folders);
    return folders;
  }

  private hasDlls(folder: string): boolean {
    if (!this.holdsDlls.has(folder)) {
      const names = statOrNull(folder)?.isDirectory() ? fs.readdirSync(folder) : [];
      this.holdsDlls.set(
        folder,
        names.some((name) => /\.dll$/i.test(name)),
      );
    }
    return this.holdsDlls.get(folder)!;
  }
}
