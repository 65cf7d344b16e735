// Runs a .js or .ts file as a program: a command, a test or a driver.
import Module, { register } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type * as Boot from "../boot.ts";
import { TOOL_FOLDER } from "../self.ts";
import { formatOf, stripTypes } from "./strip-types.ts";

/** The parts of Node's CommonJS loader that have no public hooks. */
interface Loader {
  _load(specifier: string, ...rest: unknown[]): unknown;
  _extensions: Record<string, (module: { _compile(code: string, file: string): void }, file: string) => void>;
}

export function runScript([file, ...args]: string[]): void {
  const dist = path.join(TOOL_FOLDER, "dist");
  register(pathToFileURL(path.join(dist, "script-hooks.js")));
  // Node's hooks are for `import`. This is the same for `require`.
  const loader = Module as unknown as Loader;
  const load = loader._load;
  loader._load = (specifier, ...rest) =>
    load(specifier === "bfg9000-ts/matchers" ? path.join(dist, "matchers.js") : specifier, ...rest);
  for (const extension of [".ts", ".cts", ".mts"]) {
    loader._extensions[extension] = (module, name) => module._compile(stripTypes(name, "commonjs"), name);
  }

  const { importFile } = require(path.join(dist, "boot.js")) as typeof Boot;
  const main = path.resolve(file);
  process.argv = [process.execPath, main, ...args];
  // Not awaited: whatever the program throws is its own, for Node to report.
  setImmediate(() => {
    if (!/\.[cm]?ts$/.test(main)) Module.runMain(main);
    else if (formatOf(main) === "module") void importFile(pathToFileURL(main).href);
    else loader._load(main, null, true);
  });
}
