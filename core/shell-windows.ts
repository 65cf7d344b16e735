// The two syntaxes of a Windows command line: what a program's runtime splits, and what cmd.exe reads before it.

/** Quotes one argument so that the C runtime of the program reads it back unchanged. */
export function quoteWindows(word: string): string {
  if (word !== "" && !/[\s"]/.test(word)) return word;
  return `"${word.replace(/(\\*)"/g, '$1$1\\"').replace(/(\\+)$/, "$1$1")}"`;
}

export function joinWindows(words: readonly string[]): string {
  return words.map(quoteWindows).join(" ");
}

/** Quotes one argument of a line that passes through cmd.exe. */
export function quoteCmd(word: string): string {
  return quoteWindows(word).replace(/[()%!^"<>&|]/g, "^$&");
}

/** Splits `text` as a C runtime does: a backslash escapes only in front of a quote. */
export function splitWindows(text: string): string[] {
  const words: string[] = [];
  let word: string | undefined;
  let quoted = false;
  for (const [token, slashes] of text.matchAll(/(\\*)"|./gs)) {
    if (slashes !== undefined) {
      word = (word ?? "") + "\\".repeat(slashes.length >> 1);
      if (slashes.length % 2 === 1) word += '"';
      else quoted = !quoted;
    } else if (!quoted && /\s/.test(token)) {
      if (word !== undefined) words.push(word);
      word = undefined;
    } else {
      word = (word ?? "") + token;
    }
  }
  if (word !== undefined) words.push(word);
  return words;
}
