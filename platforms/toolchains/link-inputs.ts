// What goes into a link or an archive, whichever native toolchain makes it.
import { BuildError } from "../../core/diagnostics/errors.ts";
import { type BuildFile, ObjectFile } from "../../core/model/files.ts";
import type { Binary } from "../../core/model/binaries.ts";
import type { Path } from "../../core/model/path.ts";
import { type Option, rawWords } from "../../core/model/options.ts";
import type { LinkStep } from "../../core/graph/steps.ts";
import type { Lowering } from "./lowering.ts";

/** Refuses to link build-machine code with target code. The mistake goes unnoticed until the first cross build. */
function checkOneMachine(step: LinkStep, files: readonly BuildFile[]): void {
  const stranger = files.find(({ creator }) => creator && "native" in creator && creator.native !== step.native);
  if (!stranger) return;
  const [native, target] = (step.native ? [step.binary, stranger] : [stranger, step.binary]).map(
    ({ path }) => path.suffix,
  );
  throw new BuildError(
    `"${native}" is built for the build machine and "${target}" for the target, so they cannot be linked together; ` +
      `give both the same "native", or build the code once for each`,
    { at: step.site },
  );
}

/** The objects to link. Compiled resources are left out, except on Windows. */
export function objectsOf(step: LinkStep, lowering: Lowering): readonly BuildFile[] {
  if (lowering.toolchains.target.isCross) {
    const libraries = step.mode === "static_library" ? [] : lowering.links.closure(step).libraries;
    checkOneMachine(step, [...step.inputs, ...libraries, ...(step.host ? [step.host] : [])]);
  }
  if (step.binary.format === "coff") return step.inputs;
  return step.inputs.filter((file) => !(file instanceof ObjectFile && file.lang === "rc"));
}

/** The paths of `objectsOf`. */
export function objectPaths(step: LinkStep, lowering: Lowering): readonly string[] {
  if (step.listed && !lowering.toolchains.target.isCross) return step.listed.suffixes();
  return lowering.paths(objectsOf(step, lowering));
}

/** The import library of a plugin's host. For a host that exists already, it is NAME.lib beside the program. */
export function hostImportLibrary(host: Binary, extension: ".a" | ".lib"): Path {
  return host.creator ? host.path.addext(extension) : host.path.stripext(".lib");
}

/** For the linkers that have no scripts. Ignoring one would give another layout than the one that was meant. */
export function refuseLinkerScript({ linkerScript, binary, site }: LinkStep): void {
  if (!linkerScript) return;
  const message = `"${binary.path.suffix}" has a "linker_script", but this target's linker reads none`;
  throw new BuildError(`${message}; give it only where the linker is GNU's or like it`, { at: site });
}

/** The archiver flags from `global_link_options` and `static_link_options`. */
export function archiverFlags(step: LinkStep, lowering: Lowering): string[] {
  return rawWords([...lowering.globalLinkOptions(step, "static"), ...step.archiveOptions]).map((word) =>
    lowering.flag(word),
  );
}

/** Whether `opts.gui` asks for a program that starts at `main`, and nothing names another start. */
export function guiStartsAtMain(options: readonly Option[]): boolean {
  return (
    options.some((option) => option.kind === "gui" && option.main) &&
    !options.some(({ kind }) => kind === "entry_point")
  );
}

/** The two numbers of a library's version that a DLL's header has room for. */
export function imageVersion({ version }: LinkStep): [major: string, minor: string] | undefined {
  const [, major, minor = "0"] = /^(\d+)(?:\.(\d+))?/.exec(version ?? "") ?? [];
  return major !== undefined && +major < 65536 && +minor < 65536 ? [String(+major), String(+minor)] : undefined;
}
