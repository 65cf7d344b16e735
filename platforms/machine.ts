// The toolchains for one platform. Each is found and probed when it is first needed.
import type { Package } from "../core/binaries.ts";
import type { Environment } from "../core/environment.ts";
import { BuildError } from "../core/errors.ts";
import type { BuildFile } from "../core/files.ts";
import { getVariable, type Variables } from "../core/host.ts";
import { type Language, LANGUAGES } from "../core/languages.ts";
import type { Option } from "../core/options.ts";
import type { Path } from "../core/path.ts";
import { HOST_PLATFORM, objectFormatOf, type Platform, runsOnHost } from "../core/platform.ts";
import type { Machine, Naming, PackageRequest } from "../core/toolchain.ts";
import type { CodeBuilder } from "./builder.ts";
import { CcBuilder } from "./cc/builder.ts";
import { compilerCandidates } from "./cc/commands.ts";
import { GeneratorBuilder } from "./generators.ts";
import { createJvmBuilder, findJar } from "./jvm/builder.ts";
import { MsvcBuilder } from "./msvc/builder.ts";
import { isMsvcCommand, msvcCandidates } from "./msvc/commands.ts";
import { findPackage } from "./packages/find.ts";
import { Program, variableWords } from "./programs.ts";
import { ResourceBuilder } from "./resources/builder.ts";

/** The variables that describe a toolchain. The machine that builds reads each as `NAME_FOR_BUILD`. */
const TOOLCHAIN_VARIABLES =
  /^(CC|CXX|OBJC|OBJCXX|FC|AR|LD|RC|(C|CXX|OBJC|OBJCXX|F|CPP|AR|LD|RC)FLAGS|LDLIBS|PKG_CONFIG\w*)$/;

function variablesForBuild(variables: Variables): Variables {
  const kept = Object.entries(variables).filter(([name]) => !TOOLCHAIN_VARIABLES.test(name));
  const renamed = Object.entries(variables).flatMap(([name, value]) =>
    name.endsWith("_FOR_BUILD") ? [[name.slice(0, -10), value]] : [],
  );
  return Object.fromEntries([...kept, ...renamed]);
}

export class PlatformMachine implements Machine {
  readonly variables: Variables;
  /** Each builder that the scripts used. */
  readonly builders = new Map<Language, CodeBuilder | GeneratorBuilder>();
  private readonly wordLists = new Map<string, readonly string[]>();
  private known: Platform | undefined;

  constructor(
    readonly env: Environment,
    /** Whether this is the machine that builds, beside another that is the target. */
    readonly isCrossHost: boolean,
  ) {
    this.variables = isCrossHost ? variablesForBuild(env.variables) : env.variables;
  }

  /** As the toolchain script says; else as a compiler that the user chose says; else the host. */
  get platform(): Platform {
    if (this.known) return this.known;
    if (this.isCrossHost) return HOST_PLATFORM;
    const chosen = (["c", "c++", "objc", "objc++", "f95"] as const).find(
      (lang) => this.words(LANGUAGES[lang].compiler!).length > 0,
    );
    const lang = chosen ?? (this.words("CFLAGS").some((flag) => /^--?target/.test(flag)) ? "c" : undefined);
    return (this.known = this.env.toolchain.target ?? (lang && this.codeBuilder(lang).detected) ?? HOST_PLATFORM);
  }

  get sysroot(): string | undefined {
    return this.isCrossHost ? undefined : this.env.toolchain.sysroot;
  }

  /** Whether this machine's own libraries are of no use to what is built. */
  get isCross(): boolean {
    return this.sysroot !== undefined || !runsOnHost(this.platform);
  }

  /** The words of a variable such as `CFLAGS`. */
  words(variable: string): readonly string[] {
    let words = this.wordLists.get(variable);
    if (!words) this.wordLists.set(variable, (words = variableWords(this.variables, variable)));
    return words;
  }

  /** Those of `names` that were set when configuring. Tools read them by themselves, so commands must carry them. */
  searchVariables(...names: string[]): Record<string, string> | undefined {
    const entries = names.map((name) => [name, getVariable(this.variables, name)]).filter(([, value]) => value);
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  }

  program(what: string, variable: string | undefined, defaults: readonly (readonly string[])[]): Program {
    return new Program(
      this.env,
      this.isCrossHost ? `${what} for the build machine` : what,
      variable,
      defaults,
      this.variables,
      this.isCrossHost ? "_FOR_BUILD" : "",
    );
  }

  builder(lang: Language): CodeBuilder | GeneratorBuilder {
    let builder = this.builders.get(lang);
    if (!builder) this.builders.set(lang, (builder = this.makeBuilder(lang)));
    return builder;
  }

  codeBuilder(lang: Language): CodeBuilder {
    const builder = this.builder(lang);
    if (builder instanceof GeneratorBuilder)
      throw new BuildError(`${lang} is turned into sources, not compiled or linked`);
    return builder;
  }

  generator(lang: Language): GeneratorBuilder {
    return this.builder(lang) as GeneratorBuilder;
  }

  naming(lang: Language): Naming {
    const builder = this.codeBuilder(lang);
    // Only Windows has resources, so no other target needs their compiler.
    if (lang !== "rc" || builder.object_format === "coff") builder.program.use();
    return builder.naming;
  }

  generatedFiles(
    lang: Language,
    input: BuildFile,
    base: Path,
    names: readonly Path[],
    options: readonly Option[],
  ): BuildFile[] {
    return this.generator(lang).outputs(input, base, names, options);
  }

  findPackage(request: PackageRequest): Package {
    return (LANGUAGES[request.lang].family === "jvm" ? findJar : findPackage)(this, request);
  }

  private makeBuilder(lang: Language): CodeBuilder | GeneratorBuilder {
    const { family, compiler } = LANGUAGES[lang];
    if (family === "generator") return new GeneratorBuilder(this, lang);
    if (family === "jvm") return createJvmBuilder(this, lang);
    if (family !== "native") throw new BuildError(`${lang} has no builder`);
    if (lang === "rc") return new ResourceBuilder(this);
    const what = `the ${lang === "asm" ? "C" : lang.replace(/^(c|c\+\+)$/, (name) => name.toUpperCase())} compiler`;
    const program = this.program(
      what,
      compiler,
      msvcCandidates(lang, this.variables, compilerCandidates(lang, this.variables)),
    );
    const builder = new (isMsvcCommand(program.command) ? MsvcBuilder : CcBuilder)(this, lang, program);
    this.warnIfForAnother(builder);
    return builder;
  }

  /** A toolchain script that names a target but not its compiler would get this machine's code under the target's names. */
  private warnIfForAnother({ detected, program }: CodeBuilder): void {
    const wanted = this.isCrossHost ? HOST_PLATFORM : (this.env.toolchain.target ?? this.known);
    if (!detected || !wanted || objectFormatOf(detected) === objectFormatOf(wanted)) return;
    this.env.log.warn(
      `${program.what} "${program.command.join(" ")}" builds for ${detected.name}, not for ${wanted.name}; ` +
        `name another with compiler() in a toolchain script, or with ${program.variable}${this.isCrossHost ? "_FOR_BUILD" : ""}`,
    );
  }
}
