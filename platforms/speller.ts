// How paths, and scripts' flags that hold paths, become text.
import { asArgument } from "../core/actions.ts";
import { BuildFile } from "../core/files.ts";
import { type Layout, withSlashes } from "../core/layout.ts";
import { Path } from "../core/path.ts";
import type { Part, SafeString } from "../core/words.ts";

/** A build names paths from its folder, and a check names them in full. */
export interface Speller {
  path(file: Path): string;
  /** One of a script's flags. */
  flag(word: string | SafeString): string;
}

export function spellFlag(word: string | SafeString, speller: Pick<Speller, "path">): string {
  if (typeof word === "string") return word;
  const spell = (part: Part): string => {
    if (part instanceof BuildFile) return spell(part.path);
    return part instanceof Path ? asArgument(speller.path(part)) : `${part}`;
  };
  return word.parts.map(spell).join("");
}

export function absoluteSpeller(layout: Layout): Speller {
  const speller: Speller = {
    path: (file) => withSlashes(layout.absolute(file)),
    flag: (word) => spellFlag(word, speller),
  };
  return speller;
}
