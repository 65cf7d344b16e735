// Runs scripts and the files that they import, and notes each as an input of regeneration.
import fs from "node:fs";
import Module, { createRequire, isBuiltin } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Cache } from "../../core/context/cache.ts";
import { BuildError, errorCode, errorMessage } from "../../core/diagnostics/errors.ts";
import type { Inputs } from "../../core/context/inputs.ts";
import { readText } from "../../core/system/text.ts";
import { SourceModule, TOP_LEVEL_AWAIT } from "./compile.ts";
import { watchExports } from "./missing-exports.ts";
import { ImportScopes } from "./plain.ts";
import { isFileImport, resolveFile, resolvePackage } from "./resolve.ts";

/** How deep submodules and imports may nest, together. */
export const NESTING_LIMIT = 100;

/** The folders in the plainest calls of `submodule`. */
const SUBMODULES = /(?<=\bsubmodule\(["'])[\w./-]+(?=["']\))/g;

export function realFolder(folder: string): string {
  try {
    return fs.realpathSync.native(folder);
  } catch {
    // Reading the script will say what is wrong.
    return folder;
  }
}

/** Node copies options that are given as a string. */
const AS_TEXT = { encoding: "utf8" } as const;

/** Node reads plain UTF-8 in one call, and nearly every script is that. */
function readScript(file: string): string {
  try {
    const text = fs.readFileSync(file, AS_TEXT);
    if (!/[\0\r\ufeff\ufffd]/.test(text)) return text;
  } catch {
    // `readText` says what is wrong.
  }
  return readText(file);
}

/** What `import.meta` is in a script. */
class ImportMeta {
  constructor(
    readonly filename: string,
    readonly dirname: string,
  ) {}

  get url(): string {
    return pathToFileURL(this.filename).href;
  }
}

export class Loader {
  /** Every file that ran, by absolute path. */
  readonly modules = new Map<string, SourceModule>();
  /** What `import "bfg9000-ts"` gives. */
  readonly builtins: Record<string, unknown> = Object.defineProperty({}, "__esModule", { value: true });
  /** The file that was running when something was first thrown. */
  failedIn: string | undefined;
  private imported = new Map<string, unknown>();
  private readonly resolved = new Map<string, string>();
  /** Scripts that were compiled ahead of their use. */
  private readonly ready = new Map<string, SourceModule>();
  private readonly scopes = new ImportScopes();
  private readonly running: SourceModule[] = [];

  constructor(
    private readonly inputs: Inputs,
    private readonly srcdir: string,
    private readonly cache: Cache,
    /** Hears that a script read an export which `file` lacks. */
    private readonly onMissingExport: (file: string, name: string, hint: string) => void,
  ) {}

  /** Runs `file`, however often it has run before, and returns its exports. */
  run(file: string, exports: Record<string, unknown> = {}): unknown {
    if (this.running.length >= NESTING_LIMIT)
      throw new BuildError(`submodules and imports are nested more than ${NESTING_LIMIT} deep`);
    this.inputs.add("file", file);
    // A script may have rewritten this one since it was compiled ahead.
    const text = readScript(file);
    const ready = this.ready.get(file);
    const source = ready?.text === text ? ready : new SourceModule(file, text);
    this.checkForCycle(source);
    this.modules.set(file, source);
    if (file.endsWith(".json")) return this.parseJson(source);
    const module = { exports };
    const folder = path.dirname(file);
    this.compileSubmodules(source);
    this.running.push(source);
    this.failedIn = undefined;
    let setExports: (() => void) | undefined;
    try {
      const require = (specifier: string): unknown => this.require(specifier, file);
      const onEnd = (work: () => void): unknown => (setExports = work);
      const meta = new ImportMeta(file, folder);
      source.compile(this.cache)(exports, require, file, folder, meta, this.scopes.of, onEnd, module);
    } catch (error) {
      this.failedIn ??= file;
      try {
        setExports?.();
      } catch {
        // The script exports what it had reached.
      }
      throw error;
    } finally {
      this.running.pop();
    }
    return module.exports;
  }

  /** The exports of `file`, which has run, as other scripts get them. */
  watched<T extends object>(exports: T, file: string): T {
    return watchExports(exports, this.modules.get(file)!.text, (name, hint) => this.onMissingExport(file, name, hint));
  }

  /** Runs `work` with no file imported yet, so that what a file does as it loads is done for each project. */
  isolated(work: () => void): void {
    const outer = this.imported;
    this.imported = new Map();
    try {
      work();
    } finally {
      this.imported = outer;
    }
  }

  /** V8 compiles scripts nearly twice as fast in a row as between other work. */
  private compileSubmodules({ file: parent, text }: SourceModule): void {
    for (const folder of text.match(SUBMODULES) ?? []) {
      const file = path.join(parent, "..", folder, path.basename(parent));
      if (this.ready.has(file)) continue;
      try {
        const source = new SourceModule(file, readScript(file));
        source.compile(this.cache);
        this.ready.set(file, source);
      } catch {
        // The call may never be made. If it is, it says what is wrong.
      }
    }
  }

  private checkForCycle({ file, text }: SourceModule): void {
    // A link to a folder gives one script many paths.
    const real = (each: string): string => path.join(realFolder(path.dirname(each)), path.basename(each));
    const start = this.running.findIndex((each) => each.text === text && real(each.file) === real(file));
    if (start < 0) return;
    const names = [...this.running.slice(start), { file }].map((each) => path.relative(this.srcdir, each.file));
    throw new BuildError(`these scripts load each other in a cycle: ${names.join(" -> ")}`);
  }

  private parseJson({ file, text }: SourceModule): unknown {
    try {
      return JSON.parse(text);
    } catch (error) {
      throw new BuildError(`${path.relative(this.srcdir, file)} is not valid JSON: ${errorMessage(error)}`);
    }
  }

  /** The modules that mean the running tool, with or without a `node_modules`. */
  private ownModule(specifier: string): unknown {
    if (specifier === "bfg9000-ts") return this.builtins;
    return specifier === "bfg9000-ts/matchers" ? require("../matchers.ts") : undefined;
  }

  private require(specifier: string, from: string): unknown {
    const own = this.ownModule(specifier);
    if (own) return own;
    const isFile = isFileImport(specifier);
    if (!isFile && isBuiltin(specifier)) return createRequire(from)(specifier);
    const file = isFile ? this.resolveOnce(specifier, from) : resolvePackage(specifier, from);
    if (!this.imported.has(file)) {
      const ours = isFile || /\.[cm]?ts$/.test(file);
      const exports = (ours ? this.run(file) : this.requirePackage(file, from)) as { __esModule?: boolean } | null;
      this.imported.set(file, ours && exports?.__esModule ? this.watched(exports, file) : exports);
    }
    return this.imported.get(file);
  }

  private resolveOnce(specifier: string, from: string): string {
    const named = path.resolve(from, "..", specifier.replaceAll("\\", "/"));
    if (!this.resolved.has(named)) this.resolved.set(named, resolveFile(specifier, named, this.inputs));
    return this.resolved.get(named)!;
  }

  /** Node loads npm packages. Those that import this tool get the running one too. */
  private requirePackage(file: string, from: string): unknown {
    const nodeRequire = createRequire(from);
    const hooks = Module as unknown as { _load(specifier: string, ...rest: unknown[]): unknown };
    const load = hooks._load;
    const known = new Set(Object.keys(nodeRequire.cache));
    hooks._load = (specifier, ...rest) => this.ownModule(specifier) ?? load(specifier, ...rest);
    try {
      this.inputs.add("file", file);
      return nodeRequire(file);
    } catch (error) {
      throw errorCode(error) === "ERR_REQUIRE_ASYNC_MODULE"
        ? new BuildError(`cannot import ${file}: ${TOP_LEVEL_AWAIT}`)
        : error;
    } finally {
      hooks._load = load;
      for (const loaded of Object.keys(nodeRequire.cache)) if (!known.has(loaded)) this.inputs.add("file", loaded);
    }
  }
}
