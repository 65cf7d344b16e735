// What the #include lines of some files ask of a build: folders to search, and libraries of the system.
import { posix } from "node:path";
import type { Inclusion, ScannedFile } from "./scan.ts";

export interface Wants {
  readonly folders: readonly string[];
  /** The names of the headers that are not the project's, and are read whatever is defined. */
  readonly foreign: readonly string[];
}

const STANDARD = /^(std\w+|assert|ctype|errno|float|limits|locale|math|signal|string|time|unistd)\.h$/;

function isPublicFolder(folder: string): boolean {
  return /(^|\/)(include|inc)$/.test(folder);
}

function sharedStart(a: string, b: string): number {
  const [left, right] = [a.split("/"), b.split("/")];
  return left.findIndex((part, i) => part !== right[i]);
}

export class IncludeGraph {
  private readonly byName: Map<string, ScannedFile>;
  private readonly byBasename = new Map<string, ScannedFile[]>();

  constructor(files: readonly ScannedFile[]) {
    this.byName = new Map(files.map((file) => [file.name, file]));
    for (const file of files) {
      const key = posix.basename(file.name);
      if (!this.byBasename.get(key)?.push(file)) this.byBasename.set(key, [file]);
    }
  }

  /** The project's file that `inclusion` means, and the folder that must be searched to find it. */
  resolve(from: ScannedFile, { name, angled }: Inclusion): { file: ScannedFile; folder?: string } | undefined {
    if (angled && STANDARD.test(name)) return undefined;
    const beside = angled ? undefined : this.byName.get(posix.join(posix.dirname(from.name), name));
    if (beside) return { file: beside };
    const candidates = (this.byBasename.get(posix.basename(name)) ?? [])
      .filter((file) => `/${file.name}`.endsWith(`/${name}`))
      .map((file) => ({ file, folder: file.name.slice(0, -name.length).replace(/\/$/, "") || "." }))
      // A project's compat/zlib.h is not what <zlib.h> means.
      .filter(
        ({ folder }) => !angled || isPublicFolder(folder) || folder === "." || (folder === "src" && name.includes("/")),
      );
    return candidates.sort((a, b) => sharedStart(b.file.name, from.name) - sharedStart(a.file.name, from.name))[0];
  }

  /** What `files`, and all that they include in turn, want. */
  wants(files: readonly ScannedFile[]): Wants {
    const folders = new Set<string>();
    const foreign = new Set<string>();
    const certain = new Set(files);
    const possible = new Set(files);
    for (const reached of [certain, possible]) {
      for (const file of reached) {
        for (const inclusion of file.includes.filter(({ conditional }) => reached === possible || !conditional)) {
          const found = this.resolve(file, inclusion);
          if (found) reached.add(found.file);
          else if (reached === certain) foreign.add(inclusion.name);
          if (found?.folder) folders.add(found.folder);
        }
      }
    }
    return { folders: [...folders].sort(), foreign: [...foreign] };
  }
}
