// Which programs make up a GCC-like toolchain, when the user named only some of them.
import path from "node:path";
import type { Variables } from "../../core/host.ts";
import { type Language, LANGUAGES } from "../../core/languages.ts";
import { releaseSiblings, variableWords } from "../programs.ts";

const C = [["cc"], ["gcc"], ["clang"]];
const CXX = [["c++"], ["g++"], ["clang++"]];
const FORTRAN = [["gfortran"], ["flang"]];

/** Each language's usual commands, and the languages whose compiler hints at its own. */
const USUAL: Partial<Record<Language, { commands: string[][]; siblings: Language[] }>> = {
  c: { commands: C, siblings: ["objc", "c++", "objc++"] },
  asm: { commands: C, siblings: ["objc", "c++", "objc++"] },
  "c++": { commands: CXX, siblings: ["objc++", "c", "objc"] },
  objc: { commands: C, siblings: ["c", "objc++", "c++"] },
  "objc++": { commands: CXX, siblings: ["c++", "objc", "c"] },
  f77: { commands: FORTRAN, siblings: ["c", "c++"] },
  f95: { commands: FORTRAN, siblings: ["c", "c++"] },
};

const DRIVER = /(?<=^|-)(clang\+\+|clang(?!-cl)|g\+\+|gcc|c\+\+|cc)(?=$|[-.\d])/;
const FAMILIES = [
  ["gcc", "g++", "gfortran"],
  ["clang", "clang++"],
  ["cc", "c++"],
];

function renamed(words: readonly string[], rename: (name: string) => string | undefined): string[] | undefined {
  const index = words.findIndex((word) => DRIVER.test(path.basename(word)));
  const name = index < 0 ? undefined : path.basename(words[index]);
  const other = name && rename(name);
  return other ? words.with(index, words[index].slice(0, -name.length) + other) : undefined;
}

/** The commands to try for `lang`. `CC=clang-19` makes `clang++-19` the first for C++. */
export function compilerCandidates(lang: Language, variables: Variables): string[][] {
  const { commands, siblings } = USUAL[lang]!;
  const column = [C, CXX, FORTRAN].indexOf(commands);
  const guesses = siblings.map((sibling) =>
    renamed(variableWords(variables, LANGUAGES[sibling].compiler!), (name) => {
      const wanted = FAMILIES.find((family) => family.includes(DRIVER.exec(name)![1]))![column];
      return wanted && name.replace(DRIVER, wanted);
    }),
  );
  return [...guesses.filter((guess) => guess !== undefined), ...commands];
}

/**
 * The commands to try for a tool such as `ar`: first the one with the compiler's target prefix, then for Clang the
 * `llvmName` of the same release, which knows every format that it writes.
 */
export function binutilCandidates(compiler: readonly string[], tool: string, llvmName?: string): string[][] {
  const driver = compiler.find((word) => DRIVER.test(path.basename(word))) ?? "";
  const prefixed = renamed([driver], (name) =>
    DRIVER.exec(name)!.index > 0 ? name.slice(0, DRIVER.exec(name)!.index) + tool : undefined,
  );
  // On a Mac, the system's own tools come first.
  const isLlvm = llvmName && /clang/.test(path.basename(driver)) && process.platform !== "darwin";
  return [...(prefixed ? [prefixed] : []), ...(isLlvm ? releaseSiblings(driver, llvmName) : []), [tool]];
}
