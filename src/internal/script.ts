// Runs a .js or .ts file as a program: a command, a test or a driver.
import Module, { register } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type * as Boot from "../boot.ts";
import { TOOL_FOLDER } from "../self.ts";

export function runScript([file, ...args]: string[]): void {
  const dist = path.join(TOOL_FOLDER, "dist");
  register(pathToFileURL(path.join(dist, "script-hooks.js")));
  // Node's hooks are for `import`. This is the same for `require`.
  const modules = Module as unknown as { _load(specifier: string, ...rest: unknown[]): unknown };
  const load = modules._load;
  modules._load = (specifier, ...rest) =>
    load(specifier === "bfg9000-ts/matchers" ? path.join(dist, "matchers.js") : specifier, ...rest);

  process.argv = [process.execPath, path.resolve(file), ...args];
  const { importFile } = require(path.join(dist, "boot.js")) as typeof Boot;
  // Not awaited: whatever the program throws is its own, for Node to report.
  setImmediate(() => void importFile(pathToFileURL(process.argv[1]).href));
}
