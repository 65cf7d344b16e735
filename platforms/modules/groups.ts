// Sorts compiles into groups whose modules are ordered together, and says which other groups each may import from.
import { BuildError } from "../../core/diagnostics/errors.ts";
import type { CompileStep, LinkStep, Step } from "../../core/graph/steps.ts";
import type { BuildFile } from "../../core/model/files.ts";
import { hasModuleExtension, LANGUAGES } from "../../core/model/languages.ts";
import { linkClosure } from "../../core/model/link-closure.ts";
import { linkStepOf } from "../link/plan.ts";
import type { Lowering } from "../toolchains/lowering.ts";
import { moduleStandard, surelyImports, unitKind } from "./units.ts";

/** The compiles of one language that go into the same links: nearly always, the sources of one target. */
export interface Group {
  readonly name: string;
  /** Stays the same while sources come and go. */
  readonly id: string;
  readonly steps: CompileStep[];
  readonly links: readonly LinkStep[];
}

export function isFortran({ lang }: CompileStep): boolean {
  return LANGUAGES[lang].compiler === "FC";
}

export function importsStd(step: CompileStep): boolean {
  return !isFortran(step) && (step.importStd ?? step.project.importStd);
}

function standardError(subject: string, { site }: CompileStep): BuildError {
  return new BuildError(`${subject} needs C++20 or later; add opts.std("c++20") to the options`, { at: site });
}

function compilesOf(files: readonly BuildFile[]): Set<CompileStep> {
  const steps = new Set<CompileStep>();
  for (const { creator } of files) if (creator?.kind === "compile") steps.add(creator);
  return steps;
}

export class ModuleGroups {
  /** The compiles that could import a module. */
  private readonly able = new Set<CompileStep>();
  /** Those of them that have a module to import. */
  private readonly providers = new Set<CompileStep>();
  private readonly groups = new Map<CompileStep, Group>();
  private readonly scopes = new Map<Group, readonly Group[]>();

  constructor(private readonly lowering: Lowering) {
    const { steps } = lowering.graph;
    for (const step of steps) if (step.kind === "compile") this.classify(step);
    if (this.providers.size > 0 || [...this.able].some(importsStd)) this.formGroups(steps);
  }

  /** The group of `step`, unless it needs no scan. */
  of(step: CompileStep): Group | undefined {
    const group = this.groups.get(step);
    if (!group && this.providers.size > 0 && step.lang === "c++") this.refuseImports(step);
    const needed = group && (this.provides(group) || importsStd(step) || this.scope(group).length > 0);
    return needed ? group : undefined;
  }

  /** The groups with modules whose objects `link` takes in. */
  providersOf(link: LinkStep): Group[] {
    return this.providers.size === 0 ? [] : this.groupsOf(link.inputs).filter((group) => this.provides(group));
  }

  /** The other groups with modules that `group` may import, nearest first. */
  scope(group: Group): readonly Group[] {
    if (this.scopes.has(group)) return this.scopes.get(group)!;
    // While it is being worked out, a route back to it adds nothing.
    this.scopes.set(group, []);
    const alongside = this.groupsOf(group.links[0]?.inputs ?? []).filter(({ links }) =>
      group.links.every((link) => links.includes(link)),
    );
    const libraries = new Set(
      group.steps.flatMap(({ needs }) => {
        const libs = [...needs.libs, ...needs.packages.flatMap(({ contents }) => contents.libs ?? [])];
        return linkClosure({ ...needs, libs }).libraries;
      }),
    );
    const found = new Set([...alongside, ...group.steps.flatMap(({ deps }) => this.groupsOf(deps))]);
    for (const library of libraries) {
      const link = linkStepOf(library);
      if (!link) continue;
      for (const each of this.providersOf(link)) found.add(each);
      for (const next of this.lowering.links.closure(link).libraries) libraries.add(next);
    }
    const fits = (other: Group): boolean =>
      other !== group && this.provides(other) && isFortran(other.steps[0]) === isFortran(group.steps[0]);
    const scope = new Set([...found].filter((other) => fits(other) && !this.scope(other).includes(group)));
    for (const other of scope) for (const next of this.scope(other)) scope.add(next);
    return this.scopes.set(group, [...scope]).get(group)!;
  }

  private refuseImports(step: CompileStep): void {
    if (moduleStandard(step, this.lowering) === "by hand") return;
    if (this.scope({ name: "", id: "", steps: [step], links: [] }).length === 0) return;
    const importer = step.inputs.find((source) => surelyImports(source, this.lowering));
    if (importer) throw standardError(`the import in "${importer.path.suffix}"`, step);
  }

  private provides({ steps }: Group): boolean {
    return steps.some((step) => this.providers.has(step));
  }

  private groupsOf(files: readonly BuildFile[]): Group[] {
    return [...new Set([...compilesOf(files)].flatMap((step) => this.groups.get(step) ?? []))];
  }

  private classify(step: CompileStep): void {
    if (isFortran(step)) for (const set of [this.able, this.providers]) set.add(step);
    if (step.lang !== "c++") return;
    const standard = moduleStandard(step, this.lowering);
    if (standard === "by hand") return;
    const isInterface = (source: BuildFile): boolean => unitKind(source, this.lowering) === "interface";
    const isPlain = step.listed && !hasModuleExtension(step.listed.sources.names[0]);
    const named = isPlain ? [] : step.inputs.filter(({ path }) => hasModuleExtension(path.suffix));
    if (standard !== undefined) {
      this.able.add(step);
      if (named.length > 0 || step.inputs.some(isInterface)) this.providers.add(step);
      return;
    }
    const unit = named.find(isInterface);
    if (!unit && !step.importStd) return;
    throw standardError(unit ? `the module unit "${unit.path.suffix}"` : '"import_std"', step);
  }

  private formGroups(steps: readonly Step[]): void {
    const linksOf = new Map<CompileStep, LinkStep[]>([...this.able].map((step) => [step, []]));
    for (const link of steps) {
      if (link.kind === "link") for (const step of compilesOf(link.inputs)) linksOf.get(step)?.push(link);
    }
    const byId = new Map<string, Group>();
    for (const [step, links] of linksOf) {
      const products = links.length > 0 ? links.map(({ binary }) => binary) : step.outputs.slice(0, 1);
      const names = products.map(({ path }) => path.suffix);
      const id = [LANGUAGES[step.lang].compiler, ...names].join("\0");
      if (!byId.has(id)) byId.set(id, { name: names[0], id, steps: [], links });
      byId.get(id)!.steps.push(step);
      this.groups.set(step, byId.get(id)!);
    }
  }
}
