// Types are stripped, not checked, so each builtin checks its arguments when it is called.
import { BuildError } from "../../core/diagnostics/errors.ts";
import { currentScript, type Script, type ScriptKind } from "../../core/context/script.ts";
import { suggest } from "../../core/diagnostics/suggest.ts";

/** Turns one argument into the form that the builtin works with, or throws `Mismatch`. It never sees null. */
export interface Checker<T> {
  (value: unknown, script: Script): T;
  readonly required?: true;
}

export class Mismatch {
  constructor(
    readonly expected: string,
    readonly value: unknown,
  ) {}
}

/** The value of a `Mismatch` for a list that cannot be flattened. */
export const ENDLESS_LIST: object = Object.freeze([]);

export type Schema = Readonly<Record<string, Checker<unknown>>>;

/** A schema with a checker for each option of the interface `O`, and no other. */
export type SchemaFor<O> = { readonly [K in keyof O]-?: Checker<unknown> };

export type Checked<S extends Schema> = {
  [K in keyof S]: S[K] extends { required: true } ? ReturnType<S[K]> : ReturnType<S[K]> | undefined;
};

const SCRIPT_NAMES: Readonly<Record<ScriptKind, string>> = {
  build: "build.bfg.ts",
  options: "options.bfg.ts",
  toolchain: "a toolchain script",
};

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

export function describeValue(value: unknown): string {
  if (typeof value === "string") return `the string ${JSON.stringify(value)}`;
  if (typeof value === "function") return `the function ${value.name}`.trim();
  if (typeof value !== "object" || value === null) return String(value);
  if (value === ENDLESS_LIST) return "a list that holds itself, or is nested more than 100 deep";
  if (Array.isArray(value)) return "a list";
  if (isPlainObject(value)) return "an object";
  const { kind, path, name } = value as { kind?: unknown; path?: { suffix?: string }; name?: unknown };
  if (typeof kind !== "string") return `a ${value.constructor.name}`;
  const label = path?.suffix ?? name;
  return `the ${kind.replaceAll("_", " ")}${typeof label === "string" ? ` "${label}"` : ""}`;
}

let calls = 0;
let v8: typeof import("node:v8") | undefined;

/** V8 aborts when its heap is full, without naming the script's line. */
function checkMemory(): void {
  v8 ??= require("node:v8") as typeof import("node:v8");
  const { used_heap_size: used, heap_size_limit: limit } = v8.getHeapStatistics();
  if (used > limit * 0.6)
    throw new BuildError(
      `the scripts have used ${Math.round(used / 2 ** 20)} MB, which is most of what Node allows; does a loop never end?`,
    );
}

/** The running script, which must be of one of `kinds`. */
export function scriptFor(builtin: string, ...kinds: ScriptKind[]): Script {
  if (++calls % 64 === 0) checkMemory();
  const script = currentScript();
  if (kinds.includes(script.kind)) return script;
  const places = kinds.map((kind) => SCRIPT_NAMES[kind]).join(" or ");
  throw new BuildError(`${builtin} belongs in ${places}, not in ${SCRIPT_NAMES[script.kind]}`);
}

/** Runs one checker, and turns a `Mismatch` into an error that names the builtin and the argument. */
export function checkValue<T>(builtin: string, key: string, checker: Checker<T>, value: unknown): T {
  try {
    return checker(value, currentScript());
  } catch (error) {
    if (!(error instanceof Mismatch)) throw error;
    throw new BuildError(`${builtin}(): "${key}" takes ${error.expected}, not ${describeValue(error.value)}`);
  }
}

/** Splits a call into its positional arguments and the options object that may end it. */
export function splitOptions(args: readonly unknown[]): [unknown[], Record<string, unknown>] {
  let count = args.length;
  while (count > 0 && args[count - 1] === undefined) count--;
  const last = args[count - 1];
  return isPlainObject(last) ? [args.slice(0, count - 1), last] : [args.slice(0, count), {}];
}

/** Reads `f(a, b?, { c }?)`. Any positional may be named in the options instead, and null means not given. */
export function readCall<S extends Schema>(
  builtin: string,
  args: readonly unknown[],
  positionals: readonly (keyof S & string)[],
  schema: S,
): Checked<S> {
  const [values, named] = splitOptions(args);
  if (values.length > positionals.length) {
    const order = positionals.length > 0 ? `(${positionals.join(", ")}) and then ` : "";
    throw new BuildError(
      `${builtin}() takes ${order}an object of options, but got ${values.length} arguments before it`,
    );
  }
  const result: Record<string, unknown> = {};
  values.forEach((value, i) => {
    if (value != null) result[positionals[i]] = checkValue(builtin, positionals[i], schema[positionals[i]], value);
  });
  for (const key in named) {
    if (!Object.hasOwn(schema, key)) {
      throw new BuildError(`${builtin}() has no option "${key}"${suggest(key, Object.keys(schema))}`);
    }
    if (named[key] == null) continue;
    if (key in result) throw new BuildError(`${builtin}() got "${key}" twice: by position and by name`);
    result[key] = checkValue(builtin, key, schema[key], named[key]);
  }
  for (const key in schema) {
    if (schema[key].required && result[key] === undefined) throw new BuildError(`${builtin}() needs "${key}"`);
  }
  return result as Checked<S>;
}

/** The positionals of `f([name], file)`: a lone one is the file, unless the options name that. */
export function nameAndFile(args: readonly unknown[]): ["file"] | ["name", "file"] {
  const [values, named] = splitOptions(args);
  return values.length === 1 && named.file == null ? ["file"] : ["name", "file"];
}

/** Refuses the options that have no meaning in this form of a call. */
export function allowOnly(builtin: string, given: object, allowed: readonly string[], why: string): void {
  refuse(
    builtin,
    given,
    Object.keys(given).filter((key) => !allowed.includes(key)),
    why,
  );
}

/** Refuses the options `keys` in this form of a call. */
export function refuse(builtin: string, given: object, keys: readonly string[], why: string): void {
  const stray = keys.find((key) => key in given);
  if (stray !== undefined) throw new BuildError(`${builtin}(): "${stray}" has no effect ${why}`);
}
