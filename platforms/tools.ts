// The helper commands that builds use, and the interpreters of scripts.
import type { Environment } from "../core/environment.ts";
import { BuildError } from "../core/errors.ts";
import { splitSh } from "../core/shell.ts";
import { suggest } from "../core/suggest.ts";
import { Program } from "./programs.ts";

/** Each tool's variable, then its usual commands. */
const TOOLS: Readonly<Record<string, readonly [string | undefined, ...string[]]>> = {
  copy: ["CP", "cp -f"],
  gzip: ["GZIP", "gzip"],
  hardlink: ["HARDLINK", "ln -f"],
  install: ["INSTALL", "install"],
  install_name_tool: ["INSTALL_NAME_TOOL", "install_name_tool", "llvm-install-name-tool"],
  lua: ["LUA", "lua"],
  make: ["MAKE", "gmake", "make", "mingw32-make"],
  mkdir_p: ["MKDIR_P", "mkdir -p"],
  ninja: ["NINJA", "ninja", "ninja-build"],
  patchelf: ["PATCHELF", "patchelf"],
  perl: ["PERL", "perl"],
  pkg_config: ["PKG_CONFIG", "pkg-config", "pkgconf"],
  python: ["PYTHON", "python3", "python"],
  rm: ["RM", "rm -f"],
  ruby: ["RUBY", "ruby"],
  symlink: ["SYMLINK", "ln -sf"],
};

export function findTool(env: Environment, name: string): Program {
  if (!Object.hasOwn(TOOLS, name))
    throw new BuildError(`there is no tool "${name}"${suggest(name, Object.keys(TOOLS))}`);
  const [variable, ...commands] = TOOLS[name];
  // gzip itself reads GZIP, for flags.
  const usable = variable !== undefined && !env.variables[variable]?.startsWith("-");
  return new Program(env, `the ${name} tool`, usable ? variable : undefined, commands.map(splitSh));
}
