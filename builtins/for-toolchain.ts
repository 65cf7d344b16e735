// The builtins of a toolchain script.
export * from "./common.ts";
export {
  compile_options,
  compiler,
  emulator,
  environ,
  install_dirs,
  launcher,
  lib_options,
  link_options,
  linker,
  runner,
  srcdir,
  sysroot,
  target_platform,
  which,
} from "./toolchain.ts";
