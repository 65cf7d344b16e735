// One run of a project's scripts.
import path from "node:path";
import { globalsFor } from "../../builtins/index.ts";
import { exit } from "../../builtins/project.ts";
import { buildFolderOf } from "../../builtins/support/paths.ts";
import type { Defaults } from "../../core/context/defaults.ts";
import type { Configuration, Environment } from "../../core/context/environment.ts";
import { BuildError } from "../../core/diagnostics/errors.ts";
import { finishGraph } from "../../core/graph/validation.ts";
import { Graph } from "../../core/graph/graph.ts";
import { Project } from "../../core/graph/project.ts";
import { Path, rootPath } from "../../core/model/path.ts";
import {
  currentScript,
  enterScript,
  type Run,
  type Script,
  ScriptExit,
  type ScriptKind,
} from "../../core/context/script.ts";
import { WrittenFiles } from "../../core/context/written-files.ts";
import { type Assumptions, Restart } from "../../core/context/assumptions.ts";
import { Site } from "../../core/diagnostics/site.ts";
import { REGISTRY } from "../../platforms/registry.ts";
import { PlatformToolchains } from "../../platforms/toolchains/toolchains.ts";
import { DeclaredArguments } from "../arguments/declared.ts";
import { Explainer } from "./explain.ts";
import { Loader } from "./loader.ts";
import { BUILD_SCRIPTS, missingScriptError, OPTIONS_SCRIPT } from "./names.ts";
import { type Scope, Subprojects } from "./subprojects.ts";
import { Surroundings } from "./surroundings.ts";
import { warnOfHiddenHeaders, warnOfMissingExport, warnOfMissingFiles } from "./warnings.ts";

export class ScriptRun implements Run {
  readonly graph: Graph;
  readonly toolchains: PlatformToolchains;
  readonly arguments = new DeclaredArguments();
  readonly written: WrittenFiles;
  readonly loader: Loader;
  readonly explainer: Explainer;
  private running: ScriptKind | undefined;
  private readonly surroundings: Surroundings;
  private readonly top: Scope;
  private readonly subprojects: Subprojects;

  constructor(
    readonly env: Environment,
    readonly assumptions: Assumptions,
  ) {
    const { srcdir } = env.layout;
    this.graph = new Graph(new Project(path.basename(srcdir), rootPath("srcdir"), rootPath("builddir")));
    this.top = { project: this.graph.project, arguments: this.arguments };
    this.surroundings = new Surroundings(env);
    this.subprojects = new Subprojects(this);
    this.toolchains = new PlatformToolchains(env, REGISTRY);
    this.written = new WrittenFiles(env.log.settings.quiet === true);
    this.loader = new Loader(env.inputs, srcdir, env.cache, (...miss) => warnOfMissingExport(this, ...miss));
    this.explainer = new Explainer(this.loader, srcdir);
    // However deep in a builtin an error arises, its stack must reach the user's line.
    Error.stackTraceLimit = Infinity;
  }

  /** What the user chose, without the project's defaults that `env.config` has. */
  get userConfig(): Configuration {
    return this.assumptions.userConfig;
  }

  get defaults(): Defaults {
    return this.assumptions.found.defaults;
  }

  runToolchain(): void {
    const file = this.env.config.toolchainFile;
    if (file === undefined) return;
    const script = this.scriptIn("toolchain", rootPath("srcdir"), this.top);
    this.explained(() => this.phase("toolchain", () => this.runIn(script, file)));
  }

  runOptions(): void {
    this.explained(() => this.runProject("options", this.top));
  }

  runBuild(): void {
    this.explained(() => this.runProject("build", this.top));
    this.assumptions.confirm();
    this.explained(() => finishGraph(this.graph, this.env.layout));
    warnOfMissingFiles(this);
    warnOfHiddenHeaders(this);
  }

  /** Fails if a promise of the scripts does, as it must when it calls a builtin after they have ended. */
  async settle(): Promise<void> {
    const failures: unknown[] = [];
    const note = (error: unknown): number => failures.push(error);
    process.on("unhandledRejection", note);
    await new Promise((resolve) => setImmediate(resolve));
    process.off("unhandledRejection", note);
    if (failures.length > 0) throw this.explainer.explain(failures[0]);
  }

  /** Runs `work`, and adds the script's line to any error that it throws. */
  explained<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw error instanceof Restart ? error : this.explainer.explain(error);
    }
  }

  /** Lets functions that the scripts left behind, such as matchers, still turn paths into text. */
  stayEntered(): void {
    enterScript(this.scriptIn("build", rootPath("srcdir"), this.top));
  }

  /** Runs the script of `kind` in `folder` as a part of `scope`, and returns its exports. */
  private include(kind: ScriptKind, folder: Path, scope: Scope, exports?: Script["exports"]): Script["exports"] {
    const absolute = this.env.layout.absolute(folder);
    if (folder.root !== "srcdir")
      throw new BuildError(`a submodule's path must be relative to the source folder, unlike ${absolute}`);
    const { inputs } = this.env;
    const names = kind === "build" ? BUILD_SCRIPTS : [OPTIONS_SCRIPT];
    const file = names
      .map((name) => this.env.layout.absolute(folder.append(name)))
      // An earlier name takes over as soon as it exists.
      .find((each) => inputs.addIfFile(each) || void inputs.exists(each));
    if (file === undefined) throw missingScriptError(absolute, names[0]);
    return this.runIn(this.scriptIn(kind, folder, scope, exports), file);
  }

  /** Runs a project's own script of `kind`, with the globals of that kind. `exit()` ends it, and no more. */
  runProject(kind: "options" | "build", scope: Scope): void {
    const { sourceFolder, exports } = scope.project;
    if (kind === "build")
      this.phase(kind, () => (scope.project.exports = this.include(kind, sourceFolder, scope, exports)));
    else if (this.env.inputs.exists(this.env.layout.absolute(sourceFolder.append(OPTIONS_SCRIPT))))
      this.phase(kind, () => this.include(kind, sourceFolder, scope));
  }

  readonly submodule = (folder: Path): Record<string, unknown> => {
    const script = currentScript();
    return this.include(script.kind, folder, script);
  };

  readonly subproject: Run["subproject"] = (folder, request) =>
    this.subprojects.use(folder, { ...request, user: currentScript().project, site: new Site() });

  readonly describeStack = (site: Site = new Site()): string => this.explainer.describe(this.explainer.locations(site));

  private scriptIn(kind: ScriptKind, folder: Path, scope: Scope, exports: Script["exports"] = {}): Script {
    const { env, toolchains, graph, written, assumptions, submodule, subproject, describeStack } = this;
    return {
      env,
      toolchains,
      graph,
      written,
      assumptions,
      submodule,
      subproject,
      describeStack,
      kind,
      project: scope.project,
      arguments: scope.arguments,
      sourceFolder: new Path(folder.suffix, "srcdir", true),
      buildFolder: buildFolderOf(folder),
      exports,
    };
  }

  private runIn(script: Script, file: string): Record<string, unknown> {
    const outer = enterScript(script);
    try {
      this.loader.run(file, script.exports);
      return this.loader.watched(script.exports, file);
    } finally {
      enterScript(outer);
    }
  }

  private setGlobals(kind: ScriptKind): void {
    const globals = globalsFor(kind, this.env.version);
    Object.assign(globalThis, globals);
    Object.assign(this.loader.builtins, globals, { default: globals.bfg });
  }

  private phase(kind: ScriptKind, work: () => void): void {
    const outer = this.running;
    this.running = kind;
    this.setGlobals(kind);
    const processExit = process.exit;
    if (!outer) this.surroundings.enter();
    try {
      // Or a script could end the configure, with status 0 and no build files.
      process.exit = exit;
      work();
    } catch (error) {
      if (!(error instanceof ScriptExit)) throw error;
      const { status, site } = error;
      const message = typeof status === "string" ? status : `the script ended with exit(${status})`;
      if (status !== 0) throw new BuildError(message, { at: site });
    } finally {
      process.exit = processExit;
      if (!outer) this.surroundings.leave();
      this.running = outer;
      if (outer && outer !== kind) this.setGlobals(outer);
    }
    this.loader.failedIn = undefined;
  }
}
