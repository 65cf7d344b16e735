// An ordinary module. Its paths are relative to the script that calls it.
export function program(name: string, libs: ReturnType<typeof static_library>[]) {
  return executable(name, [`app/${name}.c`], { libs });
}
