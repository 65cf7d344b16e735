// Stripping types is the slowest part of loading a script, and many scripts have none. This rewrites the two commonest
// module statements and the commonest annotation by itself, and gives up on any text in which that could mean something else.
import { mayListExports } from "./export-lists.ts";

/** A list of simple strings, any other string, a comment, or a template whose expressions are simple. */
const LITERAL =
  /"[^"\\\n]*"(?:,\s*"[^"\\\n]*")*|"(?:[^"\\\n]|\\[^])*"|'(?:[^'\\\n]|\\[^])*'|\/\/.*|\/\*[^]*?\*\/|`(?:[^`\\$]|\\[^]|\$(?!\{)|\$\{[^`{}"'/<]*\})*`/g;

/** Code that JavaScript would accept with another meaning than TypeScript: `f<T>(x)`. */
const MAYBE_GENERIC = /<[^]*[^=]>\s*[(`[+\-/\w~"']/;

/** One `import { a, b as c } from "x";` with only comments before it. */
const IMPORT = /((?:\s|\/\/.*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*)import \{([\w\s,]+)\} from ("[^"\\\n]+"|'[^'\\\n]+');/y;
const EXPORT = /^export (?=const (\w+) +=)/gm;

/** A variable's declaration up to its name, and then its type, as in `const all: Record<string, Path[]> = `. */
const ANNOTATED = /^([ \t]*(?:export )?(?:const|let) \w+)(: [\w.,|<>[\] ]+)(?= = )/gm;

/** The parameter through which a rewritten import calls `ImportScopes.of`. */
export const IMPORT_SCOPE = "$importScope";

/**
 * The parameter that takes a function to call if the script ends early, as by `exit()`. That sets the exports in order,
 * and throws at the first whose line has not run.
 */
export const ON_END = "$e";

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

/** `text` with a `~` for each string and comment; undefined if they cannot be told apart, as after a regular expression. */
function codeOf(text: string): string | undefined {
  const code = text.replace(LITERAL, "~");
  return /[/`"']/.test(code) ? undefined : code;
}

/** Whether `name` is used in `code` for certain. TypeScript drops an import that is not. */
function isUsed(name: string, code: string): boolean {
  for (let at = code.indexOf(name); at >= 0; at = code.indexOf(name, at + 1)) {
    const isMember = /[\w$.]/.test(code[at - 1] ?? "") && !code.startsWith("...", at - 3);
    if (!isMember && !/^(?:[\w$]|[\s~]*:)/.test(code.slice(at + name.length))) return true;
  }
  return false;
}

/** `text` with spaces for the types of its variables, as long as those are simple and surely code. */
function withoutAnnotations(text: string): string {
  const count = text.match(ANNOTATED)?.length;
  if (count === undefined || count !== codeOf(text)?.match(ANNOTATED)?.length) return text;
  return text.replace(ANNOTATED, (whole, start: string, type: string) => {
    let outer = type;
    while (/<[^<>]*>/.test(outer)) outer = outer.replace(/<[^<>]*>/g, "");
    // A comma outside the brackets starts another variable.
    return /[,<>]/.test(outer) ? whole : start.padEnd(whole.length);
  });
}

/**
 * `script` as the body of a function, if it may be plain JavaScript. It has the same lines, and the same columns outside
 * its imports. Whether it really is plain shows when it is compiled.
 */
export function asPlainJavaScript(script: string): string | undefined {
  const text = withoutAnnotations(script);
  const isGeneric = (code: string): boolean => code.includes("<") && MAYBE_GENERIC.test(code);
  if (!/^(export|import)\b/m.test(text)) return isGeneric(text) && isGeneric(codeOf(text) ?? text) ? undefined : text;

  const imports: RegExpExecArray[] = [];
  let end = 0;
  for (let match; (IMPORT.lastIndex = end), (match = IMPORT.exec(text)); end = IMPORT.lastIndex) imports.push(match);
  const rest = text.slice(end);
  const code = codeOf(rest);
  if (code === undefined || /\$[ef]\b/.test(code) || isGeneric(code) || mayListExports(code)) return undefined;
  // What looks like a statement may be a line of a comment or a template.
  if (rest.match(EXPORT)?.length !== code.match(EXPORT)?.length) return undefined;

  let [head, tail, exported] = ["", "", ""];
  for (const [, before, lines, specifier] of imports) {
    const list = lines.replaceAll("\n", " ");
    if (!importedNames(list)?.every(([, local]) => isUsed(local, code))) return undefined;
    head += `${before}with(${IMPORT_SCOPE}(require(${specifier}),${JSON.stringify(list)})){${lines.replace(/[^\n]/g, "")}`;
    tail += "}";
  }
  const body = rest.replace(EXPORT, (_, name) => {
    exported += `exports.${name}=${name};`;
    // As long as the keyword, so that columns stay put.
    return `${ON_END}($f);`;
  });
  return `${head}${body}\n;${exported}function $f(){${exported}}${tail}Object.defineProperty(exports,"__esModule",{value:true});`;
}
