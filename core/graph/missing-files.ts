// Finds the files that scripts named, but that neither exist nor are made by a step.
import fs from "node:fs";
import path from "node:path";
import type { Site } from "../diagnostics/site.ts";
import { nearest } from "../diagnostics/suggest.ts";
import type { SourceList } from "../model/file-lists.ts";
import { type BuildFile, Target } from "../model/files.ts";
import type { Layout } from "../model/layout.ts";
import { isInstallRoot, type Path } from "../model/path.ts";
import { statOrNull } from "../system/disk.ts";
import type { Graph } from "./graph.ts";
import type { Step } from "./steps.ts";
import { prerequisitesOf } from "./validation.ts";

export interface Mention {
  readonly path: Path;
  readonly site: Site;
}

const NO_NAMES: ReadonlySet<string> = new Set();

export class MissingFiles {
  /** A step's files mostly share a folder, so the last one's listing is kept at hand. */
  private folder = { root: "", prefix: "", names: NO_NAMES };
  private readonly listings = new Map<string, ReadonlySet<string>>();

  constructor(
    private readonly graph: Graph,
    private readonly layout: Layout,
  ) {}

  /** The first mention of each. */
  find(): Mention[] {
    const missing = new Map<string, Mention>();
    const confirm = (mention: Mention): void => {
      // The file system may ignore case, where a listing does not.
      const file = this.layout.absolute(mention.path);
      if (!missing.has(file) && !statOrNull(file)) missing.set(file, mention);
    };
    for (const step of this.graph.steps) {
      // Listed objects have a step that makes them, so only listed sources can be missing.
      const skipListed = step.kind !== "compile" || !step.listed || this.allExist(step.listed.sources);
      for (const file of prerequisitesOf(step, { skipListed })) {
        if (file.creator === undefined && this.isSuspect(file, step)) confirm({ path: file.path, site: step.site });
      }
    }
    this.graph.absent.forEach(confirm);
    return [...missing.values()];
  }

  /** What is wrong with `file`, and what may have been meant. */
  describe(file: Path): string {
    if (file.root === "builddir") return `no step makes "${file.suffix}" in the build folder`;
    return `there is no ${file.directory ? "folder" : "file"} "${file.suffix}"${this.hint(file)}`;
  }

  private allExist({ folder, names }: SourceList): boolean {
    const top = this.layout.absolute(folder);
    const own = this.namesIn(top);
    return names.every(
      (name) => own.has(name) || this.namesIn(path.dirname(`${top}/${name}`)).has(path.basename(name)),
    );
  }

  private isSuspect(file: BuildFile, step: Step): boolean {
    const { root, suffix } = file.path;
    if (isInstallRoot(root)) return false;
    // Commands may leave files that no script declares, but a compile cannot wait for those.
    if (root === "builddir") return step.kind === "compile" && !this.isMade(suffix) && step.inputs.includes(file);
    const { folder } = this;
    if (
      root === folder.root &&
      suffix.startsWith(folder.prefix) &&
      folder.names.has(suffix.slice(folder.prefix.length))
    )
      return false;
    const prefix = suffix.slice(0, suffix.lastIndexOf("/") + 1);
    this.folder = { root, prefix, names: this.namesIn(path.dirname(this.layout.absolute(file.path))) };
    return !this.folder.names.has(suffix.slice(prefix.length));
  }

  /** None for what is no folder, or cannot be read. One listing costs about as much as asking for five files. */
  private namesIn(folder: string): ReadonlySet<string> {
    try {
      if (!this.listings.has(folder)) this.listings.set(folder, new Set(fs.readdirSync(folder)));
    } catch {
      this.listings.set(folder, NO_NAMES);
    }
    return this.listings.get(folder)!;
  }

  /** Whether a step makes `name`, or a folder that holds it. */
  private isMade(name: string): boolean {
    const parts = name.split("/");
    return parts.some((_, i) => this.graph.outputs.has(parts.slice(0, i + 1).join("/")));
  }

  private hint(file: Path): string {
    if (/[*?]/.test(file.suffix)) return "; to search by a pattern, use find_files()";
    // A copy has the name of its own input.
    const others = this.graph.steps.filter(({ inputs }) => !inputs[0]?.path.equals(file));
    const made = others.find(
      (step) =>
        step.outputs.some((output) => output.path.suffix === file.suffix && !(output instanceof Target)) ||
        (step.kind === "link" && step.binary.path.parent().append(step.name).suffix === file.suffix),
    );
    if (made) return `; to name the target "${made.outputs[0].path.suffix}", pass the value that its call returned`;
    const meant = this.nearestPath(file);
    if (meant !== undefined) return `; did you mean "${meant}"?`;
    const named = others
      .filter(({ kind }) => kind !== "compile")
      .flatMap(({ outputs }) => outputs.map(({ path }) => path.suffix));
    const target = nearest(file.suffix, named);
    return target === undefined ? "" : `; did you mean the target "${target}"?`;
  }

  /** `file` with each component that does not exist replaced by the nearest that does. */
  private nearestPath(file: Path): string | undefined {
    let found = file.append(file.root === "absolute" ? "/" : "../".repeat(file.split().length));
    if (file.suffix.startsWith("..")) return undefined;
    for (const part of file.split().filter(Boolean)) {
      const names = this.namesIn(this.layout.absolute(found));
      const name = names.has(part) ? part : nearest(part, names);
      if (name === undefined) return undefined;
      found = found.append(name);
    }
    return found.suffix === file.suffix ? undefined : found.suffix;
  }
}
