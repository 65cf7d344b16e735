// The tools that write sources: lex, yacc, and Qt's moc, rcc and uic.
import { type Argument, asArgument, INPUTS, OUTPUT } from "../core/actions.ts";
import { BuildError } from "../core/errors.ts";
import { type BuildFile, HeaderFile, SourceFile } from "../core/files.ts";
import { type Language, LANGUAGES, sourceLanguage } from "../core/languages.ts";
import type { Option } from "../core/options.ts";
import type { Path } from "../core/path.ts";
import type { GenerateStep } from "../core/steps.ts";
import type { Builder, Compiler } from "../core/toolchain.ts";
import { describeCompiler } from "./builder.ts";
import { affixed } from "./cc/naming.ts";
import type { Lowering } from "./lowering.ts";
import type { PlatformMachine } from "./machine.ts";
import type { Program } from "./programs.ts";

interface Generator {
  readonly flavor: string;
  readonly commands: readonly string[];
  /** The outputs' usual names, from the input's. `cxx` says that C++ was asked for. */
  names(base: Path, input: BuildFile, cxx: boolean): Path[];
  /** How it spells the semantic options that it has. */
  readonly warnings?: Readonly<Record<string, string>>;
  readonly preprocesses?: boolean;
}

const GENERATORS: Partial<Record<Language, Generator>> = {
  lex: {
    flavor: "lex",
    commands: ["lex", "flex", "win_flex"],
    names: (base, _, cxx) => [base.stripext(cxx ? ".yy.cpp" : ".yy.c")],
    warnings: { disable: "-w" },
  },
  yacc: {
    flavor: "yacc",
    // Where `yacc` is bison, it is bison with its own extensions turned into warnings.
    commands: ["bison", "yacc", "win_bison"],
    names: (base, _, cxx) =>
      (cxx ? [".tab.cpp", ".tab.hpp"] : [".tab.c", ".tab.h"]).map((ending) => base.stripext(ending)),
    warnings: { disable: "-Wnone", all: "-Wall", error: "-Werror" },
  },
  qtmoc: {
    flavor: "moc",
    commands: ["moc", "moc-qt5"],
    names: (base, input) => [
      input instanceof SourceFile ? base.stripext(".moc") : affixed(base.stripext(), "moc_", ".cpp"),
    ],
    warnings: { disable: "--no-warnings" },
    preprocesses: true,
  },
  qrc: { flavor: "rcc", commands: ["rcc", "rcc-qt5"], names: (base) => [base.stripext(".cpp")] },
  qtui: { flavor: "uic", commands: ["uic", "uic-qt5"], names: (base) => [affixed(base.stripext(), "ui_", ".h")] },
};

export class GeneratorBuilder implements Builder {
  readonly flavor: string;
  readonly brand = "unknown";
  readonly version = null;
  readonly object_format = null;
  readonly pch_compiler = null;
  readonly runner = null;
  readonly program: Program;
  private readonly generator: Generator;

  constructor(
    private readonly machine: PlatformMachine,
    readonly lang: Language,
  ) {
    this.generator = GENERATORS[lang]!;
    this.flavor = this.generator.flavor;
    this.program = machine.program(
      `the ${this.flavor} tool`,
      LANGUAGES[lang].compiler,
      this.generator.commands.map((name) => [name]),
    );
  }

  get compiler(): Compiler {
    return describeCompiler(this, this.program);
  }

  linker(): never {
    throw new BuildError(`${this.flavor} writes sources, and has no linker`);
  }

  outputs(input: BuildFile, base: Path, names: readonly Path[], options: readonly Option[]): BuildFile[] {
    this.program.use();
    const asked = options.findLast((option) => option.kind === "lang")?.lang;
    const cxx = this.lang.startsWith("q") || (asked ? asked === "c++" : /\.(ll|yy)$/.test(input.path.suffix));
    const usual = this.generator.names(base, input, cxx);
    if (names.length > usual.length)
      throw new BuildError(`${this.flavor} makes at most ${usual.length} of these files, not ${names.length}`);
    return (names.length > 0 ? names : usual).map((path, i) => {
      const lang = asked ?? (cxx ? "c++" : (sourceLanguage(path.suffix) ?? "c"));
      // A .moc file is included by the source that it was made from.
      return i > 0 || this.lang === "qtui" || path.ext() === ".moc"
        ? new HeaderFile(path, lang)
        : new SourceFile(path, lang);
    });
  }

  lowerGenerate(step: GenerateStep, lowering: Lowering): void {
    const flags = [...lowering.globalCompileOptions(step), ...step.options].flatMap((option) =>
      this.flagsFor(option, lowering),
    );
    const outputs = step.outputs.map(({ path }) => path.suffix);
    const header = outputs.length > 1 ? [`--defines=${asArgument(outputs[1])}`] : [];
    const command: Argument[] = [
      ...this.program.use(),
      ...this.machine.words(LANGUAGES[this.lang].flags!),
      ...flags,
      ...header,
      "-o",
      OUTPUT,
      INPUTS,
    ];
    lowering.emit(step, {
      rule: {
        label: this.flavor.toUpperCase(),
        description: step.description,
        commands: [command],
        identity: this.program.identity(),
        untrusted: true,
      },
      inputs: lowering.paths(step.inputs),
      outputs,
      implicit: lowering.paths(step.deps),
    });
  }

  private flagsFor(option: Option, lowering: Lowering): string[] {
    const { warnings = {}, preprocesses } = this.generator;
    if (option.kind === "raw") return option.words.map((word) => lowering.flag(word));
    if (option.kind === "warning") return option.levels.flatMap((level) => warnings[level] ?? []);
    if (option.kind === "include_dir" && preprocesses) return [`-I${lowering.path(option.path)}`];
    if (option.kind === "define" && !["qrc", "qtui"].includes(this.lang))
      return [`-D${option.name}${option.value === null ? "" : `=${option.value}`}`];
    return [];
  }
}
