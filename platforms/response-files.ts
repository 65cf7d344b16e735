// The syntaxes of response files: the one place that quotes for them.
import { quoteWindows } from "../core/shell-windows.ts";

/** `gcc` is also read by Clang, `ar` and `ld`. */
export type ResponseStyle = "gcc" | "msvc";

function quoteGcc(word: string): string {
  return /^[^\s"'\\]+$/.test(word) ? word : `"${word.replace(/["\\]/g, "\\$&")}"`;
}

export function responseFileText(words: readonly string[], style: ResponseStyle): string {
  return `${words.map(style === "gcc" ? quoteGcc : quoteWindows).join("\n")}\n`;
}
