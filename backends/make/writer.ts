// Prints Actions as a Makefile for GNU Make 3.81 and later. Make does not notice a changed command by itself: configure
// removes the outputs of those.
import path from "node:path";
import {
  type Action,
  asArgument,
  type Backend,
  type BackendOptions,
  type BuildFileWriter,
  type Regeneration,
  type Rule,
  type TextSink,
} from "../../core/actions.ts";
import { digest } from "../../core/hash.ts";
import { STATE_FOLDER } from "../../core/saved.ts";
import { joinSh, quoteSh } from "../../core/shell.ts";
import { type Dialect, isPlain, oneLine, shellLine } from "../shell-line.ts";
import { captureIncludes } from "./show-includes.ts";
import { canName, escapeForFunction, escapePath, PREAMBLE_VARIABLES, RECIPE, VARIABLE } from "./syntax.ts";

const ALWAYS = `${STATE_FOLDER}/always`;

/** Built-in rules are cancelled one by one, because `-r` would reach any Make that a script's command runs. */
const PREAMBLE = `# Written by bfg9000-ts. Edit build.bfg.ts instead. "make V=1" shows each command.
SHELL := /bin/sh
.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SUFFIXES:
%:: %,v
%:: RCS/%,v
%:: RCS/%
%:: s.%
%:: SCCS/s.%
%.c: %.w %.ch
quiet := $(if $(filter-out 0,$(V)$(VERBOSE)),,@)
${PREAMBLE_VARIABLES}.PHONY: ${ALWAYS}
${ALWAYS}:
`;

/**
 * The file whose time stands for a run of `action`, if its outputs cannot: Make would run a rule once for each of several
 * outputs, and again and again for one that the command left untouched.
 */
function stampOf({ rule, outputs, phony }: Action): string | undefined {
  if (!rule || phony || (outputs.length === 1 && !rule.untrusted)) return undefined;
  return `${STATE_FOLDER}/stamps/${digest(outputs[0])}`;
}

function prerequisites(files: readonly string[] | undefined): string {
  let text = "";
  for (const file of files ?? []) text += ` ${escapePath(file)}`;
  return text;
}

class MakeWriter implements BuildFileWriter {
  private readonly namesByText = new Map<string, string>();
  private lastRule: { rule: Rule; name: string } | undefined;

  constructor(
    private readonly out: TextSink,
    private readonly options: BackendOptions,
  ) {
    out.write(PREAMBLE);
  }

  add(action: Action): void {
    if (action.choosesInputs) return this.addChoosing(action, action.choosesInputs);
    const { rule, outputs } = action;
    const targets = outputs.map((file) => escapePath(file, true)).join(" ");
    const needs =
      prerequisites(action.inputs) + prerequisites(action.implicit) + (action.alwaysOutdated ? ` ${ALWAYS}` : "");
    const order = action.orderOnly?.length ? ` |${prerequisites(action.orderOnly)}` : "";
    const stamp = stampOf(action);
    if (action.phony) this.out.write(`.PHONY:${prerequisites(outputs)}\n`);

    if (!rule) {
      this.out.write(`${targets}:${needs}${order}\n`);
    } else if (stamp) {
      const missing = outputs.map((file) => ` $(if $(wildcard ${escapeForFunction(file)}),,${ALWAYS})`);
      this.out.write(
        `${targets}: ${stamp} ;\n${stamp}:${needs}${missing.join("")}${order}\n\t${this.recipe(rule, RECIPE, action, stamp)}\n`,
      );
      if (rule.depfile) this.out.write(`-include ${stamp}.d\n`);
    } else {
      const shared = action.inputs.length === 1 && isPlain(action.inputs[0]) && isPlain(outputs[0]) && !action.phony;
      const recipe = shared ? `$(${this.sharedRecipe(rule)})` : this.recipe(rule, RECIPE, action);
      this.out.write(`${targets}:${needs}${order}\n\t${recipe}\n`);
      if (rule.depfile) this.out.write(`-include ${escapePath(`${outputs[0]}.d`)}\n`);
    }
  }

  private addChoosing(action: Action, { variable, command }: NonNullable<Action["choosesInputs"]>): void {
    const [target] = action.outputs;
    // Before Make 4.4, $(shell) does not see a variable from the command line.
    const setting = `${variable}='$(subst ','\\'',$(${variable}))'`;
    this.out.write(
      `ifneq ($(and $(${variable}),$(filter ${target},$(MAKECMDGOALS))),)\n` +
        `choose = ${setting} ${VARIABLE.escape(joinSh(command))}\n$(eval $(shell $(choose)))\n` +
        `else\n${target}:${prerequisites(action.inputs)}\nendif\n`,
    );
    this.add({ ...action, choosesInputs: undefined, inputs: [] });
  }

  finish({ command, inputs, stamp }: Regeneration): void {
    const watched = inputs.filter(canName);
    // Make brings an included file up to date, then starts again. Once is enough, also for a time in the future.
    this.out.write(`ifndef MAKE_RESTARTS\n${stamp}:${prerequisites(watched)}\n\t@${RECIPE.escape(joinSh(command))}\n`);
    // An input that is gone then causes a regeneration rather than an error.
    this.out.write(`${watched.map((file) => escapePath(file, true)).join(" ")}:\nendif\ninclude ${stamp}\n`);
  }

  private sharedRecipe(rule: Rule): string {
    if (this.lastRule?.rule === rule) return this.lastRule.name;
    const text = this.recipe(rule, VARIABLE);
    let name = this.namesByText.get(text);
    if (name === undefined) {
      this.namesByText.set(text, (name = `${rule.label.toLowerCase()}_${this.namesByText.size}`));
      this.out.write(`${name} = ${text}\n`);
    }
    this.lastRule = { rule, name };
    return name;
  }

  /** One line: the description, the folders, then the commands. */
  private recipe(rule: Rule, dialect: Dialect, action?: Action, stamp?: string): string {
    const { self, makeFolder } = this.options;
    const said =
      rule.description === undefined ? `${rule.label} ${action?.outputs[0] ?? ""}` : oneLine(rule.description);
    const say =
      dialect.escape(`printf '%s\\n' ${quoteSh(said)}`) + (action || rule.description !== undefined ? "" : "$@");
    const depfile =
      typeof rule.depfile === "object" ? rule.depfile.path : rule.depfile && action && `${action.outputs[0]}.d`;
    const files = action?.phony
      ? []
      : [...(action?.outputs ?? []), ...(stamp ? [stamp] : []), ...(depfile ? [depfile] : [])];
    const folders = [...new Set(files.map((file) => path.posix.dirname(file)))].filter((folder) => folder !== ".");
    const prepare = action
      ? folders.length > 0
        ? `${dialect.escape(joinSh([...makeFolder, ...folders.map(asArgument)]))} && `
        : ""
      : `${dialect.escape(joinSh(makeFolder))} $(@D) && `;

    // The stamp has the time at which the commands started, and exists only once they have succeeded.
    const convert = depfile ? ` && ${joinSh([...self, "internal", "depfile", asArgument(depfile), stamp ?? ""])}` : "";
    const wrap = (commands: string): string => {
      const line = rule.depfile === "msvc" ? captureIncludes(commands, action) : commands;
      return stamp ? `rm -f ${stamp} && : > ${stamp}.new && ${line}${convert} && mv -f ${stamp}.new ${stamp}` : line;
    };
    return `$(quiet)${say} && ${prepare}${shellLine(rule, dialect, action, wrap)}`;
  }
}

export const makeBackend: Backend = {
  fileName: "Makefile",
  tracksCommands: false,
  datedBy: "stamp",
  byproducts(action) {
    const { depfile } = action.rule ?? {};
    const stamp = stampOf(action);
    const written = typeof depfile === "object" ? [depfile.path] : depfile ? [`${action.outputs[0]}.d`] : [];
    return stamp ? [stamp, `${stamp}.new`, `${stamp}.d`, ...written] : written;
  },
  printInputs: (target, inputs) => `${escapePath(target, true)}:${prerequisites(inputs)}\n`,
  open: (out, options) => new MakeWriter(out, options),
};
