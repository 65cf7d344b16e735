// Walks folders for `find_files`. fast-glob matches the patterns that span folders; this decides what it gets to see, and
// notes each folder read.
import fs from "node:fs";
import path from "node:path";
import { isWithin, statOrNull } from "../../core/system/disk.ts";
import { BuildError } from "../../core/diagnostics/errors.ts";
import { withSlashes } from "../../core/model/layout.ts";
import { Path } from "../../core/model/path.ts";
import { STATE_FOLDER } from "../../core/state/saved.ts";
import type { Relevance } from "../../core/context/inputs.ts";
import type { Script } from "../../core/context/script.ts";

const WILDCARD = /[*?]|\[.+\]/;

export const FIND_RESULTS = ["include", "not_now", "exclude", "exclude_recursive"] as const;
export type FindVerdict = (typeof FIND_RESULTS)[number];
export type FindType = "f" | "d" | "*";

/** A pattern, split where its first wildcard starts. */
export interface Glob {
  readonly base: Path;
  readonly rest: string;
  readonly directory: boolean;
}

export interface Search {
  readonly globs: readonly Glob[];
  readonly type?: FindType;
  readonly extra: readonly string[];
  readonly exclude: readonly string[];
  readonly filter?: (path: Path) => FindVerdict;
  readonly watch: boolean;
}

export interface Found {
  readonly included: Path[];
  /** Only for the source archive. */
  readonly extra: Path[];
}

/** `pattern` is relative to `folder`, whose own name is never taken for a pattern. */
export function parseGlob(folder: Path, pattern: string): Glob {
  const text = pattern.replaceAll("\\", "/");
  const parts = text.replace(/(?<=.)\/+$/, "").split("/");
  const wild = parts.findIndex((part) => WILDCARD.test(part));
  const split = wild >= 0 ? wild : /^\.{0,2}$/.test(parts.at(-1)!) ? parts.length : parts.length - 1;
  const base = folder.append(
    parts
      .slice(0, split)
      .map((part) => `${part}/`)
      .join(""),
  );
  return { base, rest: parts.slice(split).join("/"), directory: text.endsWith("/") };
}

function wants(type: FindType, isFolder: boolean): boolean {
  return type === "*" || (type === "d") === isFolder;
}

/** Only `*`, `?`, `[…]` and `**` are special in our patterns. */
function forFastGlob(rest: string): string {
  return rest.replace(/\[(!?)(.[^\]]*)\]|[$^()+@{|}!"[\]]/gs, (token, not, set) =>
    set === undefined ? `\\${token}` : `[${not ? "^" : ""}${set.replace(/^\^/, "\\^")}]`,
  );
}

const namePatterns = new Map<string, RegExp>();

/** The regular expression for a glob on base names. */
function namePattern(glob: string): RegExp {
  if (!namePatterns.has(glob)) {
    const { makeRe } = require("micromatch") as typeof import("micromatch");
    const settings = { dot: true, nobrace: true, noextglob: true, posix: true };
    namePatterns.set(glob, glob === "" ? /^$/ : new RegExp(makeRe(forFastGlob(glob), settings).source, "s"));
  }
  return namePatterns.get(glob)!;
}

/** A matcher for globs on base names. One without a `/` at its end is for `type`. */
function nameMatcher(globs: readonly string[], type: FindType): (name: string, isFolder: boolean) => boolean {
  const tests = globs.map((glob) => ({
    pattern: namePattern(glob.replace(/\/$/, "")),
    type: glob.endsWith("/") ? "d" : type,
  }));
  return (name, isFolder) => tests.some((test) => wants(test.type, isFolder) && test.pattern.test(name));
}

/** Any other entry may come or go without a regeneration. */
function relevance({ rest }: Glob, exclude: readonly string[]): Relevance {
  const parts = rest.split("/");
  const anyOf = (globs: readonly string[]): string =>
    ["$.", ...globs.map((glob) => namePattern(glob).source)].join("|");
  const wanted = anyOf(parts.filter((part, i) => part !== "**" || i === parts.length - 1));
  const unwanted = anyOf(exclude.filter((glob) => !glob.endsWith("/")));
  return { names: `^(?!${unwanted})(?:${wanted})`, folders: parts.includes("**") };
}

/** fast-glob's wildcards skip names with line ends, so it is shown Unicode's noncharacters in their place. */
const LINE_ENDS = "\n\r\u2028\u2029";
const LINE_END = /[\n\r\u2028\u2029]/;

function disguise(name: string): string {
  return name.replace(new RegExp(LINE_END, "g"), (end) => String.fromCharCode(0xfde0 + LINE_ENDS.indexOf(end)));
}

function reveal(name: string): string {
  return name.replace(/[\ufde0-\ufde3]/g, (mark) => LINE_ENDS[mark.charCodeAt(0) - 0xfde0]);
}

function disguised(entry: fs.Dirent): fs.Dirent {
  return LINE_END.test(entry.name) ? Object.create(entry, { name: { value: disguise(entry.name) } }) : entry;
}

/** Whether following the link `entry` would lead back into a folder that the walk is inside of. */
function loops(entry: string, top: string): boolean {
  const target = fs.realpathSync.native(entry);
  for (let folder = path.dirname(entry); ; folder = path.dirname(folder)) {
    if (isWithin(target, fs.realpathSync.native(folder))) return true;
    if (folder.length <= top.length) return false;
  }
}

/** Node reads a name that is not UTF-8 as another, which no file has. */
function checkDecodable(file: string): void {
  if (!file.includes("\ufffd") || fs.lstatSync(file, { throwIfNoEntry: false })) return;
  throw new BuildError(`the name of ${file} is not valid UTF-8, perhaps a legacy code page; rename or exclude it`);
}

function walk(script: Script, glob: Glob, search: Search, extra: Path[]): Path[] {
  const { layout, inputs } = script.env;
  const top = layout.absolute(glob.base);
  if (!statOrNull(top)?.isDirectory()) {
    if (search.watch) inputs.add("existence", top);
    return [];
  }
  const type = search.type ?? (glob.directory ? "d" : "f");
  const isExcluded = nameMatcher(search.exclude, "*");
  const only = relevance(glob, search.exclude);
  const isExtra = nameMatcher(search.extra, "f");
  const below = (relative: string, isFolder: boolean): Path => {
    const { suffix, root } = glob.base;
    return new Path(
      suffix === "" || suffix.endsWith("/") ? suffix + relative : `${suffix}/${relative}`,
      root,
      isFolder,
    );
  };

  /** Each entry that passed, and whether it is a folder. */
  const kinds = new Map<string, boolean>();
  const readdirSync = (folder: string): fs.Dirent[] => {
    checkDecodable(folder);
    const entries = fs.readdirSync(folder, { withFileTypes: true });
    if (search.watch) inputs.addListing(folder, entries, only);
    const prefix = folder === top ? "" : `${withSlashes(path.relative(top, folder))}/`;
    return entries.filter((entry) => {
      const linked = entry.isSymbolicLink() ? statOrNull(path.join(folder, entry.name)) : entry;
      const isFolder = linked?.isDirectory() ?? false;
      if (isExcluded(entry.name, isFolder)) return false;
      // What a link leads to can come or go without a change to this folder.
      if (search.watch && entry.isSymbolicLink() && !entry.name.includes("\ufffd")) {
        const target = path.resolve(fs.realpathSync.native(folder), fs.readlinkSync(path.join(folder, entry.name)));
        if (!isWithin(layout.builddir, target)) inputs.add("existence", target);
      }
      if (!linked) return false;
      if (isFolder) {
        const full = path.join(folder, entry.name);
        // Build folders, this one or any other, hold no sources.
        if ([".git", STATE_FOLDER].includes(entry.name) || statOrNull(path.join(full, STATE_FOLDER))) return false;
        if (entry.isSymbolicLink() && loops(full, top)) return false;
        if (search.filter?.(below(prefix + entry.name, true)) === "exclude_recursive") return false;
      }
      if (isExtra(entry.name, isFolder)) extra.push(below(prefix + entry.name, isFolder));
      kinds.set(prefix + entry.name, isFolder);
      return true;
    });
  };

  let names: string[];
  if (/\/|\*\*/.test(glob.rest)) {
    const fastGlob = require("fast-glob") as typeof import("fast-glob");
    const settings = { cwd: top, dot: true, onlyFiles: false, braceExpansion: false, extglob: false };
    const disk = {
      readdirSync: (folder: string) => readdirSync(path.resolve(reveal(folder))).map(disguised),
      statSync: (file: string) => fs.statSync(reveal(file)),
    };
    names = fastGlob.sync(disguise(forFastGlob(glob.rest)), { ...settings, fs: disk as never }).map(reveal);
  } else {
    const all = readdirSync(top).map(({ name }) => name);
    const pattern = WILDCARD.test(glob.rest) && namePattern(glob.rest);
    names = pattern ? all.filter((name) => pattern.test(name)) : [glob.rest];
  }
  for (const name of names) if (name.includes("\ufffd")) checkDecodable(path.join(top, name));
  const found = names
    .filter((name) => kinds.has(name) && wants(type, kinds.get(name)!))
    .map((name) => below(name, kinds.get(name)!));
  // `**` matches no component too, and so the folder itself.
  return /^(\*\*)?$/.test(glob.rest) && wants(type, true) ? [glob.base, ...found] : found;
}

export function find(script: Script, search: Search): Found {
  const candidates: Path[] = [];
  const matches = search.globs.flatMap((glob) => walk(script, glob, search, candidates));
  const unique =
    search.globs.length > 1 ? [...new Map(matches.map((each) => [each.root + each.suffix, each])).values()] : matches;
  unique.sort((a, b) => (a.suffix < b.suffix ? -1 : a.suffix > b.suffix ? 1 : 0));
  const { filter } = search;
  if (!filter) return { included: unique, extra: candidates };

  const found: Found = { included: [], extra: candidates.filter((each) => !filter(each).startsWith("exclude")) };
  for (const each of unique) {
    const verdict = filter(each);
    if (verdict === "include") found.included.push(each);
    else if (verdict === "not_now") found.extra.push(each);
  }
  return found;
}
