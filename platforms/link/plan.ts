// What each link takes in, whichever toolchain spells it.
import { SharedLibrary, StaticLibrary } from "../../core/model/binaries.ts";
import type { BuildFile } from "../../core/model/files.ts";
import { type Language, LANGUAGES } from "../../core/model/languages.ts";
import { linkClosure, type LinkClosure } from "../../core/model/link-closure.ts";
import { type Option, rawWords } from "../../core/model/options.ts";
import { packageLinkOptions, type PackageOption } from "../../core/model/package.ts";
import { Path } from "../../core/model/path.ts";
import type { Platform } from "../../core/model/platform.ts";
import type { CompileStep, LinkStep, PrecompileStep } from "../../core/graph/steps.ts";
import { filesIn, SafeString } from "../../core/model/words.ts";
import { isWithin } from "../../core/system/disk.ts";
import type { EmitContext } from "../emit/context.ts";
import type { ExternalTool } from "../tools/external-tool.ts";
import { interfaceFile, SHARED_FILE, symbolFile } from "./interfaces.ts";
import { type LinkerFlag, linkerFlags } from "./linker-flags.ts";
import { filesWritten } from "./linker-files.ts";
import { LinkedObjects } from "./objects.ts";
import { flatMap } from "../../core/system/lists.ts";

/** What planning needs to know of the compiler that drives a link. */
export interface LinkDriver {
  readonly flavor: string;
  readonly program: ExternalTool;
  libraryFolders(): readonly string[];
}

export interface LinkContext extends EmitContext {
  machine(step: LinkStep): {
    readonly platform: Platform;
    readonly isCross: boolean;
    words(variable: string): readonly string[];
    codeBuilder(lang: Language): LinkDriver;
  };
}

/** The closure, with the project's global options as the first of `optionLists`. */
export interface LinkInputs extends LinkClosure {
  /** The flags and libraries of the packages, in order. */
  readonly packageOptions: readonly Option[];
  /** Those of `optionLists`, then those of the packages. */
  readonly options: readonly PackageOption[];
  readonly shared: readonly SharedLibrary[];
}

export interface LinkPlan extends LinkInputs {
  /** Options of compiles that the link must repeat, such as `sanitize`. */
  readonly inherited: readonly Option[];
  readonly langs: readonly Language[];
  /** The files to wait for, besides the objects. */
  readonly prerequisites: readonly string[];
  /** The shared libraries that must exist, but for which a smaller file stands among `prerequisites`. */
  readonly orderOnly: readonly string[];
}

function filesNamedBy(option: Option): readonly (BuildFile | Path)[] {
  if (option.kind === "lib")
    return option.library instanceof Path && option.library.root !== "absolute" ? [option.library] : [];
  return option.kind === "raw"
    ? filesIn(option.words.filter((word) => word instanceof SafeString)).filter(({ path }) => !path.directory)
    : [];
}

export function linkStepOf(file: BuildFile): LinkStep | undefined {
  return file.creator?.kind === "link" ? file.creator : undefined;
}

export class Links {
  readonly objects: LinkedObjects;
  private readonly closures = new Map<LinkStep, LinkInputs>();
  private readonly claimed = new Set<string>();
  private hosts: Set<BuildFile> | undefined;
  private indirect: Set<BuildFile> | undefined;

  constructor(readonly context: LinkContext) {
    this.objects = new LinkedObjects(context, (step) =>
      this.closure(step).libraries.flatMap(
        (library) => (library instanceof StaticLibrary && linkStepOf(library)) || [],
      ),
    );
  }

  closure(step: LinkStep): LinkInputs {
    let closure = this.closures.get(step);
    if (closure) return closure;
    const global = this.context.globalLinkOptions(step, "dynamic");
    const given = [...global, ...step.needs.linkOptions];
    const isAsked = given.some(({ kind }) => kind === "static");
    const isStatic =
      isAsked ||
      (step.mode === "executable" && this.wordsGiven(step, given).some((word) => /^--?static(-pie)?$/.test(word)));
    // On Windows, the plain flag is the way to get a static runtime, and DLLs can still be used with it.
    const {
      libraries,
      whole,
      group,
      packages,
      optionLists: own,
    } = linkClosure(step.needs, step.binary.format === "coff" ? isAsked : isStatic);
    const packageOptions = packages.length > 0 ? packageLinkOptions(packages, isStatic) : [];
    const options = own.length > 0 ? [...global, ...own.flat(), ...packageOptions] : [...global, ...packageOptions];
    const shared = libraries.filter((library) => library.kind === "shared_library");
    closure = { libraries, whole, group, packages, optionLists: [global, ...own], packageOptions, options, shared };
    this.closures.set(step, closure);
    return closure;
  }

  /** The flags that the user's variables, the scripts and the packages give to `step` in the linker's own words. */
  flagsGiven(step: LinkStep): LinkerFlag[] {
    return linkerFlags(this.wordsGiven(step, this.closure(step).options));
  }

  plan(step: LinkStep): LinkPlan {
    const closure = this.closure(step);
    const own = this.objects.traitsOf(step);
    const inherited = new Set(own.inherited);
    const langs = new Set(own.langs);
    closure.libraries.forEach((library) => {
      if (library.kind !== "static_library") return;
      const creator = linkStepOf(library);
      const traits = creator && this.objects.traitsOf(creator);
      traits?.inherited.forEach((option) => inherited.add(option));
      (traits ?? library.requirements).langs.forEach((lang) => langs.add(lang));
    });
    const { libraries, whole, group, packages, optionLists, packageOptions, options, shared } = closure;
    const scripts = [step.versionScript, step.linkerScript].filter((file) => file !== undefined);
    return {
      libraries,
      whole,
      group,
      packages,
      optionLists,
      packageOptions,
      options,
      shared,
      inherited: [...inherited],
      langs: [...langs],
      prerequisites: [
        ...libraries.map((library) => this.prerequisiteFor(library)),
        ...this.context.paths([...scripts, ...step.deps]),
        ...this.filesNamed(options),
      ],
      orderOnly: this.context.paths(shared.filter((library) => symbolFile(library) !== undefined)),
    };
  }

  /**
   * The sizes and times of the existing libraries that `step` links. A package manager gives an upgraded file an old time,
   * which a build tool would overlook; with these in its rule's identity, the link runs again all the same.
   */
  fingerprints(step: LinkStep): string {
    const { inputs, layout } = this.context.env;
    const { shared, options } = this.closure(step);
    if (shared.length + options.length === 0) return "";
    const named = options.flatMap((option) =>
      option.kind === "lib" && option.library instanceof Path && option.library.root === "absolute"
        ? option.library
        : [],
    );
    // How an existing shared library is linked also depends on its soname, which configure reads.
    const files = [...shared.map((library) => library.path), ...named].map((file) => layout.absolute(file));
    return files.map((file) => (isWithin(layout.builddir, file) ? "" : ` ${inputs.add("file", file)}`)).join("");
  }

  /** Those of the prerequisites of `step` that stand for shared libraries. */
  sharedInterfaces(step: LinkStep): string[] {
    const { shared, options } = this.closure(step);
    const named = this.filesNamed(options).filter((name) => SHARED_FILE.test(name));
    return [...shared.map((library) => this.prerequisiteFor(library)), ...named];
  }

  /** Whether `step` links a program whose symbols a plugin uses. */
  isHost(step: LinkStep): boolean {
    this.hosts ??= new Set(this.context.graph.steps.flatMap((each) => (each.kind === "link" && each.host) || []));
    return this.hosts.has(step.binary);
  }

  /** Whether `step` links a shared library that another one uses. */
  isIndirect(step: LinkStep): boolean {
    this.indirect ??= new Set(
      this.context.graph.steps.flatMap((each) =>
        each.kind === "link" && each.mode === "shared_library" ? this.directlyLoaded(each) : [],
      ),
    );
    return this.indirect.has(step.binary);
  }

  /** The further outputs that `flags` give the link of `output`. Links that share flags may name one file: the first owns it. */
  claimOutputs(flags: readonly LinkerFlag[], output: string): string[] {
    return filesWritten(flags, output, this.context).filter(
      (file) => !this.context.graph.outputs.has(file) && this.claimed.size < this.claimed.add(file).size,
    );
  }

  /** Whether what `step` compiles ends up in a shared library. */
  needsPic(step: CompileStep | PrecompileStep): boolean {
    return this.objects.needsPic(step);
  }

  /** The shared libraries that `step`'s binary loads, directly or not. */
  runtimeLibraries(step: LinkStep): SharedLibrary[] {
    const found = new Set<SharedLibrary>(this.directlyLoaded(step));
    for (const library of found) {
      const creator = linkStepOf(library);
      for (const next of creator ? this.directlyLoaded(creator) : []) found.add(next);
    }
    return [...found];
  }

  /**
   * The shared libraries that the programs and libraries among `files` load, seen through copies and aliases. A program
   * is not linked again for each change to those, so whatever runs it must depend on them too.
   */
  loadedBy(files: readonly BuildFile[]): SharedLibrary[] {
    const all = new Set(files);
    const loaded = new Set<SharedLibrary>();
    for (const file of all) {
      const step = this.context.graph.creatorOf(file);
      if (step?.kind === "copy" || step?.kind === "alias") for (const input of step.inputs) all.add(input);
      if (step?.kind !== "link" || step.mode === "static_library") continue;
      for (const library of this.runtimeLibraries(step)) loaded.add(library);
    }
    return [...loaded];
  }

  directlyLoaded(step: LinkStep): readonly SharedLibrary[] {
    return this.closure(step).shared;
  }

  private filesNamed(options: readonly Option[]): string[] {
    return flatMap(options, filesNamedBy).map((file) => this.context.path(file instanceof Path ? file : file.path));
  }

  private prerequisiteFor(library: StaticLibrary | SharedLibrary): string {
    return (library instanceof SharedLibrary && interfaceFile(library)) || this.context.path(library.path);
  }

  private wordsGiven(step: LinkStep, options: readonly Option[]): string[] {
    const machine = this.context.machine(step);
    return [
      ...machine.words(LANGUAGES[step.lang].flags!),
      ...machine.words("LDFLAGS"),
      ...rawWords(options).map((word) => this.context.flag(word)),
      ...machine.words("LDLIBS"),
    ];
  }
}
