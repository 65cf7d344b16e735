// Any name, and any value.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { testBackends } from "../support/project.ts";
import { needs, succeed, writeFiles } from "../support/tools.ts";
import { assertFails, edit, filesBelow, printing, testEveryTool } from "./support.ts";

/** GNU Make 3.81 cannot depend on a name with a colon. */
const COLON = !needs("make").skip && succeed(["make", "--version"]).stdout.includes(" 3.81") ? "" : ":";

const CHARACTERS = [...` '"$#%&;${COLON},()[]=~*?|<>^\`!{}@+-`];

/** Each would make the file `ran` if the shell or Make acted on it. */
const COMMANDS = ["$(shell touch ran)x", "`touch ran`", ";touch ran;", "a!=touch ran;", "'; touch ran; '"];

const NAMES = [
  ...CHARACTERS.flatMap((character) => [`a${character}b`, `${character}a`, `a${character}`]),
  ...COMMANDS,
  "a[1]",
  "a1",
  "a(1)b",
  `c${COLON} b`,
  `a ${COLON}= b`,
  "a  b",
  "${a}",
  "$$",
  "%",
  "*",
  "~",
  "~root",
  "-lm",
  "é日本語🙂",
  "עברית",
  "include",
  "define",
  "export",
  "private",
  ".SILENT",
  ".c.o",
  "phony",
  "default",
];

const makeRefuses = (name) => /[ )]$/.test(name);

testEveryTool("steps read and write files with any name", {}, (project) => {
  const names = NAMES.filter((name) => project.backend === "ninja" || !makeRefuses(name));
  project.write({
    "build.bfg.ts": `
      const { input, output } = build_step;
      const made = ${JSON.stringify(names)}.map((name, i) => {
        const first = i % 2 ? copy_file(name, generic_file(name)) : build_step(name, { cmd: ["cp", input, output], files: [generic_file(name)] });
        return build_step(["two/" + name, "two/" + i], { cmds: [["cp", input, output[0]], ["touch", output[1]]], files: [first] });
      });
      default_targets(made);`,
    ...Object.fromEntries(names.map((name) => [name, name])),
  });
  project.configure();
  project.build(["--", "a*b", "a[1]", "a;b", "a b", "-lm", "~a", "include"]);
  project.build();
  for (const name of names) assert.equal(project.read(`two/${name}`), name);
  project.assertUpToDate();

  edit(project, Object.fromEntries(names.map((name) => [name, `new ${name}`])));
  project.build();
  for (const name of names) assert.equal(project.read(`two/${name}`), `new ${name}`);
  project.assertUpToDate();

  // As patterns, other names match this one.
  edit(project, { a1: "alone" });
  assert.equal(project.build().output.match(/\b(GEN|COPY) /g).length, 2);
  assert.ok(!project.has("ran"));
  project.build(["clean"]);
  assert.deepEqual(
    names.filter((name) => project.has(name) || project.has(`two/${name}`)),
    [],
  );
});

const STEMS = [
  'it\'s "a" & b',
  "$(shell touch ran);touch ran;#",
  `50%${COLON} a=b,c`,
  "(a)[1]*?~|",
  "-o",
  "@a",
  "é日本語🙂",
];

for (const CC of ["gcc", "clang"]) {
  testEveryTool(
    `${CC} compiles sources and headers with any name`,
    {},
    (project) => {
      const headers = (value) =>
        Object.fromEntries(STEMS.map((stem, i) => [`h/${stem}.h`, `#define V${i} ${value}\n`]));
      const includes = STEMS.map((stem) => `#include <${stem}.h>\n`);
      project.write({
        "build.bfg.ts": `
        const libs = ${JSON.stringify(STEMS)}.map((stem, i) =>
          (i % 2 ? static_library : shared_library)(stem.replace(":", ""), [stem + ".c"], { includes: ["h"] }));
        executable("-app $1", ["main.c"], { libs, includes: ["h"] });`,
        "main.c": printing(
          STEMS.map((_, i) => `V${i} + f${i}()`).join(" + "),
          STEMS.map((_, i) => `${includes[i]}int f${i}(void);\n`).join(""),
        ),
        ...Object.fromEntries(STEMS.map((stem, i) => [`${stem}.c`, `${includes[i]}int f${i}(void) { return V${i}; }`])),
        ...headers(1),
      });
      project.configure([], { CC });
      project.build();
      assert.equal(project.run("-app $1"), String(STEMS.length * 2));
      project.assertUpToDate();

      edit(project, headers(2));
      project.build();
      assert.equal(project.run("-app $1"), String(STEMS.length * 4));

      project.remove(`h/${STEMS[1]}.h`);
      edit(project, { "main.c": printing("f1()", "int f1(void);"), [`${STEMS[1]}.c`]: "int f1(void) { return 9; }" });
      project.build();
      assert.equal(project.run("-app $1"), "9");
      project.assertUpToDate();
      assert.ok(!project.has("ran"));
    },
    CC,
  );
}

testEveryTool("a header that no script names may have any name", {}, (project) => {
  project.write({
    "build.bfg.ts": 'executable("app", "src/main.c");',
    "src/main.c": printing("V", `#include "inc/it's;&.h"`),
    "src/inc/it's;&.h": "#define V 1",
  });
  project.configure();
  project.build();
  project.assertUpToDate();
  edit(project, { "src/inc/it's;&.h": "#define V 2" });
  project.build();
  assert.equal(project.run("app"), "2");
});

testEveryTool("the source, build and install folders may have any name", {}, (project) => {
  const odd = `-@ '"$(touch ran)#%&;,[a]=~*é (1)`;
  project.srcdir = path.join(project.root, `s${COLON}${odd}`);
  project.builddir = path.join(project.root, `b${COLON}${odd}`);
  const prefix = path.join(project.root, `p${COLON}${odd}`);
  writeFiles(project.srcdir, {
    "build.bfg.ts": `
      const lib = shared_library("x", find_files("*.c", { exclude: "main.c" }), { pch: "p.h" });
      const app = executable("app", ["main.c"], { libs: [lib] });
      test(app);
      install(app, header_file("x.h"));`,
    "p.h": "#define ZERO 0\n",
    "x.h": "#define X 1\n",
    "x.c": '#include "x.h"\nint x = X + ZERO;',
    "main.c": printing("x", "extern int x;"),
  });
  project.configure(["--prefix", prefix]);
  project.build();
  project.assertUpToDate();

  edit(project, { "x.h": "#define X 2\n" });
  project.build();
  assert.equal(project.run("app"), "2");
  edit(project, { "y.c": "extern int x; __attribute__((constructor)) static void y(void) { x += 10; }" });
  project.build(["test", "install"]);
  assert.equal(project.run("app"), "12");
  project.assertUpToDate();
  assert.equal(project.run(path.join(prefix, "bin/app")), "12");
  assert.deepEqual(filesBelow(prefix), ["bin/app", "include/x.h", "lib/libx.so"]);
  project.build(["uninstall"]);
  assert.ok(!fs.existsSync(prefix));
  assert.ok(!project.has("ran"));
});

const VALUES = [
  "",
  " ",
  "a  b ",
  "a\nb\n",
  "\r\n",
  "\t",
  "a\\",
  "\\n\\\\",
  "\\#",
  "a\\\nb",
  "$a ${b} $$ $(c) $@ $<",
  "é日本語🙂",
  "\x01\x7f",
  ...CHARACTERS,
  ...COMMANDS,
];

testBackends(
  "defines, arguments and variables arrive byte for byte",
  {
    "build.bfg.ts": `
      const values = ${JSON.stringify(VALUES)};
      const oneLine = values.filter((value) => !/[\\r\\n]/.test(value));
      const literal = (text) => '"' + text.replace(/["\\\\]/g, "\\\\$&") + '"';
      const show = executable("show", ["show.c"], { compile_options: [opts.define("TEXT", literal(oneLine.join("/")))] });
      const environment = Object.fromEntries(values.map((value, i) => ["V" + i, value]));
      default_targets(
        build_step("arguments", { cmd: [show, values], capture: true, description: values.join("") }),
        build_step("variables", { cmd: ["sh", "-c", 'printf "%s\\\\0" ' + values.map((_, i) => '"$V' + i + '"').join(" ")], environment, capture: true }),
        build_step("echoed", { cmd: ["echo", "a\\\\tb"], capture: true }),
        build_step("lines", { cmd: "echo one # a comment\\necho 'two\\nthree'", capture: true }),
      );`,
    "show.c": `int printf(const char *, ...);
      int main(int count, char **words) { printf("%s", TEXT); while (*++words) printf("%c%s", 0, *words); return 0; }`,
  },
  (project) => {
    project.configure();
    project.build();
    const define = VALUES.filter((value) => !/[\r\n]/.test(value)).join("/");
    assert.deepEqual(project.read("arguments").split("\0"), [define, ...VALUES]);
    assert.deepEqual(project.read("variables").split("\0"), [...VALUES, ""]);
    assert.equal(project.read("echoed"), "a\\tb\n");
    assert.equal(project.read("lines"), "one\ntwo\nthree\n");
    assert.ok(!project.has("ran"));
    project.assertUpToDate();
  },
);

testBackends("a name that the tool cannot express is refused, with the reason", {}, (project) => {
  const refused = {
    ninja: { "a\nb": "line break", "a\tb": "tab", ".ninja_log": "its own state" },
    make: {
      "a\nb": "line break",
      "a\tb": "tab",
      "a (1)": 'ends in "\\)"',
      "%*": "holds both",
      "a ": "ends in a space",
      GNUmakefile: "in place of",
    },
  };
  for (const [name, reason] of Object.entries(refused[project.backend])) {
    project.write({ "build.bfg.ts": `build_step(${JSON.stringify(name)}, { cmd: "true" });` });
    const result = project.tryConfigure();
    assertFails(result, new RegExp(`cannot name the file .*${reason}[^]*build.bfg.ts:1`));
    assert.ok(result.output.includes(JSON.stringify(name)));
  }

  project.write({ "build.bfg.ts": 'executable("app", find_files("**/*.c"));', "a\nb/c\nd.c": "" });
  assertFails(project.tryConfigure(), /cannot name the file .*line break/);
  project.remove("a\nb/c\nd.c");
  // A folder that is only searched may have any name at all.
  project.write({ "main.c": printing("1"), "a\nb/notes": "" });
  project.configure();
  project.build();
  project.assertUpToDate();
  edit(project, { "a\nb/new.c": "" });
  assertFails(project.tryBuild(), /cannot name the file .*line break/);
  project.remove("a\nb");

  if (process.platform !== "linux") return;
  fs.writeFileSync(Buffer.from(`${project.srcdir}/caf\xe9.c`, "latin1"), "");
  assertFails(project.tryConfigure(), /caf.\.c is not valid UTF-8/);
});

testBackends(
  "a target may share its name with a standard target or a folder",
  { "main.c": printing("1") },
  (project) => {
    const app = (name) => `executable("${name}", ["main.c"])`;
    project.write({
      "build.bfg.ts": `${app("test")}; ${app("install")}; alias("sub", ${app("sub/app")});
      command("docs", { cmd: "mkdir -p docs && echo x >> docs/runs" });`,
    });
    project.configure();
    project.build(["test", "install", "sub", "docs"]);
    project.build(["docs"]);
    assert.deepEqual(
      ["test", "install", "sub/app"].map((name) => project.run(name)),
      ["1", "1", "1"],
    );
    assert.equal(project.read("docs/runs"), "x\nx\n");
    project.assertUpToDate();

    for (const script of [app("all"), `test(${app("test")})`, `install(${app("install")})`]) {
      project.write({ "build.bfg.ts": script });
      assertFails(project.tryConfigure(), /is the name of one of the build's own targets/);
    }
    project.write({ "build.bfg.ts": `${app("sub")}; ${app("sub/app")};` });
    assertFails(project.tryConfigure(), /"sub" cannot be both a file and the folder of "sub\/app/);

    project.builddir = project.root;
    project.write({ "build.bfg.ts": 'build_step("src/main.c", { cmd: "true" });' });
    assertFails(project.tryConfigure(), /would be written over the source folder/);
    assert.equal(succeed(["cat", path.join(project.srcdir, "main.c")]).stdout, printing("1"));
  },
);
