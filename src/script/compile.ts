// Turns a script's text into a function. Lines keep their numbers, so that errors can name them.
import { SourceMap } from "node:module";
import vm from "node:vm";
import type { Cache } from "../../core/context/cache.ts";
import { BuildError, errorMessage, type Location } from "../../core/diagnostics/errors.ts";
import { digest } from "../../core/system/hash.ts";
import { TOOL_VERSION } from "../self.ts";
import { withExportList } from "./export-lists.ts";
import { asPlainJavaScript, IMPORT_SCOPE, ON_END } from "./plain.ts";

export type ModuleFunction = (...parameters: unknown[]) => void;

/** Stands in for `import.meta`, and is as long, so that columns stay put. */
const IMPORT_META = "$importMeta";

/** What a module's function takes. `module` comes last, and only JavaScript files get it. */
const PARAMETERS = ["exports", "require", "__filename", "__dirname", IMPORT_META, IMPORT_SCOPE, ON_END];

export const TOP_LEVEL_AWAIT =
  "scripts are synchronous, so they cannot use a top-level await; use a synchronous call such as env.execute() or fs.readFileSync()";

function sucrase(text: string, filePath: string, withMap: boolean): import("sucrase").TransformResult {
  const { transform } = require("sucrase") as typeof import("sucrase");
  const sourceMapOptions = withMap ? { compiledFilename: filePath } : undefined;
  return transform(withExportList(text), {
    transforms: ["typescript", "imports"],
    disableESTransforms: true,
    filePath,
    sourceMapOptions,
  });
}

function stripTypes(text: string, file: string): string {
  try {
    // Strict mode reserves `package`.
    return sucrase(text, file, false).code.replace(
      /^(#!.*\n)?"use strict";/,
      (_, shebang = "") => shebang + " ".repeat(13),
    );
  } catch (error) {
    const { loc } = error as { loc?: { line: number; column: number } };
    const reason = errorMessage(error).replace(/^Error transforming .*?: (?=[A-Z])|\s*\(\d+:\d+\)$/gs, "");
    throw new BuildError(`syntax error: ${reason}`, {
      at: { file, line: loc?.line ?? 1, column: loc?.column },
      cause: error,
    });
  }
}

function toFunction(code: string, filename: string): ModuleFunction {
  const parameters = /\.c?js$/.test(filename) ? [...PARAMETERS, "module"] : PARAMETERS;
  const sloppy = code
    .replace(/^#!/, "//")
    .replace(/^(\s*(?:\/\/.*\s*)*)(["'])use strict\2/, (_, before) => before + " ".repeat(12));
  return vm.compileFunction(sloppy, parameters, { filename }) as ModuleFunction;
}

/** One script or imported file. */
export class SourceModule {
  private transformed = false;
  private compiled: ModuleFunction | undefined;
  private map: SourceMap | undefined;

  constructor(
    readonly file: string,
    readonly text: string,
  ) {}

  /** `cache` spares a regeneration the transform of each script that has not changed. */
  compile(cache: Cache): ModuleFunction {
    return (this.compiled ??= this.translate(cache));
  }

  /** The place in the user's text of a place in the code that ran. */
  locate(line: number, column: number): Location {
    if (!this.transformed) return { file: this.file, line, column };
    this.map ??= new SourceMap(sucrase(this.text, this.file, true).sourceMap as never);
    const entry = this.map.findEntry(line - 1, column - 1);
    return {
      file: this.file,
      line,
      column: "originalLine" in entry && entry.originalLine === line - 1 ? entry.originalColumn + 1 : undefined,
    };
  }

  private translate(cache: Cache): ModuleFunction {
    const plain = asPlainJavaScript(this.text);
    if (plain !== undefined) {
      try {
        return toFunction(plain, this.file);
      } catch {
        // It may be TypeScript after all.
      }
    }
    this.transformed = true;
    const code = cache.remember(`script ${TOOL_VERSION} ${digest(this.text)}`, () => stripTypes(this.text, this.file));
    try {
      return toFunction(code, this.file);
    } catch (error) {
      if (!errorMessage(error).includes("import.meta")) throw this.syntaxError(error);
    }
    try {
      return toFunction(
        code.replace(/(?<![\w$."'`])import\.meta\b/g, () => IMPORT_META),
        this.file,
      );
    } catch (error) {
      throw this.syntaxError(error);
    }
  }

  /** V8 puts the line, its text and a marker in front of the stack of a syntax error. */
  private syntaxError(error: unknown): BuildError {
    const [, line = "1", indent = ""] = /^.*:(\d+)\n.*\n([ \t]*)\^/.exec((error as Error).stack ?? "") ?? [];
    const isAwait = /\bawait\b/.test(errorMessage(error)) || /\bawait\b/.test(this.text.split("\n")[+line - 1] ?? "");
    return new BuildError(isAwait ? TOP_LEVEL_AWAIT : `syntax error: ${errorMessage(error)}`, {
      at: this.locate(+line, indent.length + 1),
      cause: error,
    });
  }
}
