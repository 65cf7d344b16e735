// Most of a large build's text is compiles that differ in one name. For a run of those, the writers run once on a
// placeholder, and their text is then repeated with each name in its place.
import { arePlain } from "../../backends/shell-line.ts";
import type { Action, ActionSink, TextSink } from "../../core/graph/actions.ts";

const PLACEHOLDER = "bfg_placeholder_4f9c2e";

/** Below this, making and checking the pattern costs more than it saves. */
const SHORTEST = 8;

/** `pieces` joined by each of `names` in turn. */
function repeated(pieces: readonly string[], names: readonly string[]): string {
  let text = "";
  for (let i = 0; i < names.length; i++) {
    text += pieces[0];
    for (let j = 1; j < pieces.length; j++) text += names[i] + pieces[j];
  }
  return text;
}

/** Passes text on to `out`; while `held` is set, collects it there instead. */
class Tap implements TextSink {
  held: string | undefined;

  constructor(readonly out: TextSink) {}

  write(text: string): void {
    if (this.held === undefined) this.out.write(text);
    else this.held += text;
  }
}

export class TemplatePrinter {
  private readonly taps: Tap[] = [];

  /** What a writer must print to, in place of `out`. */
  tap(out: TextSink): TextSink {
    this.taps.push(new Tap(out));
    return this.taps.at(-1)!;
  }

  /** Prints exactly what adding `actionFor(name)` to `writers` for each name would. */
  print(writers: ActionSink, names: readonly string[], actionFor: (name: string) => Action): void {
    const first = actionFor(names[0]);
    if (names.length < SHORTEST || ![names, first.inputs, first.outputs].every(arePlain)) {
      for (const name of names) writers.add(actionFor(name));
      return;
    }
    // The first declares the rule. The second shows whether the text depends on the name in any other way.
    writers.add(first);
    const patterns = this.textsOf(writers, actionFor(PLACEHOLDER)).map((text) => text.split(PLACEHOLDER));
    const second = this.textsOf(writers, actionFor(names[1]));
    this.taps.forEach((tap, i) => tap.write(second[i]));
    const rest = names.slice(2);
    if (patterns.every((pieces, i) => pieces.join(names[1]) === second[i]))
      this.taps.forEach((tap, i) => tap.write(repeated(patterns[i], rest)));
    else for (const name of rest) writers.add(actionFor(name));
  }

  private textsOf(writers: ActionSink, action: Action): string[] {
    for (const tap of this.taps) tap.held = "";
    try {
      writers.add(action);
      return this.taps.map(({ held }) => held!);
    } finally {
      for (const tap of this.taps) tap.held = undefined;
    }
  }
}
