// What links make and use: programs, libraries and packages.
import { BuildFile } from "./files.ts";
import type { Language } from "./languages.ts";
import type { Option } from "./options.ts";
import { type Package, withChosenFoldersFirst } from "./package.ts";
import type { Path } from "./path.ts";

export { Package, type PackageContents } from "./package.ts";

/** What compiling against a library or package takes. It includes the public usage of its own dependencies. */
export interface Usage {
  readonly options: readonly Option[];
  /** Generated headers, which must exist first. */
  readonly deps: readonly BuildFile[];
}

export const NO_USAGE: Usage = { options: [], deps: [] };

export function mergeUsages(usages: readonly Usage[]): Usage {
  const some = usages.filter(({ options, deps }) => options.length + deps.length > 0);
  if (some.every((usage) => usage === some[0])) return some[0] ?? NO_USAGE;
  return {
    options: withChosenFoldersFirst([...new Set(some.flatMap(({ options }) => options))]),
    deps: [...new Set(some.flatMap(({ deps }) => deps))],
  };
}

/** What a link takes in besides objects. */
export interface Needs {
  readonly libs: readonly Library[];
  readonly packages: readonly Package[];
  readonly linkOptions: readonly Option[];
}

export const NO_NEEDS: Needs = { libs: [], packages: [], linkOptions: [] };

/** What a library declares in `public`, as it was written. Generated package files repeat it. */
export interface PublicInterface {
  readonly includes: readonly BuildFile[];
  readonly options: readonly Option[];
  readonly libs: readonly Library[];
  readonly packages: readonly Package[];
  /** Those of `includes` that the build made for it, such as its `export_header`. They are installed with it. */
  readonly ownIncludes?: readonly BuildFile[];
}

/** What a library asks of those who use it. */
export interface Requirements {
  readonly usage: Usage;
  /** What their links take in with it. For a static library that is all of its own needs. */
  readonly forwarded: Needs;
  /** The languages of all the objects that this brings into those links. */
  readonly langs: readonly Language[];
  readonly declared: PublicInterface;
}

export const NO_REQUIREMENTS: Requirements = {
  usage: NO_USAGE,
  forwarded: NO_NEEDS,
  langs: [],
  declared: { includes: [], options: [], libs: [], packages: [] },
};

/** A file that a linker or archiver made. */
export abstract class Binary extends BuildFile {
  /** @internal The other files that its link writes, and that must stay beside it. */
  companions: readonly BuildFile[] = [];

  /** @internal */
  constructor(
    path: Path,
    /** The object format, such as `"elf"`. */
    readonly format: string,
    /** The language whose tools link it. */
    readonly lang: Language,
  ) {
    super(path);
  }
}

/** A program. */
export class Executable extends Binary {
  readonly kind = "executable";
}

/** An archive of objects. Links that use it get what it needs in turn. */
export class StaticLibrary extends Binary {
  readonly kind = "static_library";
  /** @internal */
  requirements: Requirements = NO_REQUIREMENTS;
}

/** The files of one shared library. Where a platform has no such file, or no version is given, paths coincide. */
export interface SharedNames {
  /** What the linker writes: `libx.so.1.2.3`, `x.dll`. */
  readonly real: Path;
  /** What programs load: `libx.so.1`. */
  readonly soname: Path;
  /** The name without a version: `libx.so`. */
  readonly plain: Path;
  /** What links read in place of a DLL. */
  readonly importLibrary?: Path;
}

/** A library that programs load when they start. Its `path` is the name without a version. */
export class SharedLibrary extends Binary {
  readonly kind = "shared_library";
  /** @internal */
  requirements: Requirements = NO_REQUIREMENTS;
  /** @internal */
  names: SharedNames = { real: this.path, soname: this.path, plain: this.path };

  /** @internal */
  override movedTo(path: Path): this {
    return Object.assign(super.movedTo(path), { names: { real: path, soname: path, plain: path } });
  }
}

/** A plugin, which a program loads while it runs. Nothing links against it. */
export class SharedModule extends Binary {
  readonly kind = "shared_module";
}

/** A static library of which every object is linked, used or not. */
export class WholeArchive {
  declare private readonly brand: "WholeArchive";
  readonly kind = "whole_archive";

  /** @internal */
  constructor(
    /** The archive itself. */
    readonly library: StaticLibrary,
  ) {}

  /** Where the archive is. */
  get path(): Path {
    return this.library.path;
  }

  /** @internal */
  get requirements(): Requirements {
    return this.library.requirements;
  }

  toString(): string {
    return this.library.toString();
  }
}

/** A library that is built both ways. Links take the shared one, unless they have `opts.static()`. */
export class DualLibrary {
  declare private readonly brand: "DualLibrary";
  readonly kind = "dual_library";
  /** The shared half. */
  readonly shared: SharedLibrary;
  /** The static half. */
  readonly static: StaticLibrary;

  /** @internal */
  constructor(shared: SharedLibrary, archive: StaticLibrary) {
    this.shared = shared;
    this.static = archive;
  }

  /** Where the shared half is. */
  get path(): Path {
    return this.shared.path;
  }

  /** @internal */
  get requirements(): Requirements {
    return this.shared.requirements;
  }

  toString(): string {
    return this.shared.toString();
  }
}

/** A library with nothing to build: only what its users need. */
export class InterfaceLibrary {
  declare private readonly brand: "InterfaceLibrary";
  readonly kind = "interface_library";

  /** @internal */
  constructor(
    /** The name that the script gave. */
    readonly name: string,
    /** @internal */
    readonly requirements: Requirements,
  ) {}
}

/** @internal Libraries that need each other. The linker searches them again until it finds nothing more. */
export class LinkGroup extends InterfaceLibrary {}

/** Any kind of library. */
export type Library = StaticLibrary | SharedLibrary | WholeArchive | DualLibrary | InterfaceLibrary;

export function isLibrary(value: unknown): value is Library {
  return [StaticLibrary, SharedLibrary, WholeArchive, DualLibrary, InterfaceLibrary].some((k) => value instanceof k);
}

/** The files that building `library` makes. */
export function libraryFiles(library: Library): (StaticLibrary | SharedLibrary)[] {
  if (library instanceof DualLibrary) return [library.shared, library.static];
  if (library instanceof WholeArchive) return [library.library];
  return library instanceof InterfaceLibrary ? [] : [library];
}
