// Prints the compiles among the Actions as compile_commands.json.
import {
  type Action,
  type ActionSink,
  type Argument,
  asArgument,
  type Rule,
  type Slot,
  type TextSink,
} from "../core/graph/actions.ts";

export const COMPDB_FILE = "compile_commands.json";

/** `text` between the quotes of a JSON string. */
function inner(text: string): string {
  return /^[^"\\\0-\x1f\ud800-\udfff]*$/.test(text) ? text : JSON.stringify(text).slice(1, -1);
}

/** The arguments as JSON, cut where the slots go, so that a target's flags are encoded once. */
function template(args: readonly Argument[]): (string | Slot["slot"])[] {
  const text = args.map((arg) =>
    typeof arg === "string"
      ? `"${inner(arg)}"`
      : `"${inner(arg.prefix ?? "")}\0${arg.slot}\0${inner(arg.suffix ?? "")}"`,
  );
  return text.join(",").split("\0");
}

export class CompdbWriter implements ActionSink {
  private readonly start: string;
  private separator = "[";
  private last: { rule: Rule; pieces: string[] } | undefined;

  constructor(
    private readonly out: TextSink,
    builddir: string,
  ) {
    this.start = `\n{"directory":${JSON.stringify(builddir)},"file":"`;
  }

  add({ rule, inputs, outputs, standsFor }: Action): void {
    if (standsFor) for (const action of standsFor) this.add(action);
    if (!rule?.compiles) return;
    if (this.last?.rule !== rule) {
      const listed = (rule.commands[0] as readonly Argument[]).filter((arg) => !rule.unlisted?.includes(arg));
      this.last = { rule, pieces: template(listed) };
    }
    const input = inner(asArgument(inputs[0]));
    const output = inner(asArgument(outputs[0]));
    const { pieces } = this.last;
    let args = pieces[0];
    for (let i = 1; i < pieces.length; i += 2) args += (pieces[i] === "inputs" ? input : output) + pieces[i + 1];
    this.out.write(`${this.separator}${this.start}${input}","output":"${output}","arguments":[${args}]}`);
    this.separator = ",";
  }

  finish(): void {
    this.out.write(this.separator === "[" ? "[]\n" : "\n]\n");
  }
}
