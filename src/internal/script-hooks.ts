// Module hooks that let Node run TypeScript, and import the matchers without a node_modules.
import type { LoadHook, ResolveHook } from "node:module";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { formatOf, stripTypes } from "./strip-types.ts";

export const resolve: ResolveHook = async (specifier, context, next) => {
  if (specifier === "bfg9000-ts/matchers")
    return next(pathToFileURL(path.join(__dirname, "matchers.js")).href, context);
  try {
    return await next(specifier, context);
  } catch (error) {
    // TypeScript lets an import leave out the extension, or name the JavaScript file that would be emitted.
    if (!specifier.startsWith(".") || specifier.endsWith(".ts")) throw error;
    return Promise.resolve(next(`${specifier.replace(/\.js$/, "")}.ts`, context)).catch(() => Promise.reject(error));
  }
};

export const load: LoadHook = (url, context, next) => {
  if (!/^file:.*\.[cm]?ts$/.test(url)) return next(url, context);
  const file = fileURLToPath(url);
  const format = formatOf(file);
  return { format, source: stripTypes(file, format), shortCircuit: true };
};
