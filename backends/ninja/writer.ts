// Prints Actions as build.ninja. Flags are stated once, in a rule that all of a target's compiles share.
import {
  type Action,
  type Backend,
  type BackendOptions,
  type BuildFileWriter,
  type Discovered,
  type Regeneration,
  type Rule,
  type TextSink,
} from "../../core/graph/actions.ts";
import { WINDOWS_HOST } from "../../core/system/host.ts";
import { STATE_FOLDER } from "../../core/state/saved.ts";
import { arePlain, type Dialect, isTooLong, needsOwnLine, oneLine, shellLine } from "../shell-line.ts";
import { keptFiles } from "../unchanged.ts";
import { windowsLine } from "../windows-line.ts";
import { type Bindings, Clauses } from "./clauses.ts";
import { depfileByproducts, depfileGuard, copiedDepfile, saveCheckScript } from "./depfiles.ts";
import { canName, checkName, checkOutput, escapePath, escapeValue, NINJA, PIPE_VARIABLE } from "./syntax.ts";

const commandLine: typeof shellLine = WINDOWS_HOST ? windowsLine : shellLine;

const FILE_NAME = "build.ninja";

/** Never exists, so whatever depends on it always runs, even if a file or folder has its name. */
const ALWAYS = `${STATE_FOLDER}/always`;

function escapePaths(files: readonly string[] | undefined): readonly string[] | undefined {
  return !files || arePlain(files) ? files : files.map(escapePath);
}

/** Whether the paths are few enough to fill a slot of a shared line, which cannot then be moved to a script. */
function fitSlot(files: readonly string[]): boolean {
  return files.length < 2 || files.reduce((length, file) => length + file.length + 1, 0) < 25_000;
}

function dyndepText(entries: readonly Discovered[]): string {
  const implicit = (files: readonly string[]): string =>
    files.length > 0 ? ` | ${files.map(escapePath).join(" ")}` : "";
  const lines = entries.map(
    ({ output, inputs, outputs }) => `build ${escapePath(output)}${implicit(outputs)}: dyndep${implicit(inputs)}\n`,
  );
  return `ninja_dyndep_version = 1\n${lines.join("")}`;
}

function printInputs(output: string, inputs: readonly string[]): string {
  return dyndepText([{ output, inputs, outputs: [] }]);
}

class NinjaWriter implements BuildFileWriter {
  private readonly clauses: Clauses;
  private readonly dialect: Dialect;
  private readonly namesByText = new Map<string, string>();
  /** Actions that share a rule, or a list of implicit inputs, come one after another. */
  private lastRule: { rule: Rule; name: string | undefined } | undefined;
  private lastImplicit: { given?: readonly string[]; escaped?: readonly string[] } = {};

  constructor(
    out: TextSink,
    private readonly options: BackendOptions,
  ) {
    out.write("# Written by bfg9000-ts. Edit build.bfg.ts instead.\n");
    if (!WINDOWS_HOST) saveCheckScript(options);
    this.clauses = new Clauses(out);
    this.dialect = { ...NINJA, saveFile: options.saveFile, copiedDepfile };
    this.clauses.variable("ninja_required_version", "1.10");
    this.clauses.variable(PIPE_VARIABLE, "|");
    if (options.linkJobs) this.clauses.pool("link", options.linkJobs);
    this.clauses.edge({ outputs: [ALWAYS], rule: "phony" });
  }

  add(action: Action): void {
    if (action.choosesInputs) return this.addChoosing(action, action.choosesInputs);
    const inputs = escapePaths(action.inputs);
    const outputs = escapePaths(action.outputs)!;
    const plain = inputs === action.inputs && outputs === action.outputs && outputs.length === 1;
    if (!plain || outputs[0][0] === ".") action.outputs.forEach(checkOutput);
    const shared =
      action.rule && plain && !needsOwnLine(action) && fitSlot(action.inputs) && this.sharedRule(action.rule);
    if (action.implicit !== this.lastImplicit.given)
      this.lastImplicit = { given: action.implicit, escaped: escapePaths(action.implicit) };
    const { escaped } = this.lastImplicit;
    this.clauses.edge({
      outputs,
      rule: !action.rule ? "phony" : shared || this.declare(action.rule, action)!,
      inputs,
      implicit: action.alwaysOutdated ? [...(escaped ?? []), ALWAYS] : escaped,
      orderOnly: escapePaths(action.orderOnly),
      dyndep: action.dyndep && escapePath(action.dyndep),
    });
  }

  /** Ninja cannot look at a variable, so a shell does. A Ninja inside this one would race with it. */
  private addChoosing(action: Action, { variable, command }: NonNullable<Action["choosesInputs"]>): void {
    const file = `${STATE_FOLDER}/${action.outputs[0]}.dd`;
    const unchosen = `${file}.default`;
    // A dry run reads `file` without making it.
    for (const name of [file, unchosen]) this.options.saveFile(name, printInputs(action.outputs[0], action.inputs));
    const guard = WINDOWS_HOST ? [] : ["/bin/sh", "-c", `test -n "$${variable}" && exec "$@"; exec cat "$0"`, unchosen];
    const commands = [[...guard, ...command]];
    const rule = { label: "CHOOSE", description: "Choosing what to build", commands, capture: true };
    this.add({ rule, inputs: [], outputs: [file], alwaysOutdated: true });
    this.add({ ...action, choosesInputs: undefined, inputs: [], orderOnly: [file], dyndep: file });
  }

  finish({ command, inputs, chains = [], always, stamp }: Regeneration): void {
    const watched = [stamp, ...inputs].map(escapePath);
    // An edge that runs makes the build file out of date, whatever it does.
    if (chains.length > 0) this.clauses.rule("compare", ":", { description: "Noticed a change", generator: "1" });
    for (const chain of chains) {
      this.clauses.edge({ outputs: [chain[0]], rule: "phony" });
      chain.slice(1).forEach((file, i) => this.clauses.edge({ outputs: [file], rule: "compare", inputs: [chain[i]] }));
    }
    const needs = [...watched, ...chains.map((chain) => chain.at(-1)!)];
    // Without `restat`, a check that leaves the file alone would be repeated for ever.
    const bindings = { description: "Checking the build scripts", generator: "1", restat: "1", pool: "console" };
    this.clauses.rule("regenerate", commandLine({ label: "", commands: [command] }, NINJA), bindings);
    this.clauses.edge({ outputs: [FILE_NAME], rule: "regenerate", implicit: always ? [...needs, ALWAYS] : needs });
    // An input that is gone then causes a regeneration rather than an error.
    for (const input of watched) this.clauses.edge({ outputs: [input], rule: "phony" });
    this.clauses.defaultTarget("all");
  }

  private sharedRule(rule: Rule): string | undefined {
    if (this.lastRule?.rule !== rule) this.lastRule = { rule, name: this.declare(rule) };
    return this.lastRule.name;
  }

  /**
   * The name of a Ninja rule for `rule`; none if its line is too long to share. Given `action`, its paths are spelled
   * out, and the rule is for it alone.
   */
  private declare(rule: Rule, action?: Action): string | undefined {
    const output = action ? escapeValue(action.outputs[0]) : "${out}";
    const { depfile } = rule;
    if (typeof depfile === "object") checkName(depfile.path);
    const bindings: Bindings = {
      description: rule.description === undefined ? `${rule.label} ${output}` : escapeValue(oneLine(rule.description)),
      depfile: depfile === "gcc" ? `${output}.d` : typeof depfile === "object" ? escapeValue(depfile.path) : undefined,
      deps: depfile && (depfile === "msvc" ? "msvc" : "gcc"),
      msvc_deps_prefix: rule.includesPrefix && escapeValue(rule.includesPrefix),
      pool: rule.pool === "link" && !this.options.linkJobs ? undefined : rule.pool,
      restat: rule.untrusted || rule.keepsUnchanged || rule.collates || rule.onlyIfMissing ? "1" : undefined,
      generator: rule.onlyIfMissing ? "1" : undefined,
    };
    const command = commandLine(rule, this.dialect, action, depfileGuard(rule, action, this.options));
    if (!action && isTooLong(command)) return undefined;
    const text = `${command}\n${Object.values(bindings).join("\n")}`;
    let name = this.namesByText.get(text);
    if (name === undefined) {
      this.namesByText.set(text, (name = `${rule.label.toLowerCase()}_${this.namesByText.size}`));
      this.clauses.rule(name, command, bindings);
    }
    return name;
  }
}

export const ninjaBackend: Backend = {
  fileName: FILE_NAME,
  capturesOutput: true,
  parsesDepfiles: true,
  shell: WINDOWS_HOST ? "cmd" : "sh",
  tracksCommands: true,
  datedBy: "build file",
  canName,
  byproducts: (action) => [...keptFiles(action), ...depfileByproducts(action)],
  printInputs,
  printDyndep: dyndepText,
  open: (out, options) => new NinjaWriter(out, options),
};
