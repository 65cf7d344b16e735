// Works out what `install` copies where, the libraries that come along included.
import path from "node:path";
import { type Binary, Executable, type Library, SharedLibrary, StaticLibrary } from "../core/binaries.ts";
import { BuildError } from "../core/errors.ts";
import { type BuildFile, isFolder } from "../core/files.ts";
import { installPlace } from "../core/install-places.ts";
import type { InstallEntry, InstallPlan } from "../core/install-plan.ts";
import { linkClosure } from "../core/link-closure.ts";
import { type Path, rootPath } from "../core/path.ts";
import type { Site } from "../core/site.ts";
import { linkStepOf } from "./link-plan.ts";
import type { Lowering } from "./lowering.ts";
import { prebuiltSoname } from "./prebuilt.ts";

interface Placement {
  readonly destinations: Path[];
  /** False for a library that is there only to be loaded, and so needs no name to link by. */
  linkable: boolean;
  readonly site: Site;
}

export class Installs {
  private readonly placements = new Map<BuildFile, Placement>();
  /** By absolute destination: a file that a link makes to be installed in place of its binary, as for a jar. */
  readonly standIns = new Map<string, string>();

  constructor(private readonly lowering: Lowering) {}

  /** Adds `file`; at its usual place, unless it has one already, when there is no `destination`. */
  add(file: BuildFile, site: Site, destination?: Path, linkable: boolean = true): void {
    const known = this.placements.get(file);
    if (!known) this.placements.set(file, { destinations: [destination ?? installPlace(file)], linkable, site });
    else if (destination) known.destinations.push(destination);
    if (known && linkable) known.linkable = true;
  }

  /** Adds what the installed binaries need. Call it after the last `add`, and before any question. */
  addDependencies(): void {
    const reached = new Set<Library>();
    // An array's iterator reaches what is added on the way.
    const pending = [...this.placements.keys()];
    for (const file of pending) {
      const { site, linkable } = this.placements.get(file)!;
      const bring = (library: BuildFile, toLink: boolean): void => {
        if (library.path.root === "absolute") return;
        if (!this.placements.has(library)) pending.push(library);
        this.add(library, site, undefined, toLink);
      };
      const step = linkStepOf(file);
      const loaded = !step || step.mode === "static_library" ? [] : this.lowering.links.directlyLoaded(step);
      for (const library of loaded) bring(library, false);
      // Whoever links an installed library links what it forwards.
      if (!linkable || !(file instanceof StaticLibrary || file instanceof SharedLibrary)) continue;
      for (const library of linkClosure(file.requirements.forwarded, false, reached).libraries) bring(library, true);
    }
  }

  destinationsOf(file: BuildFile): readonly Path[] {
    return this.placements.get(file)?.destinations ?? [];
  }

  /** All that must be built before installing. */
  files(): BuildFile[] {
    return [...this.placements.keys()];
  }

  plan(): InstallPlan {
    const entries = new Map<string, InstallEntry>();
    for (const [file, { destinations, linkable, site }] of this.placements) {
      for (const entry of destinations.flatMap((destination) => this.entriesFor(file, destination, linkable))) {
        const key = entry.kind === "folder" ? `${entry.to}\0${entry.from}` : entry.to;
        const other = entries.get(key);
        if (other && JSON.stringify(other) !== JSON.stringify(entry)) {
          throw new BuildError(`two files would be installed as ${entry.to}; give one of them a "directory"`, {
            at: site,
          });
        }
        entries.set(key, entry);
      }
    }
    const { tools, env } = this.lowering;
    const chosen = (name: string): readonly string[] | undefined =>
      env.variables[name.toUpperCase()] ? tools.tool(name).use() : undefined;
    const needsNameTool = [...entries.values()].some(
      (entry) => entry.kind === "file" && entry.rpath?.format === "mach-o",
    );
    return {
      entries: [...entries.values()],
      tools: {
        install: chosen("install"),
        makeFolder: chosen("mkdir_p"),
        patchelf: chosen("patchelf"),
        installNameTool: needsNameTool ? tools.tool("install_name_tool").use() : undefined,
      },
    };
  }

  private entriesFor(file: BuildFile, destination: Path, linkable: boolean): InstallEntry[] {
    const { lowering } = this;
    const to = lowering.env.layout.absolute(destination);
    if (isFolder(file)) {
      if (!file.files) return [{ kind: "folder", from: lowering.path(file.path), to }];
      const inside = file.files.filter((each) => !isFolder(each));
      return inside.map((each) => ({
        kind: "file",
        from: lowering.path(each.path),
        to: path.join(to, each.path.relpath(file.path)),
        program: false,
      }));
    }
    if (file instanceof SharedLibrary) return this.sharedEntries(file, destination, linkable);
    return [
      file instanceof Executable
        ? this.binaryEntry(file, file.path, destination)
        : { kind: "file", from: lowering.path(file.path), to, program: false },
    ];
  }

  private binaryEntry(binary: Binary, from: Path, destination: Path): InstallEntry {
    const { lowering } = this;
    const step = linkStepOf(binary);
    const rpath = step && lowering.rpaths.change(step, destination);
    return {
      kind: "file",
      from: this.standIns.get(lowering.env.layout.absolute(destination)) ?? lowering.path(from),
      to: lowering.env.layout.absolute(destination),
      program: true,
      rpath,
    };
  }

  private sharedEntries(library: SharedLibrary, destination: Path, linkable: boolean): InstallEntry[] {
    const { lowering } = this;
    const { layout } = lowering.env;
    const { importLibrary } = library.names;
    const loadedAs = prebuiltSoname(library, layout);
    const [real, soname] = [library.names.real, library.names.soname].map((each) => loadedAs ?? each.basename());
    const beside = (name: string): Path => destination.parent().append(name);
    const entries = [this.binaryEntry(library, library.names.real, beside(real))];
    if (soname !== real) entries.push({ kind: "symlink", target: real, to: layout.absolute(beside(soname)) });
    if (linkable && destination.basename() !== soname)
      entries.push({ kind: "symlink", target: soname, to: layout.absolute(destination) });
    if (linkable && importLibrary) {
      const folder =
        destination.root === "bindir" ? rootPath("libdir").append(destination.parent().suffix) : destination.parent();
      entries.push({
        kind: "file",
        from: importLibrary.suffix,
        to: layout.absolute(folder.append(importLibrary.basename())),
        program: false,
      });
    }
    return entries;
  }
}
