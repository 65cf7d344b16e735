// Adds the steps that generate sources, such as a parser from its grammar.
import type { Script } from "../../core/context/script.ts";
import type { PlannedSources } from "../../core/context/toolchain.ts";
import { BuildError } from "../../core/diagnostics/errors.ts";
import { mergeUsages, NO_USAGE, type Usage } from "../../core/model/binaries.ts";
import { type BuildFile, HeaderDirectory, HeaderFile, SourceFile } from "../../core/model/files.ts";
import { type Language, LANGUAGES } from "../../core/model/languages.ts";
import type { Option } from "../../core/model/options.ts";
import type { Path } from "../../core/model/path.ts";
import type { LinkCall } from "../link-options.ts";
import { mirrored } from "./paths.ts";
import { usageOf } from "./usage.ts";
import { SourceList } from "../../core/model/file-lists.ts";

export interface GenerateSettings {
  readonly names?: readonly Path[];
  /** Where the outputs go; beside their input's twin when it is undefined. */
  readonly folder?: Path;
  readonly options?: readonly Option[];
  /** What the target's compiles take, if the inputs are among a target's sources. */
  readonly usage?: Usage;
  readonly deps?: readonly BuildFile[];
  readonly description?: string;
}

/** The generator that reads `file`, if it is for one. */
export function generatorOf(file: BuildFile): Language | undefined {
  const lang = file instanceof SourceFile || file instanceof HeaderFile ? file.lang : null;
  return lang && LANGUAGES[lang].family === "generator" ? lang : undefined;
}

/** One step for each of `files`. They are planned together, as they may refer to each other. */
export function addGenerators(
  script: Script,
  lang: Language,
  files: readonly BuildFile[],
  settings: GenerateSettings,
): PlannedSources[] {
  const { names = [], folder, options = [], usage = NO_USAGE, deps = [], description } = settings;
  const inputs = files.map((file) => ({ file, base: mirrored(file.path, script, folder) }));
  const plans = script.toolchains.target.planSources({ lang, inputs, folder, names, options, usage });
  plans.forEach((plan, i) =>
    script.graph.add({
      kind: "generate",
      lang,
      native: false,
      inputs: [files[i]],
      outputs: plan.outputs,
      deps: [...deps, ...(plan.deps ?? [])],
      options: [...(plan.options ?? []), ...options],
      includeFolders: plan.includeFolders ?? [],
      description,
    }),
  );
  return plans;
}

/** The outputs for each of `files` whose language in `langs` is a generator's. */
export function generateByLanguage(
  script: Script,
  files: readonly BuildFile[],
  langs: readonly Language[],
  settings: GenerateSettings,
): (BuildFile[] | undefined)[] {
  const made: (BuildFile[] | undefined)[] = [];
  for (const lang of new Set(langs)) {
    if (LANGUAGES[lang].family !== "generator") continue;
    const places = langs.flatMap((each, i) => (each === lang ? i : []));
    const plans = addGenerators(
      script,
      lang,
      places.map((i) => files[i]),
      settings,
    );
    plans.forEach(({ outputs }, n) => (made[places[n]] = outputs));
  }
  return made;
}

/**
 * Runs the generators that some of `files` need; `langOf` tells which. Returns the sources to compile in their place,
 * and what all of those then need in order to find the generated headers.
 */
export function generateSources(
  script: Script,
  files: readonly BuildFile[],
  langOf: (file: BuildFile) => Language,
  settings: GenerateSettings,
): [readonly BuildFile[], Usage] {
  const langs = files.map(langOf);
  const isPlain = (file: BuildFile, i: number): boolean =>
    LANGUAGES[langs[i]].family !== "generator" && file.creator?.kind !== "generate";
  if (files.every(isPlain)) return [files, NO_USAGE];
  const made = generateByLanguage(script, files, langs, settings);
  const sources = files.map((file, i) => {
    if (!made[i] || made[i][0] instanceof SourceFile) return made[i]?.[0] ?? file;
    throw new BuildError(`"${file.path.suffix}" becomes a header; pass generated_source(...) of it in "includes"`);
  });
  const headers = made.flatMap((outputs) => outputs?.slice(1) ?? []);
  const folders = [
    ...headers.map(({ path }) => path.parent()),
    ...sources.flatMap(({ creator }) => (creator?.kind === "generate" ? creator.includeFolders : [])),
  ];
  return [
    sources,
    { options: folders.map((path): Option => ({ kind: "include_dir", path, system: false })), deps: headers },
  ];
}

/**
 * `call` with the files that define an interface replaced by the sources generated from them. Their headers become
 * public, and so do the libraries and the runtime package that those headers include.
 */
export function withInterfaceSources(script: Script, call: LinkCall, base: Path): LinkCall {
  const { files = [], includes = [], compile_options: options = [], libs = [], packages = [] } = call;
  if (files instanceof SourceList) return call;
  const isInterface = (file: BuildFile): boolean =>
    file instanceof SourceFile && !!file.lang && !!LANGUAGES[file.lang].runtimePackage;
  const first = files.find(isInterface);
  if (!first) return call;
  const lang = generatorOf(first)!;
  const inputs = [...new Map(files.filter(isInterface).map((file) => [String(file), file])).values()];
  const declared = call.public ?? { includes: [], options: [], libs: [], packages: [] };
  const usage = mergeUsages([usageOf({ includes, options, libs, packages }), usageOf(declared)]);
  // A library and a program may share a name.
  let folder = base.addext(`.${lang}.include`);
  for (let number = 2; !script.graph.claimFolder(folder.suffix); number++)
    folder = base.addext(`.${lang}.${number}.include`);
  const plans = addGenerators(script, lang, inputs, { folder, usage, deps: call.extra_compile_deps });

  const sources = plans.map(({ outputs: [source] }, i) =>
    Object.assign(source, { usage: (inputs[i] as SourceFile).usage }),
  );
  const headers = new HeaderDirectory(
    folder.append(""),
    plans.flatMap(({ outputs }) => outputs.slice(1)),
  );
  const included = new Set(plans.flatMap(({ includedHeaders = [] }) => includedHeaders));
  return {
    ...call,
    files: [...files.filter((file) => !isInterface(file)), ...sources],
    public: {
      ...declared,
      includes: [...declared.includes, headers],
      ownIncludes: [headers],
      libs: [
        ...new Set([
          ...declared.libs,
          ...libs.filter(({ requirements }) => requirements.usage.deps.some((file) => included.has(file))),
        ]),
      ],
      packages: [
        ...new Set([
          ...declared.packages,
          ...packages.filter(({ name }) => LANGUAGES[lang].runtimePackage!.test(name)),
        ]),
      ],
    },
  };
}
