// Compiles the sources of a program or library into its own folder of objects.
import type { Script } from "../../core/context/script.ts";
import type { Site } from "../../core/diagnostics/site.ts";
import { OBJECTS_SUFFIX } from "../../core/graph/output-index.ts";
import { mergeUsages, type Needs, type Usage } from "../../core/model/binaries.ts";
import { type ObjectList, SourceList } from "../../core/model/file-lists.ts";
import { type BuildFile, GenericFile, HeaderFile, ObjectFile, SourceFile } from "../../core/model/files.ts";
import { LANGUAGES } from "../../core/model/languages.ts";
import type { Path } from "../../core/model/path.ts";
import type { LinkCall } from "../link-options.ts";
import { addCompiles, addListCompile } from "./compiling.ts";
import { addGenerators, type GenerateSettings, generatorOf } from "./generating.ts";
import { isBelow, mirrored } from "./paths.ts";
import { isGenerated, usageOf } from "./usage.ts";

export interface ObjectsRequest {
  readonly call: LinkCall;
  readonly site: Site;
  /** The target's name, in the build folder. */
  readonly base: Path;
  readonly needs: Needs;
  /** What the compiles take besides the options of `call`. */
  readonly usage: Usage;
  /** Whether the other half of a dual library has compiled these sources already. */
  readonly again: boolean;
}

function isObject(file: BuildFile): boolean {
  return file instanceof ObjectFile || (file instanceof GenericFile && /\.(o|obj|res|class)$/.test(file.path.suffix));
}

/** A library and a program may share a name, and even a source, so a folder that is taken gets a numbered subfolder. */
function objectFolder(script: Script, { call, base, again }: ObjectsRequest): Path | undefined {
  const { graph, project } = script;
  const usual = call.intermediate_dir ?? (project.intermediateDirs ? base.addext(OBJECTS_SUFFIX) : undefined);
  if (!again && (call.intermediate_dir || !usual || graph.claimFolder(usual.suffix))) return usual;
  for (let number = 2; ; number++) {
    const folder = (usual ?? base.addext(OBJECTS_SUFFIX)).append(`__${number}__`);
    if (graph.claimFolder(folder.suffix)) return folder;
  }
}

interface SortedFiles {
  readonly sources: readonly BuildFile[];
  readonly objects: readonly BuildFile[];
  readonly headers: readonly BuildFile[];
}

const NO_FILES: SortedFiles = { sources: [], objects: [], headers: [] };

/** Drops repeats, and adds the steps for the files that become headers. */
function sortFiles(script: Script, files: readonly BuildFile[], generating: GenerateSettings): SortedFiles {
  const sources: BuildFile[] = [];
  const objects: BuildFile[] = [];
  const headers: BuildFile[] = [];
  const seen = { srcdir: new Set<string>(), other: new Set<string>() };
  // A source that is listed twice, as by a search and by name, keeps its own options.
  const special = new Map<string, BuildFile>();
  for (const file of files) if (file instanceof SourceFile && file.usage) special.set(`${file}`, file);
  for (const listed of files) {
    const file = (special.size > 0 && special.get(`${listed}`)) || listed;
    const names = file.path.root === "srcdir" ? seen.srcdir : seen.other;
    if (names.size === names.add(file.path.suffix).size) continue;
    const generator = generatorOf(file);
    if (generator && LANGUAGES[generator].makesHeader)
      headers.push(...addGenerators(script, generator, [file], generating)[0].outputs);
    else if (file instanceof HeaderFile && !generator) headers.push(file);
    else (isObject(file) ? objects : sources).push(file);
  }
  return { sources, objects, headers };
}

/** The objects to link: those compiled from the call's sources, then those that it lists. */
export function addObjects(script: Script, request: ObjectsRequest): BuildFile[] | ObjectList {
  const { call, needs, site } = request;
  const { files = [], includes = [], compile_options: options = [], libs = [], packages = [] } = call;
  const folder = objectFolder(script, request);
  const ownFolder = call.intermediate_dir ? undefined : folder;
  const list = files instanceof SourceList && ownFolder && !call.lang ? files : undefined;
  const { sources, objects, headers } = list
    ? NO_FILES
    : sortFiles(script, files instanceof SourceList ? files.files : files, { folder, deps: call.extra_compile_deps });
  const generated = headers.filter(isGenerated);
  const usage = mergeUsages([
    usageOf({ includes: [...includes, ...generated], options, libs, packages }),
    request.usage,
  ]);
  const from = script.sourceFolder;
  const settings = {
    site,
    native: call.native ?? false,
    usage,
    needs,
    deps: call.extra_compile_deps ?? [],
    objects,
    pch: call.pch,
    unity: call.unity,
    importStd: call.import_std,
    lang: call.lang?.[0],
    folder,
    mirror: ownFolder && sources.every(({ path }) => isBelow(from, path)) ? { from, to: ownFolder } : undefined,
  };
  if (list) return addListCompile(script, list, settings, ownFolder!);
  const compiled = addCompiles(script, sources, settings, ({ path }) => {
    if (path.root !== "builddir" || !folder) return mirrored(path, script, folder);
    return path.suffix.startsWith(`${folder.suffix}/`) ? path : mirrored(path, script, folder.append("__build__"));
  });
  // Sources that are compiled together share one object.
  const distinct = compiled.filter((object, i) => object !== compiled[i - 1]);
  return objects.length === 0 ? distinct : [...distinct, ...objects];
}
