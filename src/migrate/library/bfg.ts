// Calls of the tool's own builtins.
import { ANY, BOOL, FLOAT, INT, is, may, named, nameOf, NONE, object, STR, union } from "../analysis/types.ts";
import type { Type } from "../analysis/types.ts";
import { entriesOf, type Argument, type Call, type Rule } from "../convert/call.ts";
import { builtin, note, type Context } from "../convert/context.ts";
import { newError } from "../convert/exceptions.ts";
import { shown } from "../convert/formatting.ts";
import { calledWith } from "../convert/functions.ts";
import { effect, elements, hasEffects, joinEntries, refuse, type Value } from "../convert/value.ts";
import type { Span } from "../python/ast.ts";
import { modernize, OLD_NAMES } from "./legacy.ts";
import { typeFrom } from "./objects.ts";
import { own } from "./python.ts";
import { OPTION_PARAMETERS, SIGNATURES } from "./signatures.ts";
import { convertExport, convertSubmodule } from "./submodules.ts";

/** Builtins whose names TypeScript reserves. */
const SPELLINGS: Readonly<Record<string, string>> = {
  package: "find_package",
  default: "default_targets",
  export: "bfg.export",
};

export function isBfgName(kind: Context["script"]["kind"], id: string): boolean {
  return SIGNATURES[kind].has(id) || (kind === "build" && Object.hasOwn(OLD_NAMES, id));
}

export function bfgValue(cx: Context, id: string, origin: Span): Value | undefined {
  if (!isBfgName(cx.script.kind, id)) return undefined;
  const name = own(OLD_NAMES, id) ?? id;
  if (name !== id) note(cx, origin, `${id}() of older versions became ${own(SPELLINGS, name) ?? name}()`);
  const { parameters, type } = SIGNATURES[cx.script.kind].get(name)!;
  const code = builtin(cx, own(SPELLINGS, name) ?? name);
  return { code, type: parameters || type === "" ? named(`bfg.${id}`) : typeFrom(cx, origin, type) };
}

/** Moves keywords that name the next positional parameter into its place, as far as that keeps the order of effects. */
function promote({ positionals, named: keywords }: Call, parameters: readonly string[]): [Argument[], Argument[]] {
  const [head, rest] = [[...positionals], [...keywords]];
  const pure = ({ value }: Argument): boolean => !hasEffects(value);
  while (!head.some(({ star }) => star)) {
    const at = rest.findIndex(({ keyword }) => keyword !== undefined && keyword === parameters[head.length]);
    if (at < 0 || !(pure(rest[at]) || rest.slice(0, at).every(pure))) break;
    head.push({ ...rest.splice(at, 1)[0], keyword: undefined });
  }
  return [head, rest];
}

/** A call whose keywords become a final options object. */
export function passThrough(callee: string, call: Call, type: Type, parameters: readonly string[] = []): Value {
  const args = call.args.map((argument) => {
    const { value, keyword } = argument;
    const functions = union(value.type, may(value.type, "list", "tuple") ? elements(value) : []).filter(
      ({ routine }) => routine,
    );
    calledWith(
      functions,
      call.name === "argument" ? STR : keyword === "filter" || keyword?.endsWith("type") ? object("Path") : ANY,
    );
    const code = may(value.type, "set", "iterator") ? asArray(value) : (value.callback ?? value.code);
    return argument.star ? argument : { ...argument, value: { ...value, code } };
  });
  const [head, rest] = promote(call.with(args), parameters);
  const entries = head.flatMap(entriesOf);
  if (rest.length > 0) entries.push({ code: `{ ${joinEntries(rest.flatMap(entriesOf))} }` });
  return { code: `${callee}(${joinEntries(entries)})`, type };
}

function asArray(value: Value): string {
  return is(value.type, "set", "iterator")
    ? `[...${value.code}]`
    : refuse("an argument that may be a set or something else");
}

function keyword(call: Call, name: string): Value | undefined {
  return call.args.find((argument) => argument.keyword === name)?.value;
}

const ARGUMENT_TYPES: Readonly<Record<string, readonly [string, Type]>> = {
  int: ["Number", INT],
  float: ["Number", FLOAT],
  str: ["String", STR],
  bool: ["Boolean", BOOL],
};

/** Notes the type that `argv` will hold for an `argument()`, and gives the call with its `type` converted. */
function declareArgument(call: Call): Call {
  const { cx, node } = call;
  const [action, type, fallback, nargs] = ["action", "type", "default", "nargs"].map((name) => keyword(call, name));
  const known = type && own(ARGUMENT_TYPES, nameOf(type.type) ?? "");
  const item = known?.[1] ?? (type ? calledWith(type.type, STR) : STR);
  const mode = action ? action.text : "store";
  let held = ANY;
  if (/^(store_true|store_false|enable|with)$/.test(mode ?? "")) held = BOOL;
  else if (mode === "count") held = INT;
  else if (mode === "store" && (!nargs || nargs.text === "?")) held = item;
  else if ((mode === "append" && !nargs) || mode === "extend" || mode === "store")
    held = cx.script.container("list", node, item);
  const absent = fallback?.type ?? (mode?.match(/^store_(true|false)/) ? [] : NONE);
  const name = (keyword(call, "dest") ?? call.positionals[0]?.value)?.text;
  if (name !== undefined && !call.args.some(({ star }) => star)) {
    const given = type && is(absent, "str") ? [] : absent;
    cx.project.arguments.field(name.replaceAll("-", "_")).add(union(held, given, keyword(call, "const")?.type ?? []));
  }
  return call.with(
    call.args.map((each) => (each.value === type && known ? { ...each, value: { code: known[0], type: ANY } } : each)),
  );
}

/** The result of a builtin, where it depends on the arguments. */
function resultOf(name: string, call: Call): Type | undefined {
  const { positionals, cx, node } = call;
  const first = positionals[0]?.value ?? keyword(call, "name");
  const files = (): Type => cx.script.container("list", node, object("File"));
  if (name === "default" || name === "install") {
    if (positionals.some(({ star }) => star)) return ANY;
    return positionals.length === 1 ? first!.type : call.tuple(...positionals.map(({ value }) => value.type));
  }
  if (name === "build_step" && first)
    return is(first.type, "list", "tuple") ? files() : is(first.type, "str") ? undefined : ANY;
  if (name !== "generated_source") return undefined;
  const input = keyword(call, "file") ?? positionals.at(-1)?.value;
  if (first && first !== input) return is(first.type, "list", "tuple") ? files() : undefined;
  // A grammar gives a source and a header.
  return input?.text === undefined || keyword(call, "lang")?.text === "yacc"
    ? ANY
    : input.text.endsWith(".y")
      ? files()
      : undefined;
}

const log: (code: string) => Rule = (code) => (call) => {
  const printable = (argument: Argument): Argument => {
    const { value, keyword: name, star } = argument;
    return name || star || is(value.type, "object") ? argument : { ...argument, value: shown(value) };
  };
  return effect(passThrough(code, call.with(call.args.map(printable)), NONE).code);
};

function callOne(id: string, callee: string, given: Call): Value {
  const { cx, node } = given;
  if (id.startsWith("opts.")) return passThrough(callee, given, object("Option"), own(OPTION_PARAMETERS, id.slice(5)));
  if (id.endsWith("Error")) return newError(callee, given);
  const name = own(OLD_NAMES, id) ?? id;
  const { parameters, type } = SIGNATURES[cx.script.kind].get(name) ?? refuse(`\`${id}()\``);
  const call = name === "argument" ? declareArgument(given.with(given.args, name)) : modernize(id, given);
  if (name === "submodule") return convertSubmodule(callee, call);
  if (name === "export") return convertExport(callee, call);
  if (["info", "warning", "debug"].includes(name)) return log(callee)(call);
  return passThrough(callee, call, resultOf(name, call) ?? typeFrom(cx, node, type), parameters);
}

/** A call of a value that is certainly one of the builtins, though perhaps not always the same one. */
export function callBfg(callee: Value, call: Call): Value {
  const results = callee.type.map(({ name }) =>
    name!.startsWith("bfg.") ? callOne(name!.slice(4), callee.code, call) : refuse(`\`${name}\` as a value`),
  );
  if (results.some(({ code }) => code !== results[0].code))
    refuse("a call that may reach builtins with different parameters");
  return { ...results[0], type: union(...results.map(({ type }) => type)) };
}
