// Python's own builtin functions.
import { ANY, FLOAT, INT, is, isObject, may, NUMBER, object, only, STR, union, valuesOf } from "../analysis/types.ts";
import type { Kind } from "../analysis/types.ts";
import type { Call, Rule } from "../convert/call.ts";
import { callback, convertAttribute } from "../convert/calls.ts";
import { firstOf, quantify } from "../convert/comprehensions.ts";
import { awaitTypes, builtin } from "../convert/context.ts";
import { setOf } from "../convert/expressions.ts";
import { formatted, repr, shown, str, template } from "../convert/formatting.ts";
import { kindsOfClasses } from "../convert/narrowing.ts";
import { numeric } from "../convert/operators.ts";
import { array, arrayOf, condition, effect, elements, joinEntries, literal } from "../convert/value.ts";
import { poison, present, refuse, spread, truth, type Value } from "../convert/value.ts";
import { helper } from "../output/helpers.ts";
import { defaultDict, dictOf, fromKeys } from "./dicts.ts";
import { again, sortedCode } from "./lists.ts";

/** The one argument of a function, once something is known of it. */
function sole(call: Call): Value {
  const [value] = call.take("value");
  awaitTypes(call.cx, value);
  return value;
}

function copyAs(kind: "list" | "tuple"): Rule {
  return (call) => {
    const items = call.args.length > 0 ? sole(call) : undefined;
    const type = call.cx.script.container(kind, call.node, items ? elements(items) : []);
    const fresh = items?.type.every(({ shape }) => shape?.origin === items.node);
    if (items && (fresh || array(items) !== present(items))) return { code: array(items), type };
    return arrayOf(items ? spread(items) : [], type);
  };
}

const newSet: Rule = (call) =>
  call.args.length > 0
    ? setOf(call.cx, call.node, sole(call))
    : { code: "new Set()", type: call.cx.script.container("set", call.node) };

function quantifier(method: "some" | "every"): Rule {
  return (call) => {
    const items = sole(call);
    if (items.node?.kind === "comprehension" && items.node.form === "generator")
      return quantify(call.cx, method, items.node);
    const test = truth({ code: "item", type: elements(items) });
    return condition(`${array(items)}.${method}(${test === "item" ? "Boolean" : `(item) => ${test}`})`);
  };
}

function extreme(name: "min" | "max"): Rule {
  return (call) => {
    const [key, fallback] = call.with(call.named).take("key?", "default?");
    const items = call.positionals.length === 1 && !call.positionals[0].star ? call.positionals[0].value : call.rest;
    const type = union(elements(items), fallback?.type ?? []);
    if (!key && !fallback && only(type, "int", "float"))
      return { code: `Math.${name}(${joinEntries(spread(items))})`, type };
    const reverse = name === "max" ? condition("true") : undefined;
    const first = `${sortedCode(call, items, key, reverse)}[0]`;
    return { code: fallback ? `(${first} ?? ${fallback.code})` : first, type };
  };
}

/** `zip` and `product`: rows with one item of each argument. */
export function rows(name: "zip" | "product"): Rule {
  return (call) => {
    call.with(call.named).take();
    const lists = call.positionals.map(({ value }) => value);
    awaitTypes(call.cx, ...lists);
    if (!call.positionals.some(({ star }) => star)) {
      return { code: helper(name, ...lists.map(array)), type: call.list(call.tuple(...lists.map(elements))) };
    }
    const row = call.cx.script.container("tuple", call.node, valuesOf(elements(call.rest)));
    return { code: helper(name, joinEntries(call.rest.entries!)), type: call.list(row) };
  };
}

const INSTANCE_TESTS: Partial<Record<Kind, (code: string) => string>> = {
  str: (code) => `typeof ${code} === "string"`,
  bool: (code) => `typeof ${code} === "boolean"`,
  int: (code) => `typeof ${code} === "number"`,
  float: (code) => `typeof ${code} === "number"`,
  list: (code) => `Array.isArray(${code})`,
  tuple: (code) => `Array.isArray(${code})`,
  set: (code) => `${code} instanceof Set`,
  dict: (code) => helper("isDict", code),
};

function isinstance(call: Call): Value {
  const [value, classes] = call.take("object", "classinfo");
  if (classes.node?.kind === "name" && classes.node.id === "Path") return condition(`${value.code} instanceof Path`);
  const kinds = kindsOfClasses(classes.node!) ?? refuse("isinstance() with this class");
  for (const twins of [
    ["list", "tuple"],
    ["int", "float"],
  ] as const) {
    const missing = twins.filter((kind) => !kinds.includes(kind));
    if (missing.length === 1 && may(value.type, ...missing)) refuse(`isinstance() that tells ${twins.join(" from ")}`);
  }
  const tested = kinds.filter((kind) => kind !== "bool" || kinds.length === 1 || may(value.type, "bool"));
  const tests = new Set(tested.map((kind) => INSTANCE_TESTS[kind]!(value.code)));
  if (tests.size > 1) again(value, call);
  return condition([...tests].join(" || "));
}

function exit(call: Call): Value {
  const [status] = call.take("code?");
  return effect(`${builtin(call.cx, "exit")}(${status && status.code !== "null" ? status.code : ""})`);
}

function print(call: Call): Value {
  const [separator = literal(" "), end, file] = call.with(call.named).take("sep?", "end?", "file?", "flush?");
  if (file && !/^sys\.std(out|err)$/.test(file.type[0]?.name ?? "")) refuse("print() to this file");
  const stream = file?.type[0].name === "sys.stderr" ? "stderr" : "stdout";
  const write = (line: Value): Value => {
    if (end) return effect(`process.${stream}.write(${template([line, end]).code})`);
    return effect(`console.${stream === "stderr" ? "error" : "log"}(${line.text === "" ? "" : line.code})`);
  };
  if (call.positionals.some(({ star }) => star) || separator.text === undefined) {
    const words = `${call.rest.code}.map((word) => ${shown({ code: "word", type: elements(call.rest) }).code})`;
    return write({ code: `${words}.join(${separator.code})`, type: STR });
  }
  const words = call.positionals.map(({ value }) => value);
  return write(
    words.length === 1 ? str(words[0]) : template(words.flatMap((word) => [separator, shown(word)]).slice(1)),
  );
}

export const BUILTIN_FUNCTIONS: Readonly<Record<string, Rule>> = {
  list: copyAs("list"),
  tuple: copyAs("tuple"),
  set: newSet,
  frozenset: newSet,
  dict: (call) => dictOf(call),
  "collections.OrderedDict": (call) => dictOf(call),
  "collections.defaultdict": (call) => defaultDict(call),
  "dict.fromkeys": (call) => fromKeys(call),
  any: quantifier("some"),
  all: quantifier("every"),
  min: extreme("min"),
  max: extreme("max"),
  zip: rows("zip"),
  "itertools.product": rows("product"),
  globals: () => ({ code: poison("this use of globals()"), type: object("Globals") }),
  isinstance,
  print,
  exit,
  quit: exit,
  "sys.exit": exit,
  str: (call) => (call.args.length === 0 ? literal("") : str(sole(call))),
  repr: (call) => repr(sole(call)),
  bool: (call) =>
    condition(
      only(sole(call).type, "bool", "list", "tuple", "dict", "set") && !sole(call).test
        ? truth(sole(call))
        : `Boolean(${truth(sole(call))})`,
    ),
  float: (call) => ({
    code: is(sole(call).type, ...NUMBER) ? numeric(sole(call)) : helper("float", sole(call).code),
    type: FLOAT,
  }),
  abs: (call) => ({ code: `Math.abs(${numeric(sole(call))})`, type: sole(call).type }),
  round: (call) => ({ code: helper("round", numeric(sole(call))), type: INT }),
  "math.floor": (call) => ({ code: `Math.floor(${numeric(sole(call))})`, type: INT }),
  "math.ceil": (call) => ({ code: `Math.ceil(${numeric(sole(call))})`, type: INT }),
  ord: (call) => ({ code: `${present(sole(call))}.codePointAt(0)!`, type: INT }),
  chr: (call) => ({ code: `String.fromCodePoint(${sole(call).code})`, type: STR }),
  hex: (call) => formatted(sole(call), "#x"),
  callable: (call) => condition(`typeof ${sole(call).code} === "function"`),
  reversed: (call) => ({
    code: `[${joinEntries(spread(sole(call)))}].reverse()`,
    type: call.list(elements(sole(call))),
  }),
  "itertools.chain": (call) => flatten(call, call.rest),
  "itertools.chain.from_iterable": (call) => flatten(call, sole(call)),
  format(call) {
    const [value, spec = literal("")] = call.take("value", "format_spec?");
    return str(formatted(value, spec.text ?? refuse("a computed format")));
  },
  int(call) {
    const [value, base] = call.take("x", "base?");
    if (base?.number === 0) refuse("int() with base 0");
    return {
      code: is(value.type, ...NUMBER) ? `Math.trunc(${numeric(value)})` : helper("int", value.code, base?.code),
      type: INT,
    };
  },
  len(call) {
    const value = sole(call);
    if (is(value.type, "set")) return { code: `${present(value)}.size`, type: INT };
    if (is(value.type, "dict")) return { code: `Object.keys(${present(value)}).length`, type: INT };
    return {
      code: `${is(value.type, "str", "list", "tuple") ? present(value) : helper("listOf", value.code)}.length`,
      type: INT,
    };
  },
  range(call) {
    const bounds = call.take("start", "stop?", "step?").map((bound) => bound && numeric(bound));
    return {
      code: bounds[1] === undefined ? helper("range", "0", bounds[0]) : helper("range", ...bounds),
      type: call.list(INT),
    };
  },
  enumerate(call) {
    const [items, start] = call.take("iterable", "start?");
    awaitTypes(call.cx, items);
    const [type, entries] = [call.list(call.tuple(INT, elements(items))), `${array(items)}.entries()`];
    return start
      ? { code: helper("enumerate", array(items), start.code), type }
      : { code: `[...${entries}]`, type, iterable: entries };
  },
  sorted(call) {
    const [items, key, reverse] = call.take("iterable", "key?", "reverse?");
    return { code: sortedCode(call, items, key, reverse), type: call.list(elements(items)) };
  },
  sum(call) {
    const [items, start] = call.take("iterable", "start?");
    if (start && is(start.type, "list")) {
      const flat = flatten(call, items);
      return start.entries?.length === 0
        ? flat
        : arrayOf([...spread(start), ...spread(flat)], call.list(elements(start)));
    }
    const item = numeric({ code: "item", type: elements(items) });
    const type = may(union(elements(items), start?.type ?? []), "float") ? FLOAT : INT;
    return { code: `${array(items)}.reduce((total, item) => total + ${item}, ${start?.code ?? 0})`, type };
  },
  map(call) {
    const [fn, items] = call.take("function", "iterable");
    awaitTypes(call.cx, items);
    const each = callback(call.cx, fn, elements(items));
    return { code: `${array(items)}.map(${each.code})`, type: call.list(each.type) };
  },
  filter(call) {
    const [fn, items] = call.take("function", "iterable");
    awaitTypes(call.cx, items);
    const item = elements(items);
    if (fn.code !== "null")
      return { code: `${array(items)}.filter(${callback(call.cx, fn, item, truth).code})`, type: call.list(item) };
    const code = `${array(items)}.flatMap((item) => ${truth({ code: "item", type: item })} ? [item] : [])`;
    return { code, type: call.list(item.filter(({ kind }) => kind !== "none")) };
  },
  next(call) {
    const [items, fallback] = call.take("iterator", "default?");
    const first = firstOf(call.cx, items.node);
    if (may(first.type, "none") && fallback && fallback.code !== "null") refuse("next() of values that may be None");
    return fallback
      ? { code: `(${first.code} ?? ${fallback.code})`, type: union(first.type, fallback.type) }
      : { ...first, code: `${first.code}!` };
  },
  hasattr(call) {
    const [value, name] = call.take("object", "name");
    return is(value.type, "object", "named")
      ? condition(`${name.code} in ${present(value)}`)
      : refuse("hasattr() on this value");
  },
  getattr(call) {
    const [value, name, fallback] = call.take("object", "name", "default?");
    if (name.text !== undefined && !fallback) return convertAttribute(call.cx, value, name.text, call.node);
    if (!is(value.type, "object", "named") || isObject(value.type, "Match", "TextFile"))
      refuse("getattr() on this value");
    const members = `(${value.code} as any)`;
    if (!fallback) return { code: `${members}[${name.code}]`, type: ANY };
    return {
      code: `(${again(name, call)} in ${again(value, call)} ? ${members}[${name.code}] : ${fallback.code})`,
      type: ANY,
    };
  },
  open(call) {
    const [file, mode, , encoding] = call.take("file", "mode?", "buffering?", "encoding?");
    const letter = mode ? (/^([rwa])t?$/.exec(mode.text ?? "")?.[1] ?? refuse("open() in this mode")) : "r";
    if (encoding && !/^(utf-?8|ascii)$/i.test(encoding.text ?? "")) refuse("an encoding other than UTF-8");
    return {
      code: helper("open", str(file).code, letter === "r" ? undefined : `"${letter}"`),
      type: object("TextFile"),
    };
  },
};

function flatten(call: Call, lists: Value): Value {
  const inner = { code: "items", type: elements(lists) };
  const code = is(inner.type, "list", "tuple")
    ? `${array(lists)}.flat()`
    : `${array(lists)}.flatMap((items) => ${array(inner)})`;
  return { code, type: call.list(elements(inner)) };
}
