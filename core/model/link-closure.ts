import {
  DualLibrary,
  type InterfaceLibrary,
  type Library,
  LinkGroup,
  type Needs,
  NO_NEEDS,
  type Package,
  type SharedLibrary,
  StaticLibrary,
  WholeArchive,
} from "./binaries.ts";
import type { BuildFile } from "./files.ts";
import type { Option } from "./options.ts";

type Node = StaticLibrary | SharedLibrary | InterfaceLibrary;

/** All that one link takes in. */
export interface LinkClosure {
  /** Each once, before every library that it needs. */
  readonly libraries: readonly (StaticLibrary | SharedLibrary)[];
  /** The archives that are a `whole_archive` on at least one dependency path. */
  readonly whole: ReadonlySet<StaticLibrary | SharedLibrary>;
  /** The run of `libraries`, from its first to its last, that holds the members of every link group. */
  readonly group?: { readonly first: BuildFile; readonly last: BuildFile };
  readonly packages: readonly Package[];
  /** The link's own options, then those that each library forwards. */
  readonly optionLists: readonly (readonly Option[])[];
}

/**
 * Follows what libraries forward, without recursion. `preferStatic` picks the static half of dual libraries. What is in
 * `seen` is left out, and what is found is added to it.
 */
export function linkClosure(needs: Needs, preferStatic: boolean = false, seen: Set<Library> = new Set()): LinkClosure {
  const whole = new Set<StaticLibrary>();
  // Two calls that name one existing archive return two objects, which must count as one library.
  const existing = new Map<string, StaticLibrary>();
  const once = (archive: StaticLibrary): StaticLibrary => {
    if (archive.creator || archive.requirements.forwarded !== NO_NEEDS) return archive;
    const key = `${archive.path.root} ${archive.path.suffix}`;
    return existing.get(key) ?? existing.set(key, archive).get(key)!;
  };
  const nodeOf = (library: Library): Node => {
    if (library.kind === "static_library") return once(library);
    if (library instanceof DualLibrary) return preferStatic ? library.static : library.shared;
    if (!(library instanceof WholeArchive)) return library;
    const archive = once(library.library);
    whole.add(archive);
    return archive;
  };

  // A topological sort: the reverse post-order of a right-to-left walk, which keeps the script's order where it can.
  const finished: Node[] = [];
  const stack: { node?: Node; libs: readonly Library[]; next: number }[] = [
    { libs: needs.libs, next: needs.libs.length },
  ];
  while (stack.length > 0) {
    const top = stack[stack.length - 1];
    if (top.next === 0) {
      stack.pop();
      if (top.node) finished.push(top.node);
      continue;
    }
    const node = nodeOf(top.libs[--top.next]);
    if (seen.has(node)) continue;
    seen.add(node);
    const { libs } = node.requirements.forwarded;
    stack.push({ node, libs, next: libs.length });
  }
  finished.reverse();

  const used = [...needs.packages];
  const optionLists = needs.linkOptions.length > 0 ? [needs.linkOptions] : [];
  const libraries: (StaticLibrary | SharedLibrary)[] = [];
  const grouped = new Set<Node>();
  finished.forEach((node) => {
    const { packages, linkOptions } = node.requirements.forwarded;
    if (packages.length > 0) used.push(...packages);
    if (linkOptions.length > 0) optionLists.push(linkOptions);
    if (node.kind !== "interface_library") libraries.push(node);
    else if (node instanceof LinkGroup) grouped.add(node);
  });
  // A package that several libraries use goes after the last of them.
  const packages = used.length > 1 ? [...new Set(used.reverse())].reverse() : used;

  // A Set's iterator reaches what is added on the way.
  for (const node of grouped) for (const member of node.requirements.forwarded.libs) grouped.add(nodeOf(member));
  const members = grouped.size > 0 ? libraries.filter((library) => grouped.has(library)) : [];
  const group = members.length > 1 ? { first: members[0], last: members.at(-1)! } : undefined;
  return { libraries, whole, group, packages, optionLists };
}
