// Linking through a GCC-like driver, and archiving with `ar`.
import { type Argument, asArgument, INPUTS, OUTPUT } from "../../../core/graph/actions.ts";
import { SharedLibrary, type StaticLibrary } from "../../../core/model/binaries.ts";
import { type Language, LANGUAGES } from "../../../core/model/languages.ts";
import { type Option, rawWords } from "../../../core/model/options.ts";
import type { Path } from "../../../core/model/path.ts";
import type { LinkStep } from "../../../core/graph/steps.ts";
import { searchPath } from "../../../core/system/host.ts";
import { concat, flatMap } from "../../../core/system/lists.ts";
import { emitSymlink } from "../symlink.ts";
import { archiverFlags, guiStartsAtMain, objectPaths } from "../link-inputs.ts";
import { filesRead } from "../../link/linker-files.ts";
import { forbidsUndefined, type LinkerFlag, linkerFlags, withoutFlags } from "../../link/linker-flags.ts";
import { type LinkPlan, linkStepOf } from "../../link/plan.ts";
import type { Lowering } from "../lowering.ts";
import { prebuiltSoname } from "../../link/prebuilt.ts";
import type { CcBuilder } from "./builder.ts";
import { binaryFlags, hasGnuLinker, scriptFlags } from "./binary-flags.ts";
import { entryFlags, linkFlags, toLinker } from "./flags.ts";
import { ltoArchiver, ltoLinkFlags } from "./lto-link.ts";
import { searchFlags } from "./search-flags.ts";
import { lowerSymbolFile } from "./symbols.ts";
import { flagFilesIdentity } from "../../emit/flag-files.ts";

/** The libraries that a language needs when another language's driver links it. */
const RUNTIMES: Partial<Record<Language, string>> = {
  objc: "-lobjc",
  "objc++": "-lobjc",
  f77: "-lgfortran",
  f95: "-lgfortran",
};

/** A C driver links C++ only when `link_lang` says so, which is how a script does without the C++ runtime. */
function runtimeFlags({ langs }: LinkPlan, builder: CcBuilder): string[] {
  const lacksCxx = LANGUAGES[builder.lang].compiler === "FC" && langs.some((lang) => lang.endsWith("++"));
  const usesLibcxx = builder.object_format === "mach-o" || builder.machine.words("CXXFLAGS").includes("-stdlib=libc++");
  return [
    ...new Set(langs.flatMap((lang) => RUNTIMES[lang] ?? [])),
    ...(lacksCxx ? [usesLibcxx ? "-lc++" : "-lstdc++"] : []),
  ];
}

/** A flag that names a library, or the file of one. */
const LIBRARY = /^-(l|framework)$|^[^-].*\.(a|lib|dylib|so(\.[\d.]+)?)$/;

function namesLibrary(options: readonly Option[], lowering: Lowering): boolean {
  if (options.length === 0) return false;
  const words = rawWords(options).map((word) => lowering.flag(word));
  return options.some(({ kind }) => kind === "lib") || linkerFlags(words).some(({ name }) => LIBRARY.test(name));
}

/** An ELF library without a soname would be recorded under the path that it was linked by. */
function lacksSoname(library: SharedLibrary, lowering: Lowering): boolean {
  return library.format === "elf" && !linkStepOf(library) && prebuiltSoname(library, lowering.env.layout) === undefined;
}

function libraryArguments(
  library: StaticLibrary | SharedLibrary,
  plan: LinkPlan,
  builder: CcBuilder,
  lowering: Lowering,
): string[] {
  if (library instanceof SharedLibrary) {
    if (!lacksSoname(library, lowering))
      return [asArgument(lowering.path(library.names.importLibrary ?? library.path))];
    return [`-l:${library.path.basename()}`];
  }
  const file = asArgument(lowering.path(library.path));
  if (!plan.whole.has(library)) return [file];
  if (builder.hasMicrosoftLinker) return toLinker(`/WHOLEARCHIVE:${file}`);
  return builder.object_format === "mach-o"
    ? toLinker("-force_load", file)
    : ["-Wl,--whole-archive", file, "-Wl,--no-whole-archive"];
}

/** Apple's and Microsoft's linkers, and that of WebAssembly, search every archive again by themselves. */
function librariesOf(plan: LinkPlan, builder: CcBuilder, lowering: Lowering): string[] {
  const group = hasGnuLinker(builder) ? plan.group : undefined;
  return flatMap(plan.libraries, (library) => {
    const args = libraryArguments(library, plan, builder, lowering);
    if (library === group?.first) args.unshift("-Wl,--start-group");
    if (library === group?.last) args.push("-Wl,--end-group");
    return args;
  });
}

/** A Windows program's entry point or subsystem. Microsoft's linker infers a subsystem only from a standard entry point. */
function startFlags(options: readonly Option[], builder: CcBuilder): string[] {
  if (builder.object_format !== "coff") return [];
  if (guiStartsAtMain(options)) return entryFlags("mainCRTStartup", builder);
  const kinds = new Set(options.map(({ kind }) => kind));
  return builder.hasMicrosoftLinker && kinds.has("entry_point") && !kinds.has("gui")
    ? toLinker("/SUBSYSTEM:CONSOLE")
    : [];
}

/** Tells the flags that were written for all links, and that this one cannot take. */
function unsuitableFlags(
  step: LinkStep,
  plan: LinkPlan,
  builder: CcBuilder,
  defaults: readonly string[],
): (flag: LinkerFlag) => boolean {
  // Clang leaves a sanitizer's functions for the program to define.
  const isSanitized =
    plan.inherited.some(({ kind }) => kind === "sanitize") || defaults.some((flag) => flag.startsWith("-fsanitize="));
  const leavesUndefined =
    step.mode === "shared_module" || (step.mode === "shared_library" && builder.brand === "clang" && isSanitized);
  return (flag) =>
    (leavesUndefined && forbidsUndefined(flag)) ||
    (step.mode !== "executable" && /^-(no-|static-)?pie$/.test(flag.name)) ||
    // `Rpaths` joins these to its own.
    (step.binary.format === "mach-o" && flag.name === "-rpath");
}

export function lowerLink(step: LinkStep, builder: CcBuilder, lowering: Lowering): void {
  const plan = lowering.links.plan(step);
  const shared = step.binary instanceof SharedLibrary ? step.binary : undefined;
  const real = shared?.names.real ?? step.binary.path;
  const own = binaryFlags(step, builder, lowering);
  const inputs = objectPaths(step, lowering);
  // Options that name a library work only after the objects, and the others may work only before them.
  const before = plan.optionLists.filter((options) => !namesLibrary(options, lowering)).flat();
  const after = [
    ...plan.optionLists.filter((options) => namesLibrary(options, lowering)).flat(),
    ...plan.packageOptions,
  ];
  const search = searchFlags(step, lowering);
  const defaults = builder.linkDefaults();
  const isUnsuitable = unsuitableFlags(step, plan, builder, defaults);
  const suitable = (words: readonly string[]): string[] => withoutFlags(words, isUnsuitable);
  // The flags of the user and the script, in the three places where they go.
  const first = suitable(defaults);
  const middle = [
    ...suitable(linkFlags([...plan.inherited, ...before], builder, lowering)),
    ...scriptFlags(step, builder, lowering),
  ];
  const last = [
    ...suitable(linkFlags(after, builder, lowering)),
    ...runtimeFlags(plan, builder),
    ...suitable(builder.machine.words("LDLIBS")),
  ];
  const given = [...first, ...middle, ...last];
  const flags = linkerFlags(given);
  const environment = builder.machine.searchVariables("LIBRARY_PATH");
  const searched = searchPath(environment ?? {}, "LIBRARY_PATH").map((value) => ({ name: "-L", value }));
  const args = concat<Argument>(
    search.first,
    first,
    own.flags,
    ltoLinkFlags(step, defaults, builder, lowering),
    middle,
    step.mode === "executable" ? startFlags([...before, ...after], builder) : [],
    [INPUTS],
    search.preloads,
    librariesOf(plan, builder, lowering),
    own.libraries,
    last,
    search.last,
  );
  lowering.emit(step, {
    rule: {
      label: "LINK",
      description: step.description,
      commands: [concat(builder.program.unwrapped().command, lowering.fit(args, "gcc", inputs), ["-o", OUTPUT])],
      environment,
      identity: builder.program.identity() + lowering.links.fingerprints(step) + flagFilesIdentity(given, lowering),
      pool: "link",
      // Users depend on the import library.
      keepsUnchanged: own.outputs.length > 0,
    },
    inputs,
    outputs: [
      real.suffix,
      ...own.outputs,
      ...lowering.paths(step.binary.companions),
      ...lowering.links.claimOutputs(flags, real.suffix),
    ],
    implicit: [...new Set(concat(plan.prerequisites, own.prerequisites, filesRead([...flags, ...searched], lowering)))],
    orderOnly: [...plan.orderOnly, ...search.links],
  });

  if (!shared) return;
  const link = (from: Path, to: Path): void => {
    if (!from.equals(to)) emitSymlink(step, lowering, from, to);
  };
  link(shared.names.soname, real);
  link(shared.names.plain, shared.names.soname);
  lowerSymbolFile(step, shared, builder, lowering);
}

export function lowerArchive(step: LinkStep, builder: CcBuilder, lowering: Lowering): void {
  const { machine } = builder;
  const inputs = objectPaths(step, lowering);
  const output = step.binary.path.suffix;
  const given = machine.words("ARFLAGS");
  // D leaves out times and owners. Apple's ar has no such letter, reads a variable instead, and has no response files.
  const isApples = process.platform === "darwin" && builder.object_format === "mach-o";
  const flags = [...(given.length > 0 ? given : [isApples ? "crs" : "crsD"]), ...archiverFlags(step, lowering)];
  const command = [
    ...(ltoArchiver(builder) ?? builder.archiver).use(),
    ...flags,
    OUTPUT,
    ...(isApples ? [INPUTS] : lowering.fit([INPUTS], "gcc", inputs)),
  ];
  // ar adds to what is there. cmd.exe removes a file in much less time than it takes to start Node.
  const usesCmd = lowering.backend.shell === "cmd";
  const old = { quote: output.replaceAll("/", "\\") };
  lowering.emit(step, {
    rule: {
      label: "AR",
      description: step.description,
      commands: usesCmd ? [{ line: ["if exist ", old, " del /f /q ", old] }, command] : [command],
      environment: isApples ? { ZERO_AR_DATE: "1" } : undefined,
      replaces: !usesCmd,
    },
    inputs,
    outputs: [output],
    implicit: lowering.paths(step.deps),
  });
}
