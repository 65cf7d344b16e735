// The tool's builtins: for each, its positional parameters, and the type of its value or result.
import type { ScriptKind } from "../convert/context.ts";

type Table = Readonly<Record<string, string>>;

const COMMON: Table = {
  "bfg9000_required_version(version)": "none",
  bfg9000_version: "Version",
  "debug(...)": "none",
  "info(...)": "none",
  "warning(...)": "none",
  "Path(path, root, destdir)": "Path",
  "safe_format(...)": "SafeString",
  "safe_str(s)": "SafeString",
  InstallRoot: "",
  Root: "",
};

const PROJECT: Table = {
  ...COMMON,
  env: "Environment",
  "export()": "none",
  "submodule(path)": "any",
  "path_exists(name)": "bool",
  "CalledProcessError()": "Error",
  "PackageResolutionError()": "Error",
  "PackageVersionError()": "Error",
  "VersionError()": "Error",
};

const BUILD: Table = {
  ...PROJECT,
  argv: "Arguments",
  FindResult: "",
  opts: "",
  "alias(name, deps)": "Alias",
  "auto_file(name, lang)": "File",
  "build_step(name)": "File",
  "command(name)": "Alias",
  "copy_file()": "File",
  "copy_files(files)": "File[]",
  "default(...)": "any",
  "directory(name, include)": "File",
  "executable(name, files)": "File",
  "extra_dist()": "none",
  "filter_by_platform(path)": "FindResult",
  "find_files(pattern)": "File[]",
  "find_paths(pattern)": "Path[]",
  "framework(name, suffix)": "Package",
  "generated_source()": "File",
  "generated_sources(files)": "File[]",
  "generic_file(name)": "File",
  "global_link_options(options, family, mode)": "none",
  "global_options(options, lang)": "none",
  "header_directory(name, include, lang)": "File",
  "header_file(name, lang)": "File",
  "install(...)": "any",
  "library(name, files)": "File",
  "man_page(name)": "File",
  "module_def_file(name)": "File",
  "object_file()": "File",
  "object_files(files)": "File[]",
  "package(name, submodules, version)": "Package",
  "pkg_config(name)": "Package",
  "precompiled_header()": "File",
  "project(name, version)": "none",
  "shared_library(name, files)": "File",
  "source_file(name, lang)": "File",
  "static_library(name, files)": "File",
  "system_executable(name, format)": "File",
  "test(cmd)": "Test",
  "test_deps(...)": "none",
  "test_driver(cmd)": "TestDriver",
  "whole_archive(name, files)": "File",
};

const TOOLCHAIN: Table = {
  ...COMMON,
  environ: "str{}",
  srcdir: "Path",
  "compile_options(options, lang)": "none",
  "compiler(names, lang)": "none",
  "install_dirs()": "none",
  "lib_options(options, format, mode)": "none",
  "link_options(options, format, mode)": "none",
  "linker(names, format, mode)": "none",
  "runner(names, lang)": "none",
  "target_platform(platform, arch)": "none",
  "which(names)": "str",
};

export interface Signature {
  /** Absent for a builtin that is not a function. */
  readonly parameters?: readonly string[];
  /** In the notation of `typeFrom`; empty for a namespace. */
  readonly type: string;
}

function index(table: Table): ReadonlyMap<string, Signature> {
  const entries = Object.entries(table).map(([text, type]) => {
    const [name, list] = text.split(/[()]/);
    return [name, { parameters: list?.split(", "), type }] as const;
  });
  return new Map(entries);
}

export const SIGNATURES: Readonly<Record<ScriptKind, ReadonlyMap<string, Signature>>> = {
  build: index(BUILD),
  options: index({ ...PROJECT, "argument(...)": "none" }),
  toolchain: index(TOOLCHAIN),
};

/** The parameters of the members of `opts` that take them by name. */
export const OPTION_PARAMETERS: Readonly<Record<string, readonly string[]>> = {
  define: ["name", "value"],
  entry_point: ["value"],
  gui: ["main"],
  std: ["value"],
};
