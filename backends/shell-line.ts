// A rule's commands as one line for the POSIX shell.
import {
  type Action,
  type Argument,
  asArgument,
  type Command,
  fillSlots,
  type Rule,
  type Slot,
} from "../core/graph/actions.ts";
import { digest } from "../core/system/hash.ts";
import { STATE_FOLDER } from "../core/state/saved.ts";
import { joinSh, quoteSh } from "../core/system/shell.ts";
import { keepingUnchanged } from "./unchanged.ts";

/** How a backend puts a line into its own file. */
export interface Dialect {
  /** Protects shell text from the backend's own syntax. */
  escape(text: string): string;
  /** What stands for a slot whose paths need no quoting. */
  slot(slot: Slot["slot"]): string;
  /** Writes a script that the line runs, or that stands in for a line that is too long. */
  saveFile?(name: string, contents: string): void;
  /** See `Keeping.depfile`. */
  copiedDepfile?(rule: Rule, action?: Action): string | undefined;
}

/** A name that means the same to the shell, Ninja and Make without any quoting. */
const PLAIN = /[\w./+][\w./+-]*/.source;
const PLAIN_NAME = new RegExp(`^${PLAIN}$`);
const PLAIN_NAMES = new RegExp(`^${PLAIN}(?:\\0${PLAIN})*$`);

export function isPlain(name: string): boolean {
  return PLAIN_NAME.test(name);
}

/** As `names.every(isPlain)`, and faster. No name holds a NUL. */
export function arePlain(names: readonly string[]): boolean {
  return names.length > 2 ? PLAIN_NAMES.test(names.join("\0")) : names.every(isPlain);
}

/** Stands for the first output in shell text, until the text around it is escaped. No argument can hold a NUL. */
export const OUTPUT_MARK = "\0output\0";

/** Linux refuses to pass the shell a line of 128 KiB. This leaves room for the paths that fill the slots. */
const LINE_LIMIT = 100_000;

/** No build file can hold a line break in a command, so the shell makes them. */
const LINE_BREAKS = `bfg_lf=$(printf '\\n.') && bfg_lf=\${bfg_lf%.} && bfg_cr=$(printf '\\r') && `;

/** Line breaks occur only inside single quotes here. */
function withoutLineBreaks(line: string): string {
  if (!/[\n\r]/.test(line)) return line;
  return LINE_BREAKS + line.replaceAll("\n", `'"$bfg_lf"'`).replaceAll("\r", `'"$bfg_cr"'`);
}

/** One argument as text, with a slot marked as `OUTPUT_MARK` is. */
export function marked(arg: Argument, quote: (word: string) => string): string {
  if (typeof arg === "string") return quote(arg);
  return `${arg.prefix ? quote(arg.prefix) : ""}\0${arg.slot}\0${arg.suffix ? quote(arg.suffix) : ""}`;
}

function commandText(command: Command, launcher: readonly string[], alone: boolean, action?: Action): string {
  if ("line" in command) {
    const text = command.line.map((part) => (typeof part === "string" ? part : quoteSh(part.quote))).join("");
    // Whatever the script's line holds, such as a comment or a `;`, must not reach the text around it.
    return alone && !/[\n\r]|^\s*[-+@]|\\$/.test(text) ? text : `eval ${quoteSh(` ${text}`)}`;
  }
  // The shell's own echo would act on backslashes.
  const start = command[0] === "echo" ? [...launcher, "env"] : launcher;
  const args = start.length > 0 ? [...start, ...command] : command;
  if (action) return joinSh(fillSlots(args, action));
  let text = typeof args[0] === "string" ? joinSh([args[0]]) : marked(args[0], quoteSh);
  for (let i = 1; i < args.length; i++) text += ` ${marked(args[i], quoteSh)}`;
  return text;
}

/** Changes to `folder`, which is made first if it lies in the build folder. */
function entering(folder: string): string {
  if (/^(\/|\.\.(\/|$))/.test(folder)) return `cd ${quoteSh(folder)}`;
  const word = quoteSh(`./${folder}`);
  return `mkdir -p ${word} && cd ${word}`;
}

function makesFolder({ outputs, byproducts }: Action): boolean {
  return byproducts !== undefined && outputs.some((file) => byproducts.includes(`${file}/`));
}

/** Whether `action` cannot share a line with others, however plain its names are. */
export function needsOwnLine(action: Action): boolean {
  return makesFolder(action) || Boolean(action.rule?.untrusted && action.rule.keepsUnchanged);
}

/** Whether `line` is more than a shell can be given as an argument. */
export function isTooLong(line: string): boolean {
  return line.length * 3 > LINE_LIMIT && Buffer.byteLength(line) > LINE_LIMIT;
}

/**
 * The line for all the actions of `rule` that have one output and plain names; or, given `action`, for that one alone.
 * `wrap` adds the backend's own shell text around it. Only a line for one action is moved to a script when too long.
 */
export function shellLine(rule: Rule, dialect: Dialect, action?: Action, wrap?: (line: string) => string): string {
  const outputs = action ? action.outputs.map((file) => quoteSh(asArgument(file))) : [OUTPUT_MARK];
  let variables = "";
  for (const name in rule.environment) variables += ` ${name}=${quoteSh(rule.environment[name])}`;
  const cleansUp = rule.capture || rule.untrusted || rule.replaces;
  const wrapped = cleansUp || rule.keepsUnchanged || rule.workdir || wrap;
  const alone = rule.commands.length === 1 && variables === "" && !wrapped;
  const remove = cleansUp && `rm ${action && makesFolder(action) ? "-rf" : "-f"} ${outputs.join(" ")}`;

  let line = rule.commands
    .map((command, i) => commandText(command, i === 0 ? (rule.launcher ?? []) : [], alone, action))
    .join(" && ");
  if (variables) line = `export${variables} && ${line}`;
  if (rule.workdir) line = `${entering(rule.workdir)} && ${line}`;
  if (rule.capture || rule.untrusted || rule.workdir) line = `(${line})`;
  if (rule.capture) line += ` > ${outputs[0]}`;
  if (rule.keepsUnchanged) {
    line = keepingUnchanged(line, rule, action, {
      outputs,
      depfile: dialect.copiedDepfile?.(rule, action),
      saveFile: dialect.saveFile,
    });
  } else if (rule.replaces) {
    line = `${remove} && ${line}`;
  }
  // What a failed command leaves behind must not count as made.
  if (cleansUp) line = `{ ${line} || { status=$?; ${remove}; exit $status; }; }`;
  line = withoutLineBreaks(wrap ? wrap(line) : line);
  if (action && dialect.saveFile && isTooLong(line)) {
    // Its name follows from its contents, so the command changes whenever they do.
    const script = `${STATE_FOLDER}/scripts/${digest(line)}.sh`;
    dialect.saveFile(script, `${line}\n`);
    return `/bin/sh ${script}`;
  }
  return inDialect(line, dialect);
}

/** Escapes `line`, and fills in its marked slots. */
export function inDialect(line: string, dialect: Dialect): string {
  const pieces = dialect.escape(line).split("\0");
  let text = pieces[0];
  for (let i = 1; i < pieces.length; i += 2) text += dialect.slot(pieces[i] as Slot["slot"]) + pieces[i + 1];
  return text;
}

/** The file in which the commands of `rule` list what they read, as shell text. */
export function depfileWord({ depfile }: Rule, action?: Action): string {
  if (typeof depfile === "object") return quoteSh(asArgument(depfile.path));
  return action ? quoteSh(asArgument(`${action.outputs[0]}.d`)) : `${OUTPUT_MARK}.d`;
}

/** The start of the command that rewrites a depfile of `rule`, as shell text. */
export function depfileRewriter({ workdir }: Rule, self: readonly string[]): string {
  return joinSh([...self, "internal", "depfile", ...(workdir ? [`--from=${workdir}`] : [])]);
}

/** A description must stay on one line. */
export function oneLine(text: string): string {
  return text.replace(/[\r\n]+/g, " ");
}
