// A small project that changes at random, and knows what its program must print.

export function seeded(seed) {
  let state = Math.imul(seed, 0x9e3779b1) || 1;
  const next = (count) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % count;
  };
  return { next, pick: (items) => items[next(items.length)] };
}

const KINDS = ["static_library", "shared_library", "whole_archive"];
/** Few enough that a name comes back, and that two folders hold the same one. */
const STEMS = ["a", "b", "c", "in/a", "in/b", "d e"];

export class RandomProject {
  constructor(seed) {
    this.random = seeded(seed);
    this.counter = 0;
    this.headers = new Map([["h0.h", 1]]);
    this.libraries = [];
    this.global = { define: 1, optimize: false };
    this.generator = { factor: 1, argument: 1, capture: false };
    this.imported = { name: "numbers0", value: 1 };
    this.linked = "one.txt";
    for (let count = 1 + this.random.next(2); count > 0; count--) this.addLibrary();
  }

  fresh() {
    return ++this.counter;
  }

  addLibrary() {
    const id = this.fresh();
    const library = { id, kind: this.random.pick(KINDS), flag: 1, versioned: false, sources: new Map() };
    library.needs = this.libraries.filter(() => this.random.next(2));
    this.libraries.push(library);
    this.addSource(library);
  }

  freeStem({ sources }) {
    return this.random.pick(STEMS.filter((stem) => !sources.has(stem)));
  }

  addSource(library) {
    const source = { id: this.fresh(), value: this.fresh(), header: this.random.pick([...this.headers.keys()]) };
    library.sources.set(this.freeStem(library), source);
  }

  sources() {
    return this.libraries.flatMap(({ sources }) => [...sources.values()]);
  }

  /** Makes one edit, and returns its description. A rename is `[from, to]` in `renamed`. */
  edit() {
    const { random, headers, libraries } = this;
    const library = random.pick(libraries);
    const stem = random.pick([...library.sources.keys()]);
    const header = random.pick([...headers.keys()]);
    const moveHeader = (to) => {
      for (const source of this.sources()) if (source.header === header) source.header = to;
      headers.delete(header);
    };
    this.renamed = undefined;
    const edits = {
      "change a source": () => (library.sources.get(stem).value = this.fresh()),
      "add a source": library.sources.size < 3 && (() => this.addSource(library)),
      "delete a source": library.sources.size > 1 && (() => library.sources.delete(stem)),
      "rename a source": () => {
        const to = this.freeStem(library);
        library.sources.set(to, library.sources.get(stem)).delete(stem);
        this.renamed = [`l${library.id}/${stem}.c`, `l${library.id}/${to}.c`];
      },
      "change a header": () => headers.set(header, this.fresh()),
      "add a header":
        headers.size < 3 && (() => headers.set((library.sources.get(stem).header = `h${this.fresh()}.h`), 1)),
      "delete a header": headers.size > 1 && (() => moveHeader([...headers.keys()].find((name) => name !== header))),
      "rename a header": () => {
        const to = `h${this.fresh()}${random.pick(["", " x", "=x"])}.h`;
        headers.set(to, headers.get(header));
        moveHeader(to);
        this.renamed = [`include/${header}`, `include/${to}`];
      },
      "change a flag": () => (library.flag = 1 + (library.flag % 3)),
      "change a global define": () => (this.global.define = 1 + (this.global.define % 3)),
      "change a global option": () => (this.global.optimize = !this.global.optimize),
      "change a library's kind": () => (library.kind = random.pick(KINDS.filter((kind) => kind !== library.kind))),
      "change a library's version":
        library.kind === "shared_library" && (() => (library.versioned = !library.versioned)),
      "add a submodule": libraries.length < 3 && (() => this.addLibrary()),
      "delete a submodule":
        libraries.length > 1 &&
        (() => {
          this.libraries = libraries.filter((each) => each !== library);
          for (const each of libraries) each.needs = each.needs.filter((need) => need !== library);
        }),
      "change the generator": () => (this.generator.factor = this.fresh()),
      "change the generator's argument": () => (this.generator.argument = 1 + (this.generator.argument % 3)),
      "change how the generator writes": () => (this.generator.capture = !this.generator.capture),
      "point a link at an older file": () => (this.linked = this.linked === "one.txt" ? "two.txt" : "one.txt"),
      "change an import": () => (this.imported.value = this.fresh()),
      "rename an import": () => {
        const to = `numbers${this.fresh()}`;
        this.renamed = [`${this.imported.name}.ts`, `${to}.ts`];
        this.imported.name = to;
      },
    };
    const name = random.pick(Object.keys(edits).filter((each) => edits[each]));
    edits[name]();
    return name;
  }

  expectedOutput() {
    let sum =
      this.generator.factor * this.generator.argument + this.imported.value + (this.linked === "one.txt" ? 1 : 2);
    for (const { sources, flag } of this.libraries) {
      for (const { value, header } of sources.values())
        sum += value * flag + this.headers.get(header) * this.global.define;
    }
    return String(sum);
  }

  files() {
    const { generator, libraries } = this;
    const list = (some) => `[${some.map(({ id }) => `libs[${id}]`)}]`;
    const calls = this.sources().map(({ id }) => `f${id}()`);
    const files = {
      "build.bfg.ts": `import { value } from "./${this.imported.name}";
        global_options([opts.define("GLOBAL", "${this.global.define}"), opts.optimize("${this.global.optimize ? "size" : "disable"}")], "c");
        const libs = (globalThis.libs = {});
        ${libraries.map(({ id }) => `libs[${id}] = submodule("l${id}").lib;`).join("\n")}
        const linked = copy_file("linked.txt", "${this.linked}", { mode: "symlink" });
        const run = ["sh", generic_file("generate.sh"), ${generator.argument}, linked];
        const made = build_step("made.h", ${generator.capture ? "{ cmd: run, capture: true }" : "{ cmd: [run, build_step.output] }"});
        executable("app", ["main.c"], { includes: [made], libs: ${list(libraries)}, compile_options: ["-DIMPORTED=" + value] });`,
      [`${this.imported.name}.ts`]: `export const value: number = ${this.imported.value};`,
      "generate.sh": `[ -z "$3" ] || exec > "$3"; read n < "$2"; echo "#define MADE ($1 * ${generator.factor} + $n)"`,
      "one.txt": "1\n",
      "two.txt": "2\n",
      "main.c": `#include "made.h"\nint printf(const char *, ...), ${calls};
        int main(void) { printf("%d", MADE + IMPORTED + ${calls.join(" + ")}); return 0; }`,
    };
    for (const [name, value] of this.headers) files[`include/${name}`] = `#define HEADER ${value}\n`;
    for (const { id, kind, flag, versioned, needs, sources } of libraries) {
      const version = versioned && kind === "shared_library" ? ', version: "1.2.3", soversion: "1"' : "";
      files[`l${id}/build.bfg.ts`] = `export const lib = ${kind}("l${id}", find_files("**/*.c"),
        { includes: ["../include"], compile_options: ["-DFLAG=${flag}"], libs: ${list(needs)}${version} });`;
      for (const [stem, source] of sources) {
        files[`l${id}/${stem}.c`] =
          `#include "${source.header}"\nint f${source.id}(void) { return ${source.value} * FLAG + HEADER * GLOBAL; }\n`;
      }
    }
    return files;
  }
}
