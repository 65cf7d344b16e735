// Decides what goes into the source archive.
import fs from "node:fs";
import path from "node:path";
import { isWithin, statOrNull } from "../../core/system/disk.ts";
import { BuildError } from "../../core/diagnostics/errors.ts";
import { type Layout, withSlashes } from "../../core/model/layout.ts";
import type { Log } from "../../core/diagnostics/log.ts";
import { CONFIG_FILE } from "../configure/state.ts";
import type { ScriptRun } from "../script/run.ts";
import { Mentions } from "./mentions.ts";
import { neededElsewhere, unenteredFolders } from "./omissions.ts";
import { PREPROCESSED, referencesIn, type Syntax, syntaxOf } from "./references.ts";
import { SourceList } from "../../core/model/file-lists.ts";

const VERSION_CONTROL = new Set([".git", ".hg", ".svn", ".bzr", "CVS"]);
const NPM_FILES = ["package.json", "package-lock.json"];
const FOREIGN_BUILD_FILES = new Set(["CMakeCache.txt", "meson-private", "config.status"]);
const OMISSIONS_SHOWN = 10;

class FileList {
  /** By absolute path. Files that are included have the syntax of what includes them, whatever their names. */
  readonly files = new Map<string, Syntax | undefined>();
  readonly emptyFolders = new Set<string>();
  private readonly layout: Layout;
  private readonly withheld: ReadonlySet<string>;
  private readonly isBackup: (name: string) => boolean;
  private readonly barred = new Map<string, boolean>();
  private readonly searched = new Map<string, string[]>();

  constructor(
    { env, graph }: ScriptRun,
    private readonly log: Log,
  ) {
    const { matcher } = require("micromatch") as typeof import("micromatch");
    const matchers = graph.project.findExclude.map((glob) => matcher(glob, { dot: true, nobrace: true, noext: true }));
    this.isBackup = (name) => matchers.some((matches) => matches(name));
    this.layout = env.layout;
    this.withheld = new Set(graph.withheld.map((file) => env.layout.absolute(file)));
  }

  /** What a script asked for by name, which must exist. */
  addNamed(file: string): void {
    const stats = statOrNull(file);
    if (!isWithin(this.layout.srcdir, file)) {
      this.log.warn(`${file} is outside the source folder, so the archive lacks it`);
    } else if (!stats) {
      throw new BuildError(`${file} belongs in the source archive but does not exist; restore it, or set dist: false`);
    } else if (stats.isDirectory()) {
      this.addTree(file);
    } else if (!this.isBarred(file)) {
      this.files.set(file, syntaxOf(file));
    }
  }

  /** What turned out to be needed, unless a script said otherwise. `top` is a folder around it that was asked for. */
  addFound(file: string, syntax: Syntax | undefined = syntaxOf(file), top: string = this.layout.srcdir): void {
    if (this.files.get(file) || !isWithin(this.layout.srcdir, file) || !statOrNull(file)?.isFile()) return;
    if (this.isBarred(file) || (!this.files.has(file) && this.isWithheld(file, top))) return;
    // Putting it last has `followReferences` reach it again.
    this.files.delete(file);
    this.files.set(file, syntax);
  }

  addTree(top: string, folder: string = top, above: readonly string[] = []): void {
    if (!statOrNull(folder)?.isDirectory() || this.isBarred(folder)) return;
    const real = fs.realpathSync.native(folder);
    if (above.includes(real)) return;
    const names = fs.readdirSync(folder);
    if (names.length === 0 && !this.isWithheld(folder, top)) this.emptyFolders.add(folder);
    for (const name of names) {
      const file = path.join(folder, name);
      if (this.isBackup(name) || name === "node_modules") continue;
      const stats = statOrNull(file);
      if (stats?.isDirectory()) this.addTree(top, file, [...above, real]);
      else if (!stats && !this.isWithheld(file, top))
        this.log.warn(`${file} is a link to nothing, so the archive lacks it`);
      else if (!this.files.has(file)) this.addFound(file, undefined, top);
    }
  }

  followReferences({ searchFolders, texts }: Mentions): void {
    const folders = [...searchFolders].filter((folder) => isWithin(this.layout.srcdir, folder));
    const search = (name: string): string[] => {
      if (!this.searched.has(name)) {
        const found = folders.map((folder) => path.resolve(folder, name)).filter((file) => statOrNull(file));
        this.searched.set(name, found);
      }
      return this.searched.get(name)!;
    };
    // Any source may be the one that includes what a flag names.
    const homes = new Set([...this.files].flatMap(([file, syntax]) => (syntax?.searches ? path.dirname(file) : [])));
    for (const name of new Set(texts.flatMap((text) => referencesIn(text, PREPROCESSED)))) {
      for (const folder of [...homes, ...folders]) this.addFound(path.resolve(folder, name), PREPROCESSED);
    }
    // A Map's iterator reaches what is added on the way.
    for (const [file, syntax] of this.files) {
      if (!syntax) continue;
      for (const name of referencesIn(fs.readFileSync(file, "utf8").replace(/^\ufeff/, ""), syntax)) {
        const found = [path.resolve(path.dirname(file), name), ...(syntax.searches ? search(name) : [])];
        for (const each of found) this.addFound(each, syntax);
      }
    }
  }

  /** The files below `folder` that no script withheld and that are not in the list, but for hidden ones. */
  *others(folder: string = this.layout.srcdir): Generator<string> {
    const entries = fs.readdirSync(folder, { withFileTypes: true });
    if (folder !== this.layout.srcdir && entries.some(({ name }) => FOREIGN_BUILD_FILES.has(name))) return;
    for (const entry of entries) {
      const [{ name }, file] = [entry, path.join(folder, entry.name)];
      if (name.startsWith(".") || name === "node_modules" || this.isBackup(name) || this.withheld.has(file)) continue;
      if (entry.isDirectory() && !this.isBarred(file)) yield* this.others(file);
      else if (entry.isFile() && !this.files.has(file)) yield file;
    }
  }

  private isWithheld(file: string, top: string): boolean {
    for (let place = file; place !== top; place = path.dirname(place)) if (this.withheld.has(place)) return true;
    return false;
  }

  /** Whether it is, or lies in, a build folder or the records of version control. */
  private isBarred(place: string): boolean {
    if (place === this.layout.srcdir) return false;
    let barred = this.barred.get(place);
    if (barred === undefined) {
      barred =
        VERSION_CONTROL.has(path.basename(place)) ||
        statOrNull(path.join(place, CONFIG_FILE)) !== null ||
        this.isBarred(path.dirname(place));
      this.barred.set(place, barred);
    }
    return barred;
  }
}

function warnOfOmissions(names: readonly string[], log: Log): void {
  if (names.length === 0) return;
  const more = names.length > OMISSIONS_SHOWN ? ` and ${names.length - OMISSIONS_SHOWN} more` : "";
  log.warn(
    `the archive lacks files that this configuration does not use: ${names.slice(0, OMISSIONS_SHOWN).join(", ")}${more}\n` +
      "  Add them with extra_dist(), or name them with { dist: false }.",
  );
}

/** The files of the archive, and its empty folders with a `/`, named from the source folder and sorted. `alsoRead` is what scripts read by themselves. */
export function listSources(run: ScriptRun, alsoRead: Iterable<string>, log: Log): string[] {
  const { env, graph, loader } = run;
  const { srcdir } = env.layout;
  const list = new FileList(run, log);
  const mentions = new Mentions(run);
  const isInstalled = (file: string): boolean => path.relative(srcdir, file).split(path.sep).includes("node_modules");

  const named = graph.distributed.flatMap((each) =>
    each instanceof SourceList ? each.files.map(({ path }) => path) : each,
  );
  for (const file of new Set(named.map((each) => env.layout.absolute(each)))) list.addNamed(file);
  for (const file of loader.modules.keys()) {
    if (file === env.config.toolchainFile) list.addFound(file);
    else if (!isInstalled(file)) list.addNamed(file);
  }
  const read = env.inputs.all().flatMap((input) => (input.kind === "file" ? input.path : []));
  // Hidden files are often private to one checkout.
  const visible = [...alsoRead].filter((file) => !/(^|[\\/])\./.test(path.relative(srcdir, file)));
  for (const file of [...read, ...visible, ...mentions.places]) if (!isInstalled(file)) list.addFound(file);
  // The packages that scripts import are for npm to fetch again.
  for (const name of read.some(isInstalled) ? NPM_FILES : []) list.addFound(path.join(srcdir, name));
  list.addFound(path.join(srcdir, "mopack.yml"));
  for (const folder of [...mentions.trees, ...unenteredFolders(run)])
    if (isWithin(srcdir, folder)) list.addTree(srcdir, folder);
  list.followReferences(mentions);

  const nameOf = (file: string): string => withSlashes(path.relative(srcdir, file));
  warnOfOmissions([...list.others()].filter(neededElsewhere(run)).map(nameOf).sort(), log);
  return [
    ...[...list.files.keys()].map(nameOf),
    ...[...list.emptyFolders].map((folder) => `${nameOf(folder)}/`),
  ].sort();
}
