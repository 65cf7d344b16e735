// Adds the steps behind a program or a library.
import type { LibraryKind } from "../../core/context/link-conventions.ts";
import type { Script } from "../../core/context/script.ts";
import type { Machine, Naming } from "../../core/context/toolchain.ts";
import { BuildError } from "../../core/diagnostics/errors.ts";
import { Site } from "../../core/diagnostics/site.ts";
import { withLinkInputs } from "../../core/graph/step-files.ts";
import type { LinkMode } from "../../core/graph/steps.ts";
import {
  type Binary,
  DualLibrary,
  Executable,
  mergeUsages,
  type Needs,
  NO_REQUIREMENTS,
  type Requirements,
  SharedLibrary,
  SharedModule,
  StaticLibrary,
} from "../../core/model/binaries.ts";
import { ObjectList, SourceList } from "../../core/model/file-lists.ts";
import { type BuildFile, GenericFile, HeaderDirectory, HeaderFile, ObjectFile } from "../../core/model/files.ts";
import { type Language, LANGUAGES, linkLanguage } from "../../core/model/languages.ts";
import type { Option } from "../../core/model/options.ts";
import type { Path } from "../../core/model/path.ts";
import { hasSharedLibraries } from "../../core/model/platform.ts";
import type { LinkCall } from "../link-options.ts";
import { checkValue, refuse } from "./call.ts";
import { machineOf } from "./compiling.ts";
import { generatorOf, withInterfaceSources } from "./generating.ts";
import { addObjects } from "./link-objects.ts";
import { outputPath } from "./paths.ts";
import { filesInOptions, gatherNeeds, languagesOf, publicRequirements } from "./usage.ts";

/** `call` as one half of a library sees it. */
function halfOf(call: LinkCall, half: "shared" | "static"): LinkCall {
  const own = call[half];
  if (!own) return call;
  return {
    ...call,
    prefix: own.prefix ?? call.prefix,
    suffix: own.suffix ?? call.suffix,
    compile_options: [...(call.compile_options ?? []), ...(own.compile_options ?? [])],
    link_options: [...(call.link_options ?? []), ...(own.link_options ?? [])],
  };
}

/** The objects of one link, and the tools that they call for. */
interface Compiled {
  readonly objects: readonly BuildFile[] | ObjectList;
  readonly langs: readonly Language[];
  readonly lang: Language;
  readonly format: string;
  readonly naming: Naming;
}

/** One call of a builtin that links. Call one of its public methods, once. */
export class Linking {
  private readonly site = new Site(7);
  private readonly call: LinkCall;
  private readonly base: Path;
  private readonly machine: Machine;
  /** What `public` and `export_header` give to the library and its users alike. */
  private exposed: Requirements;
  /** What the first half of a dual library compiled, and whether with flags of its own. */
  private earlier: { compiled: Compiled; isSpecial: boolean } | undefined;

  constructor(
    private readonly builtin: string,
    private readonly script: Script,
    call: LinkCall,
  ) {
    refuse(builtin, call, ["format", "dist"], "on a file that is built");
    if ((call.lang?.length ?? 0) > 1)
      throw new BuildError(`${builtin}(): "lang" takes one language when there are files to compile`);
    this.base = checkValue(builtin, "name", outputPath, call.name);
    this.machine = machineOf(script, call.native ?? false);
    this.call = withInterfaceSources(script, call, this.base);
    this.exposed = this.call.public ? publicRequirements(this.call.public) : NO_REQUIREMENTS;
    const hasSources =
      call.files instanceof SourceList ||
      call.files?.some((file) => !(file instanceof HeaderFile) || generatorOf(file));
    if (!hasSources && this.needsOf(call).libs.length === 0) {
      const hint = builtin.endsWith("library") ? "; for one with only headers, use interface_library()" : "";
      throw new BuildError(`${builtin}(): "${this.base.suffix}" has no sources or libraries to be made from${hint}`);
    }
  }

  executable(): Executable {
    const { call } = this;
    const needs = this.needsOf(call);
    const { objects, lang, format, naming } = this.compile(call, needs);
    const program = new Executable(naming.executable(this.base, call), format, lang);
    if (naming.companions) program.companions = naming.companions(program.path).map((path) => new GenericFile(path));
    return this.addLink("executable", program, objects, needs, program.companions);
  }

  sharedModule(): SharedModule {
    const { call, base, machine } = this;
    if (!hasSharedLibraries(machine.platform))
      throw new BuildError(`shared_module(): the target "${machine.platform.name}" cannot load plugins`);
    this.addExportHeader("module");
    const needs = this.needsOf(call);
    const { objects, lang, format, naming } = this.compile(call, needs);
    if (!naming.sharedModule) throw new BuildError(`shared_module(): ${lang} has no plugins; use library()`);
    if (call.host && call.host.format !== format)
      throw new BuildError(`shared_module(): "host" is of format ${call.host.format}, and the plugin of ${format}`);
    return this.addLink(
      "shared_module",
      new SharedModule(naming.sharedModule(base, call), format, lang),
      objects,
      needs,
    );
  }

  /** Every library is static on a platform that has no shared ones. */
  library(wanted: LibraryKind): SharedLibrary | StaticLibrary | DualLibrary {
    const kind = hasSharedLibraries(this.machine.platform) ? wanted : "static";
    this.addExportHeader(kind);
    if (kind === "static") return this.staticHalf();
    const shared = this.sharedHalf();
    if (kind === "shared") return shared;

    const archive = this.machine.naming(shared.lang).staticLibrary(this.base, halfOf(this.call, "static"));
    if (!Object.values(shared.names).some((path) => archive.equals(path)))
      return new DualLibrary(shared, this.staticHalf());
    if (LANGUAGES[shared.lang].family === "native") {
      this.script.env.log.warn(
        `this toolchain cannot build "${this.base.suffix}" both ways, so it is only shared: both halves would make ` +
          `"${archive.suffix}". Give one its own name, as with static: { prefix: "lib" }${this.script.describeStack()}`,
      );
    }
    return shared;
  }

  private sharedHalf(): SharedLibrary {
    const call = halfOf(this.call, "shared");
    const needs = this.needsOf(call);
    const { objects, lang, format, naming } = this.compile(call, needs, this.halfMacro("shared"));
    const bare = this.script.project.likeBfg9000 && this.machine.platform.family === "windows";
    const names = naming.sharedLibrary(this.base, bare ? { ...call, prefix: call.prefix ?? "" } : call);
    const result = Object.assign(new SharedLibrary(names.plain, format, lang), {
      names,
      requirements: this.requirements(),
    });
    const others = new Map(Object.values(names).map((path: Path) => [path.suffix, new GenericFile(path)]));
    others.delete(names.plain.suffix);
    return this.addLink("shared_library", result, objects, needs, [...others.values()]);
  }

  private staticHalf(): StaticLibrary {
    const { link_options: common = [], static: own } = this.call;
    // Where the same call can make a shared library, its link options were written for that link.
    const isOnlyStatic = this.builtin === "static_library" || this.builtin === "whole_archive";
    const forwarded = isOnlyStatic ? common : this.machine.libraries.forwardable(common);
    const call = halfOf(this.call, "static");
    const needs = this.needsOf(call, [...forwarded, ...(own?.link_options ?? [])]);
    const macro = this.halfMacro("static");
    const { objects, langs, lang, format, naming } = this.compile(call, needs, macro);
    const result = new StaticLibrary(naming.staticLibrary(this.base, call), format, lang);
    const requirements = this.requirements();
    const usage = mergeUsages([requirements.usage, { options: macro, deps: [] }]);
    result.requirements = { ...requirements, usage, forwarded: needs, langs };
    return this.addLink("static_library", result, objects, needs);
  }

  private requirements(): Requirements {
    const { exposed, call } = this;
    if (!call.interface) return exposed;
    const includes = [...exposed.declared.includes, ...call.interface.includes];
    const options = [...exposed.declared.options, ...call.interface.options];
    return { ...exposed, ...publicRequirements({ ...exposed.declared, includes, options }) };
  }

  private needsOf(call: LinkCall, linkOptions: readonly Option[] = call.link_options ?? []): Needs {
    const { libs = [], packages = [] } = call;
    const { declared } = this.exposed;
    return gatherNeeds({
      libs: [...libs, ...declared.libs],
      packages: [...packages, ...declared.packages],
      linkOptions,
    });
  }

  private halfMacro(half: "shared" | "static"): Option[] {
    const name = this.machine.libraries.halfMacro(this.base.basename(), half, this.call.export_header !== undefined);
    return name ? [{ kind: "define", name, value: null }] : [];
  }

  /** The header has a folder to itself, so that searching for it finds no other file of the build. */
  private addExportHeader(kind: LibraryKind | "module"): void {
    const { base, call, site } = this;
    if (call.export_header === undefined) return;
    const folder = base.addext(kind === "module" ? ".module.include" : ".include").append("");
    const header = new HeaderFile(folder.append(call.export_header), "c");
    const contents = this.machine.libraries.exportHeader(base.basename(), kind);
    this.script.graph.add({ kind: "write", site, inputs: [], outputs: [header], deps: [], contents });
    const exportHeader = new HeaderDirectory(folder, [header]);
    const { declared } = this.exposed;
    const [includes, ownIncludes] = [declared.includes, declared.ownIncludes ?? []].map((all) => [
      ...all,
      exportHeader,
    ]);
    this.exposed = publicRequirements({ ...declared, includes, ownIncludes });
  }

  /** The halves of a dual library share their objects, unless either has flags of its own. */
  private compile(call: LinkCall, needs: Needs, macro: readonly Option[] = []): Compiled {
    const { script, site, base, earlier } = this;
    const isSpecial =
      macro.length > 0 || (call.compile_options?.length ?? 0) > (this.call.compile_options?.length ?? 0);
    if (earlier && !earlier.isSpecial && !isSpecial) return earlier.compiled;
    const visibility: Option[] = call.visibility ? [{ kind: "visibility", level: call.visibility }] : [];
    // Whichever objects it gets, the static half of a dual library can go into a shared library.
    const pic: Option[] = earlier ? [{ kind: "pic" }] : [];
    const usage = mergeUsages([this.exposed.usage, { options: [...visibility, ...pic, ...macro], deps: [] }]);
    const objects = addObjects(script, { call, site, base, needs, usage, again: earlier !== undefined });

    const own = new Set<Language>();
    if (objects instanceof ObjectList) own.add(objects.sources.lang);
    else for (const object of objects) if (object instanceof ObjectFile) own.add(object.lang);
    const langs = [...new Set([...own, ...languagesOf(needs.libs)])];
    if (call.link_lang && LANGUAGES[call.link_lang].linkRank === undefined)
      throw new BuildError(
        `${this.builtin}(): "link_lang" takes a language whose compiler links, not ${call.link_lang}`,
      );
    const all = call.link_lang ? [...new Set([...langs, call.link_lang])] : langs;
    if (all.some((each) => LANGUAGES[each].family !== LANGUAGES[all[0]].family))
      throw new BuildError(`${this.builtin}(): ${all.join(" and ")} cannot be linked together`);
    const lang = call.link_lang ?? linkLanguage(langs) ?? linkLanguage(call.lang ?? []) ?? script.project.lang;
    if (LANGUAGES[lang].family !== "native")
      refuse(this.builtin, call, ["visibility", "export_header", "version_script", "linker_script"], `in ${lang}`);
    const naming = this.machine.naming(lang);
    const compiled = { objects, langs, lang, naming, format: this.machine.builder(lang).object_format! };
    this.earlier = { compiled, isSpecial };
    return compiled;
  }

  private addLink<B extends Binary>(
    mode: LinkMode,
    binary: B,
    objects: Compiled["objects"],
    needs: Needs,
    others: readonly BuildFile[] = [],
  ): B {
    const { call, site } = this;
    const entry: Option[] = call.entry_point ? [{ kind: "entry_point", symbol: call.entry_point }] : [];
    const step = {
      kind: "link",
      site,
      mode,
      name: this.base.basename(),
      lang: binary.lang,
      native: call.native ?? false,
      binary,
      outputs: [binary, ...others],
      deps: [...(call.extra_deps ?? []), ...filesInOptions(call.static_link_options ?? [])],
      needs: entry.length === 0 ? needs : { ...needs, linkOptions: [...entry, ...needs.linkOptions] },
      archiveOptions: call.static_link_options ?? [],
      moduleDefs: call.module_defs,
      versionScript: call.version_script,
      linkerScript: call.linker_script,
      hidden: call.visibility === "hidden",
      host: call.host,
      version: call.version,
      soversion: call.soversion,
      description: call.description,
    } as const;
    this.script.graph.add(withLinkInputs(step, objects));
    return binary;
  }
}
