// The text of docs/builtins.md.
const fs = require("node:fs");
const path = require("node:path");
const ts = require("typescript");
const { publicSymbols } = require("../types/generate.js");
const { commentOf, Wording } = require("./wording.js");

/** Each section, with the files whose builtins it holds and the names that it takes from other files. */
const SECTIONS = {
  "The project": [
    "project",
    "submodule()",
    "argument()",
    "argv()",
    "exit()",
    "bfg9000_required_version()",
    "bfg9000_version()",
  ],
  "Programs and libraries": ["link", "compile", "generate"],
  "Compiler and linker options": ["opts"],
  "Files and folders": ["find", "FindResult()", "files", "copy"],
  "Commands and targets": ["commands", "grouping"],
  Packages: ["packages"],
  "Checks and configured files": ["checks", "configure-file"],
  Tests: ["tests", "test-rows", "match"],
  Installing: ["install", "pkg-config", "cmake-package"],
  "Paths and strings": ["paths"],
  "The environment": ["env", "logging", "index"],
  Errors: ["errors"],
  "Toolchain scripts": ["toolchain"],
};

/** Calls whose declarations say much for the checker and little for a reader. */
const PLAIN_FORMS = {
  argument: ["argument(...names: string[], options?)"],
  checks: ["checks(table: Record<string, spec>): Record<string, CheckAnswer>"],
  copy_files: ["copy_files(files: Many<Copyable>, options?): FileList<CopyOf>"],
  default_targets: ["default_targets(...targets: Many<Dependency>[])"],
  install: ["install(...files: Many<Installable>[], options?): Installed"],
};

const SCRIPT_NAMES = { build: "`build.bfg.ts`", options: "`options.bfg.ts`", toolchain: "toolchain scripts" };

const code = (text) => (text.includes("`") ? `\`\` ${text} \`\`` : `\`${text}\``);
const block = (lines) => (lines.length > 0 ? ["```ts", ...lines, "```"].join("\n") : "");
const link = (name) => `[${code(name)}](#${name.toLowerCase()})`;
const joined = (items) => new Intl.ListFormat("en-GB").format(items);

function table(head, rows) {
  const line = (cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|").replaceAll("\n", " ")).join(" | ")} |`;
  return rows.length > 0 ? [head, head.map(() => "---"), ...rows].map(line).join("\n") : "";
}

const isSignature = (node) => ts.isFunctionLike(node) && !ts.isGetAccessor(node);

class Page {
  /** The options that each builtin was shown to take, so that a later one can refer to them. */
  shown = new Map();
  /** What has no doc comment. */
  undocumented = [];

  constructor() {
    Object.assign(this, publicSymbols());
    this.checker = this.bundle.checker;
    this.wording = new Wording(this.bundle);
  }

  comment(name, nodes) {
    const comment = commentOf(nodes);
    if (comment.text === "") this.undocumented.push(name);
    return comment;
  }

  /** The earlier builtin that has the most of `entries` among its options, if it has little else. */
  likest(entries, options) {
    const candidates = [...this.shown].map(([other, theirs]) => ({
      other,
      shared: entries.filter(([key, node]) => theirs.get(key) === node),
      lacks: [...theirs.keys()].filter((key) => !options.has(key)),
    }));
    const fitting = candidates.filter(({ shared, lacks }) => shared.length >= 4 && shared.length >= 2 * lacks.length);
    return fitting.sort((a, b) => b.shared.length - b.lacks.length - (a.shared.length - a.lacks.length))[0];
  }

  optionsTable(name, options) {
    // The interface with the most options holds the ones that matter most.
    let entries = [...options].sort(
      ([, a], [, b]) => b.parent.members.length - a.parent.members.length || a.pos - b.pos,
    );
    const bases = [];
    for (let base; (base = this.likest(entries, options));) {
      const less = base.lacks.length > 0 ? ` except ${joined(base.lacks.map(code))}` : "";
      bases.push(`of ${base.other.includes(".") ? code(base.other) : link(base.other)}${less}`);
      entries = entries.filter((entry) => !base.shared.includes(entry));
    }
    this.shown.set(name, options);
    const rows = entries.map(([key, node]) => [
      code(key),
      code(this.wording.type(node.type)),
      this.comment(`${name}: ${key}`, [node]).text,
    ]);
    const lead =
      bases.length > 0
        ? `${code(name)} takes the options ${bases.join(", those ")}${rows.length > 0 ? ", and these:" : "."}`
        : "";
    return [
      lead || (name.includes(".") && rows.length > 0 ? `${code(name)} takes these options:` : ""),
      table(["Option", "Type", "Meaning"], rows),
    ];
  }

  /** A table of `properties`, then the options of those that have some. */
  members(owner, properties, prefix) {
    const after = [];
    const rows = properties.flatMap((member) => {
      const symbol = this.bundle.resolve(member);
      const nodes = (symbol.declarations ?? []).filter((node) => !node.getSourceFile().isDeclarationFile);
      const isPrivate = nodes.some((node) => ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private);
      if (nodes.length === 0 || isPrivate || /^(toString|toJSON|kind|prototype)$/.test(member.name)) return [];
      const name = prefix + member.name;
      const called = this.checker
        .getTypeOfSymbol(symbol)
        .getCallSignatures()
        .map((each) => each.declaration);
      const signatures = !isSignature(nodes[0]) && nodes[0].type && ts.isTypeReferenceNode(nodes[0].type) ? [] : called;
      const { text } = this.comment(`${owner}.${member.name}`, [...nodes, ...signatures]);
      if (signatures.length === 0) {
        const given = nodes[0].type && this.wording.type(nodes[0].type);
        return [[code(!given || /^"[^"]*"$|^Readonly<{/.test(given) ? name : `${name}: ${given}`), text]];
      }
      const { lines, options } = this.wording.calls(name, signatures);
      if (options.size > 1) after.push(...this.optionsTable(name, options));
      return [[lines.map((line) => code(line.replace(/: (SemanticOption|Matcher)$/, ""))).join("<br>"), text]];
    });
    return [table(["Member", "Meaning"], rows), ...after];
  }

  where(name, section) {
    const kinds = Object.keys(this.byKind).filter((kind) => this.byKind[kind].has(name));
    if (kinds.length === 3) return "_In every kind of script._";
    if (kinds.length === 0 || kinds.join() === (section === "Toolchain scripts" ? "toolchain" : "build")) return "";
    return `_In ${joined(kinds.map((kind) => SCRIPT_NAMES[kind]))}._`;
  }

  builtin(name, symbol, section) {
    const { text, examples } = this.comment(name, symbol.declarations);
    const type =
      symbol.flags & ts.SymbolFlags.Class
        ? this.checker.getDeclaredTypeOfSymbol(symbol)
        : this.checker.getTypeOfSymbol(symbol);
    const signatures =
      name === "bfg"
        ? []
        : type
            .getCallSignatures()
            .map((each) => each.declaration)
            .filter(isSignature);
    const { lines, options } = this.wording.calls(name, signatures, PLAIN_FORMS[name]);
    const declared = symbol.valueDeclaration?.type;
    const isValue = signatures.length === 0 && declared && !declared.getText().startsWith("Readonly<");
    if (isValue) lines.push(`${name}: ${this.wording.type(declared)}`);
    const members =
      isValue || name === "bfg"
        ? []
        : this.members(name, type.getProperties(), symbol.flags & ts.SymbolFlags.Class ? "" : `${name}.`);
    const forms = lines.length > 0 ? ["```", ...lines, "```"].join("\n") : "";
    return [
      `### ${name}`,
      forms,
      `${text} ${this.where(name, section)}`,
      block(examples),
      ...this.optionsTable(name, options),
      ...members,
    ];
  }

  /** The builtins of each section, in the order of their files. */
  sections() {
    const keys = Object.values(SECTIONS).flat();
    const entries = [...this.builtins, ["bfg", this.bfg]].map(([name, symbol]) => {
      const [node] = symbol.declarations;
      const key = keys.includes(`${name}()`) ? `${name}()` : path.basename(node.getSourceFile().fileName, ".ts");
      return { name, symbol, key, position: node.pos };
    });
    entries.sort((a, b) => keys.indexOf(a.key) - keys.indexOf(b.key) || a.position - b.position);
    const sections = Object.entries(SECTIONS).map(([title, own]) => [
      title,
      entries.filter(({ key }) => own.includes(key)),
    ]);
    return [...sections, ["Other builtins", entries.filter(({ key }) => !keys.includes(key))]].filter(
      ([, own]) => own.length > 0,
    );
  }

  /** Every type that the page names. Explaining one may name more. */
  types() {
    const [aliases, objects] = [[], []];
    for (const symbol of this.wording.named) {
      const node = symbol.declarations.find(
        (each) => ts.isTypeAliasDeclaration(each) || ts.isClassLike(each) || ts.isInterfaceDeclaration(each),
      );
      if (!node || (this.builtins.has(symbol.name) && symbol.name !== "Path")) continue;
      const type = this.checker.getDeclaredTypeOfSymbol(symbol);
      if (!ts.isTypeAliasDeclaration(node)) {
        const { text, examples } = this.comment(symbol.name, [node]);
        const base = node.heritageClauses?.[0].types[0].expression;
        const parent = ts.isClassLike(node) && base && this.bundle.symbolAt(base);
        const own = this.checker.getPropertiesOfType(type).filter((each) => !parent || each.parent === symbol);
        const extended = parent ? `It is a ${code(this.wording.name(parent))}.` : "";
        const kind = this.checker.getPropertyOfType(type, "kind");
        const literal = kind && this.checker.getTypeOfSymbol(kind);
        objects.push({
          name: symbol.name,
          text: `${text} ${extended}`.trim(),
          examples,
          kind: literal?.value,
          members: this.members(symbol.name, own, ""),
        });
      } else if (!(type.isClassOrInterface() && this.wording.named.add(type.symbol))) {
        const isWords =
          !ts.isUnionTypeNode(node.type) && type.isUnion() && type.types.every((each) => each.isStringLiteral());
        const opaque = ts.isConditionalTypeNode(node.type) || ts.isIntersectionTypeNode(node.type);
        const definition = isWords
          ? type.types.map(({ value }) => `"${value}"`).join(" | ")
          : opaque
            ? ""
            : this.wording.type(node.type, true);
        const parameters =
          node.typeParameters && !ts.isConditionalTypeNode(node.type)
            ? `<${node.typeParameters.map((each) => each.name.text).join(", ")}>`
            : "";
        const { text } = definition ? commentOf([node]) : this.comment(symbol.name, [node]);
        aliases.push([code(symbol.name + parameters), definition && code(definition), text]);
      }
    }
    const byName = (a, b) => (a.name ?? a[0]).localeCompare(b.name ?? b[0], "en");
    const [files, others] = [true, false].map((has) =>
      objects.filter(({ kind }) => (kind !== undefined) === has).sort(byName),
    );
    const describe = ({ name, text, examples, members }) => [`### ${name} objects`, text, block(examples), ...members];
    const hasMembers = ({ members }) => members[0] !== "";
    return [
      "## Types",
      '`Argv` is global, and the others can be imported: `import type { Library } from "bfg9000-ts"`.',
      table(["Type", "Definition", "Meaning"], aliases.sort(byName)),
      "### Kinds of object",
      "A file, library or package tells what it is by its `kind`.",
      table(
        ["Type", "`kind`", "Meaning"],
        files.map(({ name, kind, text }) => [code(name), code(`"${kind}"`), text]),
      ),
      ...[...others, ...files.filter(hasMembers)].sort(byName).flatMap(describe),
    ];
  }

  text() {
    const sections = this.sections();
    const parts = [
      fs.readFileSync(path.join(__dirname, "introduction.md"), "utf8"),
      table(
        ["Section", "Builtins"],
        sections.map(([title, own]) => [title, own.map(({ name }) => link(name)).join(", ")]),
      ),
      ...sections.flatMap(([title, own]) => [
        `## ${title}`,
        ...own.flatMap(({ name, symbol }) => this.builtin(name, symbol, title)),
      ]),
      ...this.types(),
    ];
    return parts
      .map((part) => part.trim())
      .filter(Boolean)
      .join("\n\n");
  }
}

/** The formatted page, and the names in it that lack a doc comment. */
async function referencePage() {
  const page = new Page();
  const options = { parser: "markdown", printWidth: 120 };
  return { text: await require("prettier").format(page.text(), options), undocumented: page.undocumented };
}

module.exports = { referencePage };
