// The options of the builtins that link, and their checkers.
import { Binary, Executable, type Package } from "../core/model/binaries.ts";
import {
  type BuildFile,
  GenericFile,
  HeaderFile,
  ModuleDefFile,
  ObjectFile,
  type PrecompiledHeader,
  SourceFile,
  Target,
} from "../core/model/files.ts";
import { SourceList } from "../core/model/file-lists.ts";
import type { Language } from "../core/model/languages.ts";
import { Path } from "../core/model/path.ts";
import type { Script } from "../core/context/script.ts";
import { STEP_SCHEMA, type StepOptions } from "./compile.ts";
import type { AutoFile } from "./find.ts";
import { type Checked, isPlainObject, Mismatch, readCall, type SchemaFor } from "./support/call.ts";
import { pchInput } from "./support/compiling.ts";
import {
  anyFile,
  dependencies,
  type Dependency,
  distribute,
  fileOf,
  flags,
  type Flags,
  guessFile,
  include,
  type Include,
  library,
  type LibraryLike,
  packageObject,
} from "./support/inputs.ts";
import { outputFolder, type PathLike, sourceFilePath } from "./support/paths.ts";
import { publicInterface, type PublicOptions, usersInterface } from "./support/usage.ts";
import {
  anything,
  flag,
  language,
  many,
  type Many,
  nonEmptyText,
  oneOf,
  required,
  text,
  textOrNumber,
} from "./support/values.ts";

/** What a program or library is made of: sources, objects, and headers that must exist first. */
export type LinkInput = PathLike | SourceFile | HeaderFile | ObjectFile | GenericFile;

/** What may differ between the shared and the static half of a library. */
export interface HalfOptions {
  /** Compiler flags. */
  compile_options?: Flags;
  /** Flags for the compiler driver when it links. A static library forwards them to the links that use it. */
  link_options?: Flags;
  /** Replaces the `lib`, or the nothing, that the platform puts in front of the file's name. */
  prefix?: string;
  /** Replaces the platform's extension, dot included, as in `".node"`. */
  suffix?: string;
}

export interface LinkOptions extends StepOptions, HalfOptions {
  /** Sources to compile, and objects. Without `files` or `libs`, the name is that of a file that exists already. */
  files?: Many<LinkInput>;
  /** Folders to search for headers, or headers whose folder is meant. Generated headers are made first. */
  includes?: Many<Include>;
  /** A header to precompile and include first, or what `precompiled_header` returned. */
  pch?: PathLike | AutoFile | PrecompiledHeader;
  /** Libraries to link. Their order, and whatever they need in turn, is worked out for you. */
  libs?: Many<LibraryLike>;
  /** Packages to compile against and link. */
  packages?: Many<Package>;
  /** With `"hidden"`, its sources export only the symbols that they mark. */
  visibility?: "default" | "hidden";
  /** Whether its sources are compiled in batches, whatever `--unity` and `project` say. */
  unity?: boolean;
  /** Whether its C++ sources may `import std;`, whatever `project` says. */
  import_std?: boolean;
  /** A `.def` file that lists the exports, on Windows. */
  module_defs?: PathLike | ModuleDefFile;
  /** The language of the sources, when their extensions do not tell it. An existing library may have several. */
  lang?: Many<Language>;
  /** The folder for objects; by default `<name>.int`. */
  intermediate_dir?: PathLike;
  /** More files or targets to build before any source is compiled. */
  extra_compile_deps?: Many<Dependency>;
  /** Builds for the machine that builds, so that a cross build can run it. */
  native?: boolean;
  /** For an existing file: its object format, by default the target's. */
  format?: string;
  /** For an existing file: whether it goes into the source archive. */
  dist?: boolean;
}

export interface ExecutableOptions extends LinkOptions {
  /** The symbol at which it starts. */
  entry_point?: string;
  /** The language whose compiler links it, and brings its runtime. By default, the one that its objects call for. */
  link_lang?: Language;
  /** A file that chooses and versions the exported symbols. It is ignored where the linker has none. */
  version_script?: PathLike | BuildFile;
  /** A file that replaces the linker's own script. The files that it includes are dependencies too. */
  linker_script?: PathLike | BuildFile;
}

export interface ExportOptions {
  /**
   * Writes a header, included by this name, that defines `NAME_API` to mark what is exported. The library's users can
   * include it too, and it is installed with the library.
   */
  export_header?: string;
}

export interface UsageOptions extends ExportOptions {
  /** What its users need, said once. */
  public?: PublicOptions;
  /** What its users need and its own sources must not get, such as a macro that says the library is imported. */
  interface?: Pick<PublicOptions, "includes" | "compile_options">;
}

export interface SharedModuleOptions extends ExecutableOptions, ExportOptions {
  /** The program that loads it, and whose symbols it uses. That program then exports them. */
  host?: Executable;
}

export interface SharedLibraryOptions extends ExecutableOptions, UsageOptions {
  /** The full version in the file's name, such as `"1.2.3"`. */
  version?: string;
  /** The version of its interface, such as `"1"`, which goes into the soname. */
  soversion?: string | number;
}

export interface StaticLibraryOptions extends LinkOptions, UsageOptions {
  /** Flags for the archiver. */
  static_link_options?: Flags;
}

export interface LibraryOptions extends SharedLibraryOptions, StaticLibraryOptions {
  /** Which to build; by default, as `--enable-shared` and `--enable-static` say. */
  kind?: "shared" | "static" | "dual";
  /** For the shared half alone. Its flags come after the common ones. */
  shared?: HalfOptions;
  /** For the static half alone. Its flags come after the common ones. */
  static?: HalfOptions;
}

/** Options with the name among them. */
export type Named<O> = O & { name: PathLike };

function linkInput(value: unknown, script: Script): BuildFile {
  if (typeof value === "string" || value instanceof Path)
    return distribute(script, guessFile(sourceFilePath(value, script)));
  if (
    value instanceof SourceFile ||
    value instanceof ObjectFile ||
    value instanceof HeaderFile ||
    value instanceof GenericFile
  )
    return value;
  throw new Mismatch("sources or objects", value);
}

function linkInputs(value: unknown, script: Script): BuildFile[] | SourceList {
  const items = Array.isArray(value) ? value : [value];
  const list = SourceList.of(script.sourceFolder, items);
  // A file object was distributed, or withheld, by the call that made it.
  if (list && typeof items[0] === "string") script.graph.distributed.push(list);
  return list ?? many(linkInput)(value, script);
}

function versionPart(value: unknown): string {
  const version = textOrNumber(value);
  if (!/^[\w.+~-]+$/.test(version)) throw new Mismatch('a version such as "1.2.3"', value);
  return version;
}

function namePart(value: unknown): string {
  if (/[/\\]/.test(text(value))) throw new Mismatch('a part of a file\'s name (a folder goes in "name")', value);
  return text(value);
}

/** The name that sources include a header by. */
function includeName(value: unknown): string {
  const name = nonEmptyText(value);
  if (/^\/|^.:|\\|\/$|(^|\/)\.\.?(\/|$)/.test(name)) throw new Mismatch('a name such as "png/export.h"', value);
  return name;
}

function scriptFile(value: unknown, script: Script): BuildFile {
  const file = Array.isArray(value) ? undefined : anyFile(value, script);
  if (!file || file.path.directory || file instanceof Binary || file instanceof Target)
    throw new Mismatch("one script file", value);
  return file;
}

function program(value: unknown): Executable {
  if (!(value instanceof Executable)) throw new Mismatch("what executable() returns", value);
  return value;
}

const HALF = {
  compile_options: flags,
  link_options: flags,
  prefix: namePart,
  suffix: namePart,
} satisfies SchemaFor<HalfOptions>;

function half(name: string): (value: unknown) => Checked<typeof HALF> {
  return (value) => {
    if (!isPlainObject(value)) throw new Mismatch("an object such as { compile_options }", value);
    return readCall(name, [value], [], HALF);
  };
}

const LINK = {
  ...HALF,
  ...STEP_SCHEMA,
  name: required(anything),
  files: linkInputs,
  includes: many(include),
  pch: pchInput,
  libs: many(library),
  packages: many(packageObject),
  visibility: oneOf("visibility", ["default", "hidden"]),
  module_defs: fileOf(ModuleDefFile, "a .def file", (path) => new ModuleDefFile(path)),
  lang: many(language),
  intermediate_dir: outputFolder,
  extra_compile_deps: dependencies,
  unity: flag,
  import_std: flag,
  native: flag,
  format: text,
  dist: flag,
} satisfies SchemaFor<Named<LinkOptions>>;

const USAGE = {
  export_header: includeName,
  public: publicInterface,
  interface: usersInterface,
} satisfies SchemaFor<UsageOptions>;

export const EXECUTABLE = {
  ...LINK,
  entry_point: nonEmptyText,
  link_lang: language,
  version_script: scriptFile,
  linker_script: scriptFile,
} satisfies SchemaFor<Named<ExecutableOptions>>;
export const MODULE = { ...EXECUTABLE, export_header: includeName, host: program } satisfies SchemaFor<
  Named<SharedModuleOptions>
>;
export const SHARED = {
  ...EXECUTABLE,
  ...USAGE,
  version: versionPart,
  soversion: versionPart,
} satisfies SchemaFor<Named<SharedLibraryOptions>>;
export const STATIC = { ...LINK, ...USAGE, static_link_options: flags } satisfies SchemaFor<
  Named<StaticLibraryOptions>
>;
export const LIBRARY = {
  ...SHARED,
  ...STATIC,
  kind: oneOf("kind of library", ["shared", "static", "dual"]),
  shared: half("shared"),
  static: half("static"),
} satisfies SchemaFor<Named<LibraryOptions>>;

/** A checked call of any of these builtins. */
export type LinkCall = Partial<Checked<typeof LIBRARY & typeof MODULE>>;
