// A rule's commands as one line for the POSIX shell.
import {
  type Action,
  type Argument,
  asArgument,
  type Command,
  fillSlots,
  type Rule,
  type Slot,
} from "../core/actions.ts";
import { joinSh, quoteSh } from "../core/shell.ts";

/** How a backend puts a line into its own file. */
export interface Dialect {
  /** Protects shell text from the backend's own syntax. */
  escape(text: string): string;
  /** What stands for a slot whose paths need no quoting. */
  slot(slot: Slot["slot"]): string;
}

/** A name that means the same to the shell, Ninja and Make without any quoting. */
const PLAIN_NAME = /^[\w./+][\w./+-]*$/;

export function isPlain(name: string): boolean {
  return PLAIN_NAME.test(name);
}

/** No build file can hold a line break in a command, so the shell makes them. */
const LINE_BREAKS = `lf=$(printf '\\n.') && lf=\${lf%.} && cr=$(printf '\\r') && `;

/** Line breaks occur only inside single quotes here. */
function withoutLineBreaks(line: string): string {
  return /[\n\r]/.test(line) ? LINE_BREAKS + line.replaceAll("\n", `'"$lf"'`).replaceAll("\r", `'"$cr"'`) : line;
}

/** Marks where a slot goes, until the text around it is escaped. No argument can hold a NUL. */
function marked(arg: Argument, first: boolean): string {
  if (typeof arg === "string") return first ? joinSh([arg]) : quoteSh(arg);
  return `${arg.prefix ? quoteSh(arg.prefix) : ""}\0${arg.slot}\0${arg.suffix ? quoteSh(arg.suffix) : ""}`;
}

function commandText(command: Command, launcher: readonly string[], alone: boolean, action?: Action): string {
  if ("line" in command) {
    const text = command.line.map((part) => (typeof part === "string" ? part : quoteSh(part.quote))).join("");
    // Whatever the script's line holds, such as a comment or a `;`, must not reach the text around it.
    return alone && !/[\n\r]|^\s*[-+@]|\\$/.test(text) ? text : `eval ${quoteSh(` ${text}`)}`;
  }
  const args = [...launcher, ...command];
  return action ? joinSh(fillSlots(args, action)) : args.map((arg, i) => marked(arg, i === 0)).join(" ");
}

/**
 * The line for all the actions of `rule` that have one output and plain names; or, given `action`, for that one alone.
 * `wrap` adds the backend's own shell text around it.
 */
export function shellLine(rule: Rule, dialect: Dialect, action?: Action, wrap?: (line: string) => string): string {
  const outputs = action ? action.outputs.map((file) => quoteSh(asArgument(file))) : ["\0output\0"];
  const variables = Object.entries(rule.environment ?? {}).map(([name, value]) => `${name}=${quoteSh(value)}`);
  const alone =
    rule.commands.length === 1 && variables.length === 0 && !rule.capture && !rule.untrusted && !rule.replaces && !wrap;

  let line = rule.commands
    .map((command, i) => commandText(command, i === 0 ? (rule.launcher ?? []) : [], alone, action))
    .join(" && ");
  if (variables.length > 0) line = `export ${variables.join(" ")} && ${line}`;
  if (rule.capture || rule.untrusted) line = `(${line})`;
  if (rule.capture) line += ` > ${outputs[0]}`;
  if (rule.replaces) line = `rm -f ${outputs.join(" ")} && ${line}`;
  // What a failed command leaves behind must not count as made.
  if (rule.capture || rule.untrusted) line = `{ ${line} || { status=$?; rm -f ${outputs.join(" ")}; exit $status; }; }`;
  const pieces = withoutLineBreaks(wrap ? wrap(line) : line).split("\0");
  return pieces.map((piece, i) => (i % 2 === 0 ? dialect.escape(piece) : dialect.slot(piece as Slot["slot"]))).join("");
}

/** A description must stay on one line. */
export function oneLine(text: string): string {
  return text.replace(/[\r\n]+/g, " ");
}
