// The lowest layer of lowering: adds Actions and files to the build, and turns paths and flags into text.
import path from "node:path";
import {
  type Action,
  type Argument,
  type BackendTraits,
  type Emitter,
  fillSlots,
  type Rule,
} from "../../core/graph/actions.ts";
import type { Environment } from "../../core/context/environment.ts";
import { BuildError } from "../../core/diagnostics/errors.ts";
import { type BuildFile, Target } from "../../core/model/files.ts";
import type { Graph, LinkKind } from "../../core/graph/graph.ts";
import { digest } from "../../core/system/hash.ts";
import { WINDOWS_HOST } from "../../core/system/host.ts";
import { LANGUAGES } from "../../core/model/languages.ts";
import { withSlashes } from "../../core/model/layout.ts";
import type { Option } from "../../core/model/options.ts";
import type { Path } from "../../core/model/path.ts";
import { STATE_FOLDER } from "../../core/state/saved.ts";
import type { CompileStep, LinkStep, Step } from "../../core/graph/steps.ts";
import type { SafeString } from "../../core/model/words.ts";
import { ExternalTool } from "../tools/external-tool.ts";
import { responseFileText, type ResponseStyle } from "./response-files.ts";
import { formatFlag } from "./formatter.ts";
import { needsStepFile, throughStepFile } from "./windows-steps.ts";

/** Well under what one command may have: 128 KiB through a Linux shell, 8 KiB through cmd.exe. */
const COMMAND_LIMIT = WINDOWS_HOST ? 6_000 : 30_000;

type Prerequisites = Pick<Action, "implicit" | "orderOnly">;

const NO_PATHS: readonly string[] = [];

function locatedAt(step: Step | undefined, error: unknown): unknown {
  return error instanceof BuildError && step ? new BuildError(error.message, { at: step.site }) : error;
}

export class EmitContext {
  /** What `--launcher` or the toolchain script puts in front of compiles. */
  readonly launcher: readonly string[] | undefined;
  private readonly generated = new Map<string, string>();
  private readonly restore: Rule;
  /** What the build tool can do. */
  readonly backend: BackendTraits;

  constructor(
    readonly graph: Graph,
    readonly env: Environment,
    private readonly target: { readonly isCross: boolean },
    private readonly emitter: Emitter,
  ) {
    this.backend = emitter.backend;
    const launcher = env.config.launcher ?? env.toolchain.launcher;
    this.launcher = launcher?.length ? new ExternalTool(env, "the launcher", undefined, [launcher]).use() : undefined;
    this.restore = { label: "RESTORE", commands: [[...env.self, "internal", "regenerate"]], onlyIfMissing: true };
  }

  /** Adds `action`, with whatever its rule asks for that the build tool on this machine cannot do by itself. */
  emit(step: Step | undefined, action: Action): void {
    const throughFile = WINDOWS_HOST && action.rule && needsStepFile(action.rule);
    this.emitAsIs(step, throughFile ? { ...action, rule: throughStepFile(action, this) } : action);
  }

  /** A name that the backend cannot express is reported at the step's line. */
  emitAsIs(step: Step | undefined, action: Action): void {
    try {
      this.emitter.add(action);
    } catch (error) {
      throw locatedAt(step, error);
    }
  }

  /** The compile of each input of `step`, all by one rule. */
  compilesOf({ inputs, outputs }: CompileStep, rule: Rule, { implicit, orderOnly }: Prerequisites): Action[] {
    return inputs.map(({ path }, i) => ({
      rule,
      inputs: [this.path(path)],
      outputs: [outputs[i].path.suffix],
      implicit,
      orderOnly,
    }));
  }

  /** Adds what `compilesOf` gives, and faster. */
  emitCompiles(step: CompileStep, rule: Rule, { implicit, orderOnly }: Prerequisites): void {
    const { listed, mirror } = step;
    if (!mirror || WINDOWS_HOST || (!listed && step.inputs.some(({ path }) => path.root !== "srcdir"))) {
      for (const action of this.compilesOf(step, rule, { implicit, orderOnly })) this.emit(step, action);
      return;
    }
    const skipped = mirror.from.suffix === "" ? 0 : mirror.from.suffix.length + 1;
    const [from, to, extension] = [
      this.path(mirror.from),
      mirror.to.suffix,
      listed?.extension ?? step.outputs[0].path.ext(),
    ];
    try {
      this.emitter.addTemplate(
        listed?.sources.names ?? step.inputs.map(({ path }) => path.suffix.slice(skipped)),
        (name) => ({ rule, inputs: [`${from}/${name}`], outputs: [`${to}/${name}${extension}`], implicit, orderOnly }),
      );
    } catch (error) {
      throw locatedAt(step, error);
    }
  }

  /** A file that configure writes and steps read. If it goes missing, the build has it written again. */
  generate(step: Step | undefined, name: string, contents: string): void {
    const earlier = this.generated.get(name);
    if (earlier === contents) return;
    if (earlier !== undefined)
      throw new BuildError(`two steps make "${name}"; give one of them another name`, { at: step?.site });
    this.generated.set(name, contents);
    this.emitter.file(name, contents, step?.kind === "write" && step.executable);
    this.emit(step, { rule: this.restore, inputs: [], outputs: [name] });
  }

  /** A file of the tool's own state, named from `.bfg/`. Returns its name from the build folder. */
  saveState(name: string, contents: string): string {
    this.emitter.file(`${STATE_FOLDER}/${name}`, contents);
    return `${STATE_FOLDER}/${name}`;
  }

  path(file: Path): string {
    return this.env.layout.fromBuild(file);
  }

  /** The files as prerequisites. An alias gives way to its members, or Make would take it for always new. */
  paths(files: readonly BuildFile[]): readonly string[] {
    if (files.length === 0) return NO_PATHS;
    const aliasOf = (file: BuildFile): Step | undefined => {
      const creator = file.creator && !(file instanceof Target) ? undefined : this.graph.creatorOf(file);
      return creator?.kind === "alias" ? creator : undefined;
    };
    if (!files.some(aliasOf)) return files.map((file) => this.path(file.path));
    const all = new Set(files);
    for (const file of all) for (const member of aliasOf(file)?.inputs ?? []) all.add(member);
    return [...all].filter((file) => !aliasOf(file)).map((file) => this.path(file.path));
  }

  /** The way from `folder`, which is in the build folder, to `file`. */
  relative(folder: Path, file: Path): string {
    const name = this.path(file);
    if (path.isAbsolute(name)) return name;
    return withSlashes(path.relative(this.env.layout.absolute(folder), this.env.layout.absolute(file))) || ".";
  }

  /** One of a script's flags. */
  flag(word: string | SafeString): string {
    return formatFlag(word, this);
  }

  globalCompileOptions({ project, lang, native }: Pick<CompileStep, "native" | "lang" | "project">): readonly Option[] {
    return project.forMachine(project.compileOptions.get(lang), native, native && this.target.isCross);
  }

  globalLinkOptions({ project, lang, native }: LinkStep, kind: LinkKind): readonly Option[] {
    const family = LANGUAGES[lang].family === "jvm" ? "jvm" : "native";
    return project.forMachine(project.linkOptions.get(`${family} ${kind}`), native, native && this.target.isCross);
  }

  /** `args`, or a response file that holds them when they are too long. `inputs` fill their slot. */
  fit(args: readonly Argument[], style: ResponseStyle, inputs: readonly string[] = []): readonly Argument[] {
    let length = 0;
    for (const arg of args) length += typeof arg === "string" ? arg.length + 3 : 0;
    for (const input of inputs) length += input.length + 3;
    if (length < COMMAND_LIMIT) return args;
    // Its name follows from its contents, so the command changes whenever they do.
    const contents = responseFileText(fillSlots(args, { inputs, outputs: [] }), style);
    return [`@${this.saveState(`rsp/${digest(contents)}.rsp`, contents)}`];
  }
}
