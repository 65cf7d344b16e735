import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { Project, testBackends } from "../support/project.ts";
import { attempt, needs, succeed } from "../support/tools.ts";

const MAIN = "int main(void) { return 0; }";
const requiring = (condition) => `#if !(${condition})\n#error ${condition}\n#endif\n${MAIN}`;
const OVERFLOW = "#include <stdlib.h>\nint main(void) { volatile char *p = malloc(1); return p[1] * 0; }";

testBackends(
  "each semantic option has its effect",
  {
    "build.bfg.ts": `
      const program = (name, compile_options, more) => executable(name, name + ".c", { compile_options, ...more });
      default_targets(
        program("std", opts.std("c99")),
        program("size", opts.optimize("size")),
        program("speed", opts.optimize("speed")),
        program("plain", [opts.optimize("speed"), opts.optimize("disable")]),
        program("lto", opts.optimize("linktime")),
        program("debug", opts.debug()),
        program("pic", [opts.pic(), opts.pthread(), opts.define("BARE"), opts.define("F(x)", "(x + 1)"), opts.include_dir("inc")]),
        program("quiet", [opts.warning("all", "error", "disable")]),
        program("system", opts.warning("all", "error"), { includes: header_directory("noisy", { system: true }) }),
        program("entry", [], { entry_point: "begin", link_options: [opts.gui(true)] }),
        program("entry2", [], { link_options: opts.entry_point("begin") }),
        program("named", [], { link_options: [opts.lib_dir("libs"), opts.lib("ext"), opts.rpath_dir("libs")] }),
        program("script", [], { link_options: safe_str\`-Wl,\${generic_file("symbols.ld")}\` }),
        executable("overflow", { libs: static_library("checked", "overflow.c", { compile_options: opts.sanitize() }) }),
        executable("as_cxx", "as_cxx.c", { lang: "c++" }),
      );
      program("wall", opts.warning("all", "error"));
      program("wextra", opts.warning("extra", "error"));
      program("unsystem", opts.warning("all", "error"), { includes: "noisy" });
      global_options("-DGLOBAL=3 -DOTHER", "c");
      global_options("-DWRONG", "c++");
      global_link_options("-Wl,--defsym=from_global=7");`,
    "std.c": requiring("__STDC_VERSION__ == 199901L && GLOBAL == 3 && OTHER && !defined WRONG"),
    "size.c": requiring("__OPTIMIZE_SIZE__"),
    "speed.c": requiring("__OPTIMIZE__ && !defined __OPTIMIZE_SIZE__"),
    "plain.c": requiring("!defined __OPTIMIZE__"),
    "lto.c": MAIN,
    "debug.c": MAIN,
    "pic.c": `#include <found.h>\n${requiring("__PIC__ && !defined __PIE__ && _REENTRANT && BARE && F(1) == 2")}`,
    "inc/found.h": "",
    "quiet.c": "int main(void) { int unused; }",
    "wall.c": "int main(void) { int unused; }",
    "wextra.c": "int main(void) { unsigned u = 0; return u < 0; }",
    "noisy/noisy.h": "static inline void f(void) { int unused; }",
    "system.c": `#include <noisy.h>\n${MAIN}`,
    "unsystem.c": `#include <noisy.h>\n${MAIN}`,
    "entry.c": `#include <unistd.h>\nvoid begin(void) { _exit(9); }\n${MAIN}`,
    "entry2.c": '#include "entry.c"',
    "libs/ext.c": "int ext = 11;",
    "named.c": "extern int ext; int main(void) { return ext; }",
    "symbols.ld": "from_script = 1;",
    "script.c": MAIN,
    "overflow.c": OVERFLOW,
    "as_cxx.c": "int main() { delete new int; }",
  },
  (project) => {
    succeed(["cc", "-shared", "-fPIC", "-o", "libext.so", "ext.c"], { cwd: `${project.srcdir}/libs` });
    project.configure([], { CC: "gcc" });
    project.build();
    const status = (name) => attempt([project.built(name)]).status;
    const symbols = (name) => succeed(["nm", project.built(name)]).stdout;
    assert.deepEqual(["entry", "entry2", "named", "lto", "as_cxx"].map(status), [9, 9, 11, 0, 0]);
    assert.match(project.read("lto.int/lto.c.o"), /\.gnu\.lto_/);
    assert.deepEqual(
      ["debug", "plain"].map((name) => project.read(name).includes(".debug_info")),
      [true, false],
    );
    assert.match(attempt([project.built("overflow")]).stderr, /heap-buffer-overflow/);
    assert.match(symbols("std"), /07 A from_global/);
    for (const name of ["wall", "wextra", "unsystem"]) assert.match(project.tryBuild([name]).output, /-Werror=/, name);

    project.write({ "symbols.ld": "from_script = 2;" });
    project.build();
    assert.match(symbols("script"), /02 A from_script/);
  },
  needs("gcc"),
);

testBackends(
  "the archiver gets its options",
  {
    "build.bfg.ts": `
      static_library("thin", "a.c", { static_link_options: "--thin" });
      static_library("fat", "a.c");
      if (env.getvar("ALL_THIN")) global_link_options("--thin", "native", "static");
      project({ intermediate_dirs: !env.getvar("FLAT") });
      executable("app", "b.c");`,
    "a.c": "int a;",
    "b.c": MAIN,
  },
  (project) => {
    const marks = () => ["libthin.a", "libfat.a"].map((name) => project.read(name).slice(0, 7));
    project.configure();
    project.build();
    assert.deepEqual(marks(), ["!<thin>", "!<arch>"]);
    project.configure([], { ALL_THIN: "1", FLAT: "1" });
    project.build();
    assert.deepEqual(marks(), ["!<thin>", "!<thin>"]);
    assert.deepEqual([project.has("b.c.o"), project.has("app.int")], [true, false]);
  },
);

testBackends(
  "build types, sanitizers and coverage",
  {
    "build.bfg.ts": `
      executable("facts", "facts.c", { compile_options: opts.define("TYPE", JSON.stringify(String(env.build_type))) });
      executable("bad", { libs: whole_archive("bad", "bad.c") });`,
    "facts.c": `#include <stdio.h>
      int main(void) {
        printf(TYPE);
      #ifdef NDEBUG
        printf(" ndebug");
      #endif
      #ifdef __OPTIMIZE_SIZE__
        printf(" small");
      #elif defined __OPTIMIZE__
        printf(" fast");
      #endif
      #ifdef __SANITIZE_THREAD__
        printf(" thread");
      #endif
      }`,
    "bad.c":
      "#include <stdlib.h>\nint main(int n, char **v) { volatile int big = 2147483647; big += n; return ((volatile char *)malloc(1))[n]; }",
  },
  (project) => {
    project.env = { CC: "gcc" };
    for (const [type, facts, debug] of [
      [null, "null", false],
      ["debug", "debug", true],
      ["release", "release ndebug fast", false],
      ["relwithdebinfo", "relwithdebinfo ndebug fast", true],
      ["minsizerel", "minsizerel ndebug small", false],
    ]) {
      project.configure(type ? ["--build-type", type] : []);
      project.build(["facts"]);
      assert.deepEqual([project.run("facts"), project.read("facts").includes(".debug_info")], [facts, debug]);
    }

    project.configure(["--sanitize", "address,undefined"]);
    project.build(["bad"]);
    assert.match(attempt([project.built("bad")]).stderr, /signed integer overflow[^]*heap-buffer-overflow/);
    project.configure(["--sanitize", "thread"]);
    project.build(["facts"]);
    assert.match(project.read("facts"), /libtsan[^]* thread/);

    project.configure(["--coverage"]);
    project.build(["facts"]);
    project.run("facts");
    assert.match(
      succeed(["gcov", "-n", "facts.int/facts.c.o"], { cwd: project.builddir }).stdout,
      /Lines executed:100/,
    );
    for (const flags of [
      ["--sanitize", "adress"],
      ["--sanitize", "address,thread"],
      ["--build-type", "fast"],
    ]) {
      assert.equal(project.tryConfigure(flags).status, 2);
    }
  },
  needs("gcc", "gcov"),
);

test("compilers are probed only for languages in use, and stay fixed", needs("gcc", "clang"), (t) => {
  const project = new Project(t, {
    "build.bfg.ts": 'executable("app", "app.c");',
    "app.c": "#ifdef __clang__\nint main(void) { return EXTRA + 1; }\n#else\nint main(void) { return 0; }\n#endif",
  });
  const cxx = `${project.root}/cxx`;
  fs.writeFileSync(cxx, `#!/bin/sh\ntouch ${project.root}/probed`, { mode: 0o755 });
  project.configure([], { CC: "clang -DEXTRA=4", CXX: cxx });
  project.write({ "build.bfg.ts": 'executable("renamed", "app.c");' });
  project.build([], { CC: "gcc" });
  assert.equal(attempt([project.built("renamed")]).status, 5);
  assert.ok(!fs.existsSync(`${project.root}/probed`));
});
