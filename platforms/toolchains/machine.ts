// The toolchains for one platform. Each is found and probed when it is first needed.
import type { Package } from "../../core/model/binaries.ts";
import type { Answer, CheckRequest } from "../../core/context/checks.ts";
import type { Environment } from "../../core/context/environment.ts";
import { BuildError } from "../../core/diagnostics/errors.ts";
import type { BuildFile } from "../../core/model/files.ts";
import { getVariable, type Variables } from "../../core/system/host.ts";
import { type Language, LANGUAGES } from "../../core/model/languages.ts";
import { HOST_PLATFORM, isHost, type Platform, runsOnHost } from "../../core/model/platform.ts";
import type { GenerateRequest, Machine, Naming, PackageRequest, PlannedSources } from "../../core/context/toolchain.ts";
import type { LibraryConventions } from "../../core/context/link-conventions.ts";
import { libraryConventions } from "../link/conventions.ts";
import type { CodeBuilder, SourceGenerator } from "./builder.ts";
import { ExternalTool, variableWords } from "../tools/external-tool.ts";
import { checkCompilerTarget, completed, TARGET_FLAG } from "./target.ts";

/** The variables that describe a toolchain. The machine that builds reads each as `NAME_FOR_BUILD`. */
const TOOLCHAIN_VARIABLES =
  /^(CC|CXX|OBJC|OBJCXX|FC|AR|LD|RC|NASM|(C|CXX|OBJC|OBJCXX|F|CPP|AR|LD|RC|NASM)FLAGS|LDLIBS|PKG_CONFIG\w*)$/;

const COMPILED = ["c", "c++", "objc", "objc++", "f95"] as const;

function variablesForBuild(variables: Variables): Variables {
  const kept = Object.entries(variables).filter(([name]) => !TOOLCHAIN_VARIABLES.test(name));
  const renamed = Object.entries(variables).flatMap(([name, value]) =>
    name.endsWith("_FOR_BUILD") ? [[name.slice(0, -10), value]] : [],
  );
  return Object.fromEntries([...kept, ...renamed]);
}

/** The toolchains and package finders that exist. `platforms/registry.ts` lists them. */
export interface Registry {
  builder(machine: PlatformMachine, lang: Language): CodeBuilder | SourceGenerator;
  findPackage(machine: PlatformMachine, request: PackageRequest): Package;
  packageFlags(machine: PlatformMachine, ...args: Parameters<Machine["packageFlags"]>): (string | BuildFile)[];
  runChecks(
    checks: readonly CheckRequest[],
    machineOf: (check: CheckRequest) => PlatformMachine,
    written: string,
  ): Answer[];
  /** The words that go in front of a JVM class or jar to run it. */
  jvmRunner(machine: PlatformMachine, file: BuildFile, lang: Language): readonly string[];
}

export class PlatformMachine implements Machine {
  readonly variables: Variables;
  /** Each builder that the scripts used. */
  readonly builders = new Map<Language, CodeBuilder | SourceGenerator>();
  /** Each package that the scripts found. Some bring a generator. */
  readonly packages: Package[] = [];
  private readonly wordLists = new Map<string, readonly string[]>();
  private known: Platform | undefined;
  private knownToRunHere: boolean | undefined;

  constructor(
    readonly env: Environment,
    private readonly registry: Registry,
    /** Whether this is the machine that builds, beside another that is the target. */
    readonly isCrossHost: boolean,
  ) {
    this.variables = isCrossHost ? variablesForBuild(env.variables) : env.variables;
  }

  /** What the toolchain script says of the platform. */
  get declared(): Partial<Platform> | undefined {
    return this.isCrossHost ? undefined : this.env.toolchain.target;
  }

  /** The toolchain script decides; else the compiler, if the user chose one or gave it target flags; else it is the host. */
  get platform(): Platform {
    if (this.known) return this.known;
    if (this.isCrossHost) return HOST_PLATFORM;
    const steers = (variable: string): boolean => this.words(variable).some((flag) => TARGET_FLAG.test(flag));
    const lang =
      COMPILED.find((each) => this.words(LANGUAGES[each].compiler!).length > 0) ??
      COMPILED.find((each) => steers(LANGUAGES[each].flags!) || steers("CPPFLAGS"));
    const found = (lang && this.codeBuilder(lang).detected) ?? HOST_PLATFORM;
    return (this.known = this.declared ? completed(this.declared, found) : found);
  }

  get libraries(): LibraryConventions {
    return libraryConventions(this.platform);
  }

  get sysroot(): string | undefined {
    return this.isCrossHost ? undefined : this.env.toolchain.sysroot;
  }

  get isCross(): boolean {
    return this.sysroot !== undefined || !this.runsHere;
  }

  /** Whether the building machine's usual libraries can be linked. Not so with `-m32`, though that is no cross build. */
  get usesHostLibraries(): boolean {
    return this.sysroot === undefined && isHost(this.platform);
  }

  /** The words that go in front of a program for this platform, if it needs any. */
  get emulator(): readonly string[] | undefined {
    if (this.isCrossHost) return undefined;
    const { toolchain, self } = this.env;
    if (toolchain.emulator) return toolchain.emulator;
    // This tool runs on Node, which runs both kinds of WebAssembly program.
    if (this.platform.genus === "wasi") return [...self, "internal", "wasi"];
    return this.platform.genus === "emscripten" ? [...self, "internal", "emscripten"] : undefined;
  }

  /** Whether its programs can run here, by themselves or in an emulator. */
  get canRun(): boolean {
    return this.runsHere || this.emulator !== undefined;
  }

  /** The words of a variable such as `CFLAGS`. */
  words(variable: string): readonly string[] {
    let words = this.wordLists.get(variable);
    if (!words) this.wordLists.set(variable, (words = variableWords(this.variables, variable)));
    return words;
  }

  /** The values that variables such as `CPATH` had when configuring. Tools read them directly, so commands must set them. */
  searchVariables(...names: string[]): Record<string, string> | undefined {
    let found: Record<string, string> | undefined;
    for (const name of names) {
      const value = getVariable(this.variables, name);
      if (value) (found ??= {})[name] = value;
    }
    return found;
  }

  program(what: string, variable: string | undefined, defaults: readonly (readonly string[])[]): ExternalTool {
    return new ExternalTool(
      this.env,
      this.isCrossHost ? `${what} for the build machine` : what,
      variable,
      defaults,
      this.variables,
      this.isCrossHost ? "_FOR_BUILD" : "",
    );
  }

  /** A tool such as `objcopy` that came with the C compiler. */
  binutil(name: string): ExternalTool {
    return this.program(`the ${name} tool`, name.toUpperCase(), this.codeBuilder("c").binutilCommands!(name));
  }

  builder(lang: Language): CodeBuilder | SourceGenerator {
    let builder = this.builders.get(lang);
    if (builder) return builder;
    this.builders.set(lang, (builder = this.registry.builder(this, lang)));
    if ("detected" in builder) this.checkTarget(builder);
    return builder;
  }

  codeBuilder(lang: Language): CodeBuilder {
    const builder = this.builder(lang);
    if ("lowerGenerate" in builder) throw new BuildError(`${lang} is turned into sources, not compiled or linked`);
    return builder;
  }

  generator(lang: Language): SourceGenerator {
    return this.builder(lang) as SourceGenerator;
  }

  naming(lang: Language): Naming {
    const builder = this.codeBuilder(lang);
    // Only Windows has resources, so no other target needs their compiler.
    if (lang !== "rc" || builder.object_format === "coff") builder.program.use();
    return builder.naming;
  }

  planSources(request: GenerateRequest): PlannedSources[] {
    return this.generator(request.lang).plan(request);
  }

  findPackage(request: PackageRequest): Package {
    const found = this.registry.findPackage(this, request);
    this.packages.push(found);
    return found;
  }

  packageFlags(used: Package, lang: Language, stage: "compile" | "link"): (string | BuildFile)[] {
    return this.registry.packageFlags(this, used, lang, stage);
  }

  private get runsHere(): boolean {
    return (this.knownToRunHere ??= runsOnHost(this.platform));
  }

  private checkTarget({ detected, program }: CodeBuilder): void {
    const { declared } = this;
    const wanted = this.isCrossHost ? HOST_PLATFORM : declared && detected ? completed(declared, detected) : this.known;
    if (detected && wanted) checkCompilerTarget(program, detected, wanted, declared !== undefined, this.env.log);
  }
}
