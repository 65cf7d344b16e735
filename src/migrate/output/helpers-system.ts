// Helpers that stand in for Python's access to files.
const code = String.raw;

export const SYSTEM_HELPERS = {
  fs: `import @fs from "node:fs";`,
  os: `import @os from "node:os";`,
  path: `import @path from "node:path";`,

  joinPath: code`/** Python's os.path.join: an absolute part starts afresh, and nothing is normalized. */
  function @joinPath(...parts: string[]): string {
    return parts.reduce((joined, part) => {
      if (joined === "" || /^([a-z]:)?[\\/]/i.test(part)) return part;
      return /[\\/]$/.test(joined) ? joined + part : joined + "/" + part;
    });
  }`,

  basename: code`/** Python's os.path.basename: all after the last slash. */
  function @basename(file: string): string {
    return file.replace(/^.*[\\/]/s, "");
  }`,

  dirname: code`/** Python's os.path.dirname: empty for a bare name. */
  function @dirname(file: string): string {
    return file.replace(/[^\\/]*$/, "").replace(/(?<=[^\\/])[\\/]+$/, "");
  }`,

  splitext: code`/** Python's os.path.splitext. */
  function @splitext(file: string): string[] {
    const extension = /(?<=[^.\\/]\.*)\.[^.\\/]*$/.exec(file)?.[0] ?? "";
    return [file.slice(0, file.length - extension.length), extension];
  }`,

  splitPath: code`function @splitPath(file: string): string[] {
    return [@dirname(file), @basename(file)];
  }`,

  realpath: code`/** Python's os.path.realpath: the file need not exist. */
  function @realpath(file: string): string {
    const full = @path.resolve(file);
    return @fs.existsSync(full) ? @fs.realpathSync(full) : @path.join(@realpath(@path.dirname(full)), @path.basename(full));
  }`,

  stat: code`/** What is at a path, if anything. Its coming or going regenerates the build files. */
  function @stat(file: string): @fs.Stats | undefined {
    return file !== "" && bfg.path_exists(file) ? @fs.statSync(file) : undefined;
  }`,

  glob: code`/** Python's glob.glob. Adding or removing a match regenerates the build files. */
  function @glob(pattern: string, recursive = false): string[] {
    const folder = /^([^*?[]*\/)?/.exec(pattern)![0];
    const rest = pattern.slice(folder.length).replace(/\/$/, "");
    if (folder !== "" && !bfg.path_exists(folder)) return [];
    const slash = pattern.endsWith("/") ? "/" : "";
    const dotted = /(^|\/)\./;
    return bfg
      .find_paths(recursive ? pattern : pattern.replaceAll("**", "*"), { type: slash ? "d" : "*", dist: false })
      .map((found) => @path.relative(folder, String(found)).replaceAll(@path.sep, "/"))
      .filter((name) => dotted.test(rest) || !dotted.test(name))
      .map((name) => folder + name + (name && slash));
  }`,

  walk: code`/** Python's os.walk. Unlike find_paths, it does not regenerate the build files when a folder changes. */
  function* @walk(folder: string): Generator<[string, string[], string[]]> {
    if (!@fs.existsSync(folder)) return;
    const names = @fs.readdirSync(folder);
    const folders = names.filter((name) => @fs.statSync(@joinPath(folder, name), { throwIfNoEntry: false })?.isDirectory());
    yield [folder, folders, names.filter((name) => !folders.includes(name))];
    for (const inner of folders.map((name) => @joinPath(folder, name))) {
      if (!@fs.lstatSync(inner).isSymbolicLink()) yield* @walk(inner);
    }
  }`,

  open: code`/** Python's open, for text. What is written reaches the file at once. */
  function @open(file: string, mode: "r" | "w" | "a" = "r") {
    if (mode !== "r") @fs.writeFileSync(file, "", { flag: mode });
    const lines: string[] = (mode === "r" && @fs.readFileSync(file, "utf8").replace(/\r\n?/g, "\n").match(/[^\n]*\n|[^\n]+/g)) || [];
    return {
      read: () => lines.splice(0).join(""),
      readline: () => lines.shift() ?? "",
      readlines: () => lines.splice(0),
      write: (text: string) => @fs.appendFileSync(file, text),
    };
  }`,

  hasCode: code`/** Whether it is an error of the operating system, with this code if one is given. */
  function @hasCode(error: unknown, code?: string): error is Error {
    return error instanceof Error && "errno" in error && "code" in error && (code ?? error.code) === error.code;
  }`,

  which: code`/** Python's shutil.which. */
  function @which(name: string): string | null {
    try {
      return String(bfg.system_executable(name));
    } catch {
      return null;
    }
  }`,
};
