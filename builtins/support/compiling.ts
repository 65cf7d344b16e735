// Adds the steps that turn sources into objects, for `object_file` and for the builtins that link.
import { mergeUsages, type Needs, type Usage } from "../../core/model/binaries.ts";
import { BuildError } from "../../core/diagnostics/errors.ts";
import { ObjectList, type SourceList } from "../../core/model/file-lists.ts";
import { type BuildFile, HeaderFile, ObjectFile, type PrecompiledHeader, SourceFile } from "../../core/model/files.ts";
import { type Language, LANGUAGES, linkLanguage } from "../../core/model/languages.ts";
import type { Path } from "../../core/model/path.ts";
import type { Script } from "../../core/context/script.ts";
import { withCompileFiles } from "../../core/graph/step-files.ts";
import type { CompileStep } from "../../core/graph/steps.ts";
import type { Machine } from "../../core/context/toolchain.ts";
import { generateSources, generatorOf } from "./generating.ts";
import { precompiledHeaders, type PrecompileSettings } from "./precompiling.ts";
import { filesInOptions } from "./usage.ts";

export { pchInput } from "./precompiling.ts";

/** What all the compiles of one call share. */
export interface CompileSettings extends PrecompileSettings {
  readonly needs: Needs;
  /** Objects that are linked with these. Java and Scala read their classes. */
  readonly objects?: readonly BuildFile[];
  readonly pch?: PrecompiledHeader | HeaderFile;
  /** Overrides what the extensions say. */
  readonly lang?: Language;
  readonly mirror?: CompileStep["mirror"];
  readonly unity?: boolean;
  readonly importStd?: boolean;
}

export function machineOf(script: Script, native: boolean): Machine {
  return native ? script.toolchains.native : script.toolchains.target;
}

function languageOf(source: BuildFile, given: Language | undefined): Language {
  const own = source instanceof SourceFile ? source.lang : (generatorOf(source) ?? null);
  // `lang` renames C as C++, but leaves assembly, resources and grammars what they are. It may choose the assembler.
  const isFixed = own && LANGUAGES[own].linkRank === undefined && LANGUAGES[own].family !== "script";
  const lang = isFixed && !(given && LANGUAGES[own].isAssembly && LANGUAGES[given].isAssembly) ? own : (given ?? own);
  if (!lang) {
    throw new BuildError(`the extension of "${source.path.suffix}" names no language; say which with { lang: "c" }`);
  }
  if (LANGUAGES[lang].family === "script") {
    throw new BuildError(`"${source.path.suffix}" is a ${lang} script, which is run and not compiled`);
  }
  return lang;
}

/** For a language whose sources are compiled together, and share one object. */
function addJointCompile(
  script: Script,
  sources: readonly BuildFile[],
  settings: CompileSettings,
  nameOf: (source: BuildFile, extension: string) => Path,
): ObjectFile[] {
  const { site, native, usage, needs, description } = settings;
  const langs = [...new Set(sources.map((source) => languageOf(source, settings.lang)))];
  if (langs.some((each) => !LANGUAGES[each].compilesTogether))
    throw new BuildError(`${langs.join(" and ")} cannot be built together`);
  const lang = linkLanguage(langs)!;
  if (settings.pch) throw new BuildError(`${lang} has no precompiled headers`);
  if (sources.some((source) => source instanceof SourceFile && source.usage))
    throw new BuildError(`${lang} sources are compiled together, so one cannot have "options" of its own`);
  const machine = machineOf(script, native);
  const [extension, format] = [machine.naming(lang).objectExtension, machine.builder(lang).object_format!];
  const object = new ObjectFile(nameOf(sources[0], extension).addext(extension), format, lang);
  const deps = [...usage.deps, ...settings.deps, ...(settings.objects ?? [])];
  const shared = { site, lang, native, deps, options: usage.options, needs, description };
  script.graph.add({ kind: "compile", ...shared, inputs: sources, outputs: [object] });
  return sources.map(() => object);
}

/** The sources of one compile step, and their objects. */
interface Group {
  readonly lang: Language;
  /** What `source_file` was given for its only source. */
  readonly own: Usage | undefined;
  readonly extension: string;
  readonly format: string;
  readonly inputs: BuildFile[];
  readonly outputs: ObjectFile[];
}

function languagesOf(groups: ReadonlyMap<unknown, Group>): Language[] {
  return [...new Set([...groups.values()].map(({ lang }) => lang))];
}

function addCompile(
  script: Script,
  files: Group | ObjectList,
  settings: CompileSettings,
  pch: PrecompiledHeader | undefined,
): void {
  const { lang } = files instanceof ObjectList ? files.sources : files;
  const own = files instanceof ObjectList ? undefined : files.own;
  const { site, native, needs, description, mirror, usage } = settings;
  const options = own ? [...usage.options, ...own.options] : usage.options;
  // A header that was precompiled with other options would be refused, or worse, accepted.
  const firstHeader = own && pch?.creator?.kind === "precompile" ? pch.creator.inputs[0] : undefined;
  const deps = [...usage.deps, ...(own?.deps ?? []), ...settings.deps, ...(firstHeader ? [firstHeader] : [])];
  let headers = usage.deps.filter((file) => file instanceof HeaderFile);
  if (headers.length > 0) {
    const named = new Set([...settings.deps, ...filesInOptions(options)]);
    headers = headers.filter((file) => !named.has(file));
  }
  const step = {
    kind: "compile",
    site,
    lang,
    native,
    deps,
    headers,
    options,
    needs,
    description,
    pch: firstHeader ? undefined : pch,
    firstHeader,
    mirror,
    unity: own ? false : settings.unity,
    importStd: settings.importStd,
  } as const;
  script.graph.add(withCompileFiles(step, files));
}

/** What `addCompiles` does for the files of `sources`, with their objects mirrored below `folder`. */
export function addListCompile(
  script: Script,
  sources: SourceList,
  settings: CompileSettings,
  folder: Path,
): ObjectList {
  const { lang } = sources;
  const machine = machineOf(script, settings.native);
  const { objectExtension } = machine.naming(lang);
  const objects = new ObjectList(sources, folder, objectExtension, machine.builder(lang).object_format!);
  const pch = settings.pch && precompiledHeaders(script, settings.pch, [lang], settings).get(lang);
  addCompile(script, objects, settings, pch);
  return objects;
}

/** One object for each source, in order. `nameOf` gives its path without the extension that it is told. */
export function addCompiles(
  script: Script,
  given: readonly BuildFile[],
  common: CompileSettings,
  nameOf: (source: BuildFile, extension: string) => Path,
): ObjectFile[] {
  if (given.length > 0 && LANGUAGES[languageOf(given[0], common.lang)].compilesTogether)
    return addJointCompile(script, given, common, nameOf);
  const [sources, generated] = generateSources(script, given, (source) => languageOf(source, common.lang), {
    folder: common.folder,
    usage: common.usage,
    deps: common.deps,
  });
  const settings = { ...common, usage: mergeUsages([common.usage, generated]) };
  const machine = machineOf(script, settings.native);
  const chosen = settings.lang && LANGUAGES[settings.lang].family === "generator" ? undefined : settings.lang;

  // One step for each language, and one for each source that has options of its own.
  const groups = new Map<Language | BuildFile, Group>();
  const objects = sources.map((source, i) => {
    const lang = languageOf(source, chosen);
    const named = given[i];
    const own = named instanceof SourceFile ? named.usage : undefined;
    let group = groups.get(own ? source : lang);
    if (!group) {
      if (LANGUAGES[lang].compilesTogether)
        throw new BuildError(`${[...languagesOf(groups), lang].join(" and ")} cannot be built together`);
      const [extension, format] = [machine.naming(lang).objectExtension, machine.builder(lang).object_format!];
      groups.set(own ? source : lang, (group = { lang, own, extension, format, inputs: [], outputs: [] }));
    }
    // Named for what the script gave, so that app.qrc and app.cpp can share a target.
    const object = new ObjectFile(nameOf(named, group.extension).addext(group.extension), group.format, lang);
    group.inputs.push(source);
    group.outputs.push(object);
    return object;
  });

  const pchs =
    settings.pch && groups.size > 0 && precompiledHeaders(script, settings.pch, languagesOf(groups), settings);
  for (const group of groups.values()) addCompile(script, group, settings, pchs ? pchs.get(group.lang) : undefined);
  return objects;
}
