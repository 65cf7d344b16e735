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

/** Getters keep the imported names live. Undefined when a name is unused, as TypeScript then drops the import. */
function bindings(list: string, module: string, rest: string): string | undefined {
  const pairs = list
    .split(",")
    .filter((each) => each.trim() !== "")
    .map((each) => /^ *(\w+)(?: as (\w+))? *$/.exec(each));
  const code = rest.replace(/\/\/.*|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/g, "");
  const isUsed = (name: string): boolean => new RegExp(`(?<![\\w$.])${name}(?![\\w$]|\\s*:)`).test(code);
  if (pairs.length === 0 || pairs.some((pair) => !pair || !isUsed(pair[2] ?? pair[1]))) return undefined;
  return pairs.map((pair) => `get ${pair![2] ?? pair![1]}(){return ${module}.${pair![1]}}`).join();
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
    const module = `$imported${end}`;
    const getters = bindings(match[2], module, text.slice(end));
    if (getters === undefined) return undefined;
    head += `${match[1]}const ${module}=require(${match[3]});with({__proto__:null,${getters}}){`;
    tail += "}";
  }
  let exported = "";
  const body = text.slice(end).replace(EXPORT, (_, name) => {
    exported += `exports.${name}=${name};`;
    return ";      ";
  });
  return `${head}${body}\n;${exported}${tail}Object.defineProperty(exports,"__esModule",{value:true});`;
}
