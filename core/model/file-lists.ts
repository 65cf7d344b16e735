// Most targets have sources of one language, with plain names. Lowering needs little more than those names, so the
// `SourceFile` and `ObjectFile` of each are made only on demand.
import type { Step } from "../graph/steps.ts";
import { ObjectFile, SourceFile } from "./files.ts";
import { type Language, LANGUAGES, sourceLanguage } from "./languages.ts";
import { escapesRoot, extensionOf, Path } from "./path.ts";

/** A normalised relative path that needs no quoting. */
const PLAIN_NAME = /^\w[\w+-]*(?:[./]\w[\w+-]*)*$/;

/** The path of `file` from `folder`; undefined if it lies elsewhere, is generated, or has its own options or language. */
function nameOf(file: SourceFile, folder: Path): string | undefined {
  const { root, suffix } = file.path;
  const start = folder.suffix && `${folder.suffix}/`;
  const isUsual = !file.usage && !file.creator && file.lang === sourceLanguage(suffix);
  return isUsual && root === folder.root && suffix.startsWith(start) ? suffix.slice(start.length) : undefined;
}

/** Sources with one extension, below one folder of the project. */
export class SourceList {
  private constructor(
    readonly folder: Path,
    readonly names: readonly string[],
    readonly lang: Language,
    private made: readonly SourceFile[] | undefined,
  ) {}

  /**
   * Undefined unless `items` are all names or all sources, are distinct and plain, and have a language that is compiled
   * file by file and linked.
   */
  static of(folder: Path, items: readonly unknown[]): SourceList | undefined {
    const sources = items[0] instanceof SourceFile ? items.filter((item) => item instanceof SourceFile) : undefined;
    const files = sources?.length === items.length ? sources : undefined;
    const names = files?.map((file) => nameOf(file, folder)) ?? items;
    const [first] = names;
    if (typeof first !== "string" || escapesRoot(folder)) return undefined;
    const lang = sourceLanguage(first);
    if (!lang || LANGUAGES[lang].family !== "native" || !LANGUAGES[lang].linkRank) return undefined;
    const extension = extensionOf(first);
    const suits = (name: unknown): name is string =>
      typeof name === "string" && name.endsWith(extension) && PLAIN_NAME.test(name);
    const plain = names.filter(suits);
    return new Set(plain).size === names.length ? new SourceList(folder, plain, lang, files) : undefined;
  }

  get files(): readonly SourceFile[] {
    return (this.made ??= this.names.map((name) => new SourceFile(this.folder.append(name), this.lang)));
  }
}

/** The object of each of `sources`, at the same place below `folder`. */
export class ObjectList {
  creator: Step | undefined = undefined;
  private made: readonly ObjectFile[] | undefined = undefined;

  constructor(
    readonly sources: SourceList,
    private readonly folder: Path,
    readonly extension: string,
    private readonly format: string,
  ) {}

  /** The objects' paths from the build folder. */
  suffixes(): string[] {
    const [start, end] = [`${this.folder.suffix}/`, this.extension];
    return this.sources.names.map((name) => start + name + end);
  }

  get files(): readonly ObjectFile[] {
    const { creator, format, sources } = this;
    return (this.made ??= this.suffixes().map((suffix) =>
      Object.assign(new ObjectFile(new Path(suffix, "builddir"), format, sources.lang), { creator }),
    ));
  }
}
