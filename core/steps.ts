// A Step says what is wanted, without naming a tool. Builtins make them, and platforms lower them into Actions.
import type { Binary, Library, Needs } from "./binaries.ts";
import type { BuildFile, PrecompiledHeader } from "./files.ts";
import type { Language } from "./languages.ts";
import type { Option } from "./options.ts";
import type { Path } from "./path.ts";
import type { PkgConfigStep } from "./pkg-config-step.ts";
import type { Site } from "./site.ts";
import type { TestStep } from "./test-steps.ts";
import type { UserCommand, Word } from "./words.ts";

export interface StepBase {
  /** The call that added it. */
  readonly site: Site;
  readonly inputs: readonly BuildFile[];
  readonly outputs: readonly BuildFile[];
  /** Whatever else must be up to date first. A change to one of them runs the step again. */
  readonly deps: readonly BuildFile[];
  readonly description?: string;
}

/** A step that uses a toolchain. */
interface ToolStep extends StepBase {
  readonly lang: Language;
  /** Whether it builds for the machine that builds, rather than for the target. */
  readonly native: boolean;
}

/** Compiles each input to the output at the same index, all with the same options. For the JVM there is one output. */
export interface CompileStep extends ToolStep {
  readonly kind: "compile";
  readonly options: readonly Option[];
  readonly pch?: PrecompiledHeader;
  /**
   * Set when each input that is a source lies below `from`, and its output has the same place below `to`, which is a
   * `.int` folder that the target has to itself.
   */
  readonly mirror?: { readonly from: Path; readonly to: Path };
  /** For languages that read libraries while compiling. */
  readonly needs: Needs;
}

/** Compiles one header. Any output after the first is an object that must be linked with the header's users. */
export interface PrecompileStep extends ToolStep {
  readonly kind: "precompile";
  readonly options: readonly Option[];
  readonly pchSource?: BuildFile;
}

export type LinkMode = "executable" | "shared_library" | "static_library";

/** Links or archives its inputs into `binary`. The outputs are all the files that this makes. */
export interface LinkStep extends ToolStep {
  readonly kind: "link";
  readonly mode: LinkMode;
  /** The name that the script gave, without folder, prefix or extension. */
  readonly name: string;
  readonly binary: Binary;
  readonly needs: Needs;
  readonly archiveOptions: readonly Option[];
  readonly moduleDefs?: BuildFile;
  readonly version?: string;
  readonly soversion?: string;
}

/** Runs a source generator, such as yacc or moc, on one input. */
export interface GenerateStep extends ToolStep {
  readonly kind: "generate";
  readonly options: readonly Option[];
}

export interface CopyStep extends StepBase {
  readonly kind: "copy";
  readonly mode: "copy" | "symlink" | "hardlink" | "gzip";
}

/** Runs a script's own commands. Its output is a `Target` when it makes no file. */
export interface CommandStep extends StepBase {
  readonly kind: "command";
  readonly commands: readonly UserCommand[];
  readonly environment: Readonly<Record<string, Word>>;
  readonly alwaysOutdated: boolean;
  readonly depfile?: Path;
  /** Whether standard output becomes the first output. */
  readonly capture?: boolean;
}

/** Writes text that is known while configuring. */
export interface WriteStep extends StepBase {
  readonly kind: "write";
  readonly contents: string;
  readonly executable?: boolean;
}

export interface AliasStep extends StepBase {
  readonly kind: "alias";
}

/** Installs each input at the destination with the same index. */
export interface InstallStep extends StepBase {
  readonly kind: "install";
  readonly destinations: readonly Path[];
  /** The libraries as the script passed them, those without a file included. */
  readonly libraries?: readonly Library[];
}

/** Writes the files through which CMake finds `libs` once they are installed. */
export interface CmakePackageStep extends StepBase {
  readonly kind: "cmake-package";
  readonly name: string;
  readonly version: string | null;
  readonly libs: readonly Library[];
}

export type Step =
  | AliasStep
  | CmakePackageStep
  | CommandStep
  | CompileStep
  | CopyStep
  | GenerateStep
  | InstallStep
  | LinkStep
  | PkgConfigStep
  | PrecompileStep
  | TestStep
  | WriteStep;
