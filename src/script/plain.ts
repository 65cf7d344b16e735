// Stripping types is the slowest part of loading a script, and many scripts have none. This rewrites the two commonest
// module statements by itself, and gives up on any text in which that could mean something else.
import { mayListExports } from "./export-lists.ts";

/** Text that JavaScript would accept with another meaning than TypeScript: `f<T>(x)`. */
const MAYBE_GENERIC = /<[^]*[^=]>\s*[(`[+\-/\w]/;

/** Whatever can span lines, so that a line which looks like a statement might be inside it. */
const MULTILINE = /`|\*\/|\\\n/;

/** One `import { a, b as c } from "x";` with only comments before it. */
const IMPORT = /((?:\s|\/\/.*\n)*)import \{([\w ,]+)\} from ("[^"\\\n]+"|'[^'\\\n]+');/y;
const EXPORT = /^export (?=const (\w+) =)/gm;

/** The parameter through which a rewritten import calls `ImportScopes.of`. */
export const IMPORT_SCOPE = "$importScope";

/** The exported and the local name of each item in `a, b as c`; undefined if an item is anything else. */
function importedNames(list: string): [string, string][] | undefined {
  const items = list
    .split(",")
    .filter((each) => each.trim() !== "")
    .map((each) => /^ *(\w+)(?: as (\w+))? *$/.exec(each));
  return items.length === 0 || items.includes(null) ? undefined : items.map((item) => [item![1], item![2] ?? item![1]]);
}

/** Objects for `with`, whose getters keep imported names live. Scripts with the same import share one. */
export class ImportScopes {
  private readonly known = new Map<object, Map<string, object>>();

  readonly of = (module: Record<string, unknown>, list: string): object => {
    const scopes = this.known.get(module) ?? this.known.set(module, new Map()).get(module)!;
    if (!scopes.has(list)) {
      const getters = importedNames(list)!.map(([exported, local]) => [local, { get: () => module[exported] }]);
      scopes.set(list, Object.create(null, Object.fromEntries(getters)));
    }
    return scopes.get(list)!;
  };
}

/** Whether `name` is used in `text` for certain. TypeScript drops an import that is not. */
function isUsed(name: string, text: string): boolean {
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + 1)) {
    if (/[\w$.]/.test(text[at - 1] ?? "") || /^(?:[\w$]|\s*:)/.test(text.slice(at + name.length))) continue;
    const before = text.slice(text.lastIndexOf("\n", at) + 1, at).replace(/"[^"\\]*"|'[^'\\]*'/g, "");
    if (!/["'/]/.test(before)) return true;
  }
  return false;
}

/**
 * `text` as the body of a function, if it may be plain JavaScript. It has the same lines, and the same columns outside
 * its imports. Whether it really is plain shows when it is compiled.
 */
export function asPlainJavaScript(text: string): string | undefined {
  if (text.includes("<") && MAYBE_GENERIC.test(text)) return undefined;
  if (!/^(export|import)\b/m.test(text)) return text;
  if (MULTILINE.test(text) || mayListExports(text)) return undefined;

  let [head, tail, end] = ["", "", 0];
  for (let match; (IMPORT.lastIndex = end), (match = IMPORT.exec(text));) {
    end = IMPORT.lastIndex;
    const rest = text.slice(end);
    if (!importedNames(match[2])?.every(([, local]) => isUsed(local, rest))) return undefined;
    head += `${match[1]}with(${IMPORT_SCOPE}(require(${match[3]}),"${match[2]}")){`;
    tail += "}";
  }
  let exported = "";
  const body = text.slice(end).replace(EXPORT, (_, name) => {
    exported += `exports.${name}=${name};`;
    return ";      ";
  });
  return `${head}${body}\n;${exported}${tail}Object.defineProperty(exports,"__esModule",{value:true});`;
}
