// What the objects of a link ask of it, and what a link asks of their compiles.
import type { CompileStep, LinkStep, PrecompileStep, Step } from "../../core/graph/steps.ts";
import { ObjectFile } from "../../core/model/files.ts";
import { type Language, LANGUAGES } from "../../core/model/languages.ts";
import type { Option } from "../../core/model/options.ts";
import type { EmitContext } from "../emit/context.ts";
import { flatMap } from "../../core/system/lists.ts";

/** What the objects of one link or archive ask of the final link. */
interface Traits {
  readonly compiles: ReadonlySet<CompileStep>;
  readonly langs: readonly Language[];
  readonly inherited: readonly Option[];
}

const INHERITED = {
  sanitize: { kind: "sanitize" },
  pthread: { kind: "pthread" },
  debug: { kind: "debug" },
  linktime: { kind: "optimize", levels: ["linktime"] },
} as const satisfies Record<string, Option>;

function inheritedFrom(option: Option): Option[] {
  if (option.kind === "optimize") return option.levels.includes("linktime") ? [INHERITED.linktime] : [];
  return option.kind === "sanitize" || option.kind === "pthread" || option.kind === "debug"
    ? [INHERITED[option.kind]]
    : [];
}

export class LinkedObjects {
  private readonly traits = new Map<LinkStep, Traits>();
  private relocatable: Set<Step> | undefined;

  constructor(
    private readonly context: EmitContext,
    /** The steps that make the archives of a link. */
    private readonly archivesOf: (step: LinkStep) => readonly LinkStep[],
  ) {}

  traitsOf(step: LinkStep): Traits {
    let traits = this.traits.get(step);
    if (traits) return traits;
    const compiles = new Set<CompileStep>();
    const langs = new Set<Language>();
    let last: Step | undefined;
    if (step.listed?.creator?.kind === "compile") {
      compiles.add(step.listed.creator);
      langs.add(step.listed.sources.lang);
    }
    for (const object of step.listed ? [] : step.inputs) {
      const { creator } = object;
      if (creator?.kind === "compile" && creator === last) continue;
      last = creator;
      if (creator?.kind === "compile") compiles.add(creator);
      if (object instanceof ObjectFile) langs.add(object.lang);
    }
    const inherited = new Set(flatMap([...compiles], (compile) => flatMap(this.optionsOf(compile), inheritedFrom)));
    this.traits.set(step, (traits = { compiles, langs: [...langs], inherited: [...inherited] }));
    return traits;
  }

  /** The options of each compile whose objects `step` links, assembly and resources aside. */
  compileOptions(step: LinkStep): Option[][] {
    const compiles = [...this.traitsOf(step).compiles].filter(({ lang }) => LANGUAGES[lang].linkRank !== undefined);
    return compiles.map((compile) => this.optionsOf(compile));
  }

  /** Whether what `step` compiles ends up in a shared library or a plugin. */
  needsPic(step: CompileStep | PrecompileStep): boolean {
    return (this.relocatable ??= this.findRelocatable()).has(step);
  }

  private optionsOf(compile: CompileStep): Option[] {
    return [...this.context.globalCompileOptions(compile), ...compile.options];
  }

  private findRelocatable(): Set<Step> {
    const { steps } = this.context.graph;
    const marked = new Set<Step>();
    for (const step of steps) {
      if (step.kind !== "link" || step.mode === "executable" || step.mode === "static_library") continue;
      for (const compile of [step, ...this.archivesOf(step)].flatMap((each) => [...this.traitsOf(each).compiles])) {
        marked.add(compile);
        if (compile.pch?.creator) marked.add(compile.pch.creator);
      }
    }
    // A precompiled header fits only compiles that agree with it on position-independent code.
    for (const step of steps) {
      if (step.kind === "compile" && step.pch?.creator && marked.has(step.pch.creator)) marked.add(step);
    }
    return marked;
  }
}
