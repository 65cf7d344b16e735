import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { Project, testBackends } from "../support/project.ts";
import { attempt, needs, succeed } from "../support/tools.ts";

const printing = (declarations, expression) =>
  `#include <stdio.h>\n${declarations}\nint main(void) { printf("%d", ${expression}); }`;
const dynamic = (project, name) => succeed(["readelf", "-d", project.built(name)]).stdout;

testBackends(
  "static libraries forward what they need, in an order that links",
  {
    "build.bfg.ts": `
      const base = static_library("base", "base.c", { link_options: "-lm", packages: package("pthread") });
      const cxx = static_library("cxx", "cxx.cpp");
      const left = static_library("sub/left", "left.c", { libs: [base, cxx] });
      const right = static_library("right", "right.c", { libs: [[base], null, false] });
      executable("app", "app.c", { libs: [base, left, right] });
      const shared = shared_library("deep/er/shared", "shared.c", { libs: [left], version: "2.5.1", soversion: 2 });
      const outer = shared_library("outer", "outer.c", { libs: shared });
      executable("bin/user", "user.c", { libs: outer });
      // A library and a program with one name and one source.
      executable("right", ["right.c", "lone.c"]);`,
    "base.c":
      "#include <math.h>\nint counter = 9; int base(void) { volatile double x = counter; return (int)cbrt(x * 3); }",
    "cxx.cpp": '#include <string>\nextern "C" int cxx(void) { return (int)std::string(40, 0).size(); }',
    "left.c": "int base(void), cxx(void); int left(void) { return base() + cxx(); }",
    "right.c": "int base(void); int right(void) { return base() * 100; }",
    "lone.c": printing("int right(void); int base(void) { return 1; }", "right()"),
    "app.c": printing("int left(void), right(void);", "left() + right()"),
    "shared.c": "int left(void); int shared(void) { return left(); }",
    "outer.c": "int shared(void); int outer(void) { return shared() + 1; }",
    "user.c": printing("int outer(void);", "outer()"),
  },
  (project) => {
    // Without position-independent code by default, an archive that lacks it cannot go into a shared library.
    project.configure([], { CFLAGS: "-fno-pie", CXXFLAGS: "-fno-pie", CC: "cc -no-pie", CXX: "c++ -no-pie" });
    project.build();
    assert.equal(project.run("app"), "343");
    assert.equal(project.run("right"), "100");
    assert.equal(succeed([project.built("bin/user")], { cwd: "/" }).stdout, "44");
    assert.match(dynamic(project, "libouter.so"), /NEEDED.*\[libshared\.so\.2\]/);
    assert.equal(fs.readlinkSync(project.built("deep/er/libshared.so")), "libshared.so.2");
    assert.equal(fs.readlinkSync(project.built("deep/er/libshared.so.2")), "libshared.so.2.5.1");
    project.assertUpToDate();
  },
);

testBackends(
  "sources with like names share a target, and objects can be picked out",
  {
    "build.bfg.ts": `submodule("sub");`,
    "sub/build.bfg.ts": `
      const generated = copy_file("x.c", "gen.txt");
      const lib = static_library("all", ["a/x.c", "b/x.c", "x.c", "x.cpp", "../x.c", "x.c", source_file(generated)]);
      executable("app", "main.c", { libs: lib, intermediate_dir: "objects" });
      const objs = object_files(["a/x.c", "x.c", "x.cpp"], { directory: "picked" });
      const same = objs["x.c"] === objs[1] && objs[relpath("x.cpp")] === objs[2] && objs[source_file("a/x.c")] === objs[0];
      if (!same || objs.length !== 3) throw new Error("indexing");
      executable("one", [object_file("named", "one.txt", { lang: "c", options: "-DN=7" }), objs["x.c"]]);`,
    "sub/a/x.c": "int a = 1;",
    "sub/b/x.c": "int b = 20;",
    "sub/x.c": "int c = 300;",
    "sub/x.cpp": "int d = 4000;",
    "x.c": "int e = 50000;",
    "sub/gen.txt": "int f = 600000;",
    "sub/main.c": printing("extern int a, b, c, d, e, f;", "a + b + c + d + e + f"),
    "sub/one.txt": printing("extern int c;", "c + N"),
  },
  (project) => {
    project.configure();
    project.build();
    assert.equal(project.run("sub/app"), "654321");
    assert.equal(project.run("sub/one"), "307");
    for (const name of ["sub/objects/main.c.o", "sub/all.int/a/x.c.o", "sub/picked/x.o", "sub/named.o"])
      assert.ok(project.has(name), name);
  },
);

const KINDS = {
  "build.bfg.ts": `
    const lib = library("lib", "lib.c");
    executable("app", "app.c", { libs: lib });
    const both = library("both", "lib.c", { kind: "dual" });
    executable("with_static", "app.c", { libs: static_library(both) });
    executable("with_shared", "app.c", { libs: library(both, { kind: "shared" }) });
    executable("all_static", "app.c", { libs: both, link_options: opts.static() });`,
  "lib.c": "int value(void) { return 5; }",
  "app.c": printing("int value(void);", "value()"),
};

testBackends("library() is of the kind that the user or the script asks for", KINDS, (project) => {
  for (const [flags, shared, archive] of [
    [[], true, false],
    [["--enable-static"], true, true],
    [["--enable-shared", "--enable-static", "--disable-shared"], false, true],
  ]) {
    project.configure(flags);
    project.build();
    assert.deepEqual([project.has("liblib.so"), project.has("liblib.a")], [shared, archive]);
    assert.equal(dynamic(project, "app").includes("liblib.so"), shared);
    assert.equal(project.run("app"), "5");
  }
  assert.doesNotMatch(dynamic(project, "with_static"), /libboth/);
  assert.match(dynamic(project, "with_shared"), /libboth/);
  assert.doesNotMatch(dynamic(project, "all_static"), /NEEDED/);
  assert.equal(project.run("all_static"), "5");
  assert.match(project.tryConfigure(["--disable-shared"]).stderr, /both disabled/);
});

testBackends(
  "a whole archive keeps unused objects, and prebuilt files link and install",
  {
    "build.bfg.ts": `
      const all = shared_library("all", { libs: [whole_archive("parts", "part.c"), whole_archive(static_library("vendor/libold.a"))] });
      const libs = [all, shared_library("vendor/libnamed.so"), library("vendor/libbare.so")];
      install(executable("app", ["app.c", object_file("vendor/blob.o")], { libs }));
      test(executable("vendor/check.sh"));`,
    "part.c": "int part = 1;",
    "vendor/old.c": "int old = 20;",
    "vendor/named.c": "int named = 300;",
    "vendor/bare.c": "int bare = 4000;",
    "vendor/blob.c": "int blob = 50000;",
    "vendor/check.sh": "#!/bin/sh\ntouch checked",
    "app.c": printing("extern int part, old, named, bare, blob;", "part + old + named + bare + blob"),
  },
  (project) => {
    const make =
      "cc -fPIC -c *.c && ar cr libold.a old.o && cc -shared -o libbare.so bare.o && cc -shared -Wl,-soname,libnamed.so.3 -o libnamed.so.3 named.o";
    succeed(["sh", "-c", `${make} && ln -s libnamed.so.3 libnamed.so`], { cwd: `${project.srcdir}/vendor` });
    project.configure(["--prefix", `${project.root}/prefix`]);
    project.build(["install"]);
    project.build(["test"]);
    assert.ok(project.has("checked"));
    assert.equal(succeed([project.built("app")], { cwd: "/" }).stdout, "54321");
    for (const folder of [project.srcdir, project.builddir]) fs.rmSync(folder, { recursive: true });
    assert.equal(succeed([`${project.root}/prefix/bin/app`]).stdout, "54321");
  },
);

testBackends(
  "public needs reach direct users, and go further only through public libs",
  {
    "build.bfg.ts": `
      const config = build_step("gen/config.h", { cmd: "sleep 0.2; echo '#define FROM_CONFIG 5000'", capture: true });
      const header_only = interface_library("header_only", { includes: ["only", config], compile_options: opts.define("ONLY", 100), link_options: "-lm" });
      const hidden = static_library("hidden", "hidden.c", { public: { includes: "hidden", compile_options: "-DHIDDEN=1" } });
      const base = shared_library("base", "base.c", { public: { compile_options: "-DBASE=20", libs: header_only } });
      const top = shared_library("top", "top.c", { libs: hidden, public: { libs: base, packages: package("pthread") } });
      executable("app", "app.c", { libs: top });`,
    "only/only.h": '#include <math.h>\n#include "config.h"',
    "hidden/hidden.h": "int hidden(void);",
    "hidden.c": "#include <hidden.h>\nint hidden(void) { return HIDDEN; }",
    "base.c": "#include <only.h>\nint base(void) { return BASE; }",
    "top.c": "#include <hidden.h>\nint top(void) { return hidden() * HIDDEN; }",
    "app.c": printing(
      "#include <only.h>\n#if defined HIDDEN || __has_include(<hidden.h>) || !defined _REENTRANT\n#error\n#endif\nint top(void), base(void); volatile double x = 8;",
      "top() + base() + BASE + ONLY + FROM_CONFIG + (int)cbrt(x)",
    ),
  },
  (project) => {
    project.configure();
    project.build();
    assert.equal(project.run("app"), "5143");
  },
);

for (const [CC, CXX] of [
  ["gcc", "g++"],
  ["clang", "clang++"],
]) {
  testBackends(
    `precompiled headers are used, and rebuilt with what they include, by ${CC}`,
    {
      "build.bfg.ts": `
        global_options(opts.warning("error"), ["c", "c++"]);
        const pch = precompiled_header({ file: "common.hpp", includes: "inc" });
        const lib = shared_library("lib", "lib.cpp", { pch, includes: "inc" });
        executable("app", ["app.cpp", "plain.c"], { pch: "common.hpp", includes: "inc", libs: lib });`,
      "common.hpp": "#pragma once\n#include <value.h>\nstruct Once {};",
      "inc/value.h": "#define VALUE 1",
      "lib.cpp": "int lib() { return VALUE * 10; }",
      "plain.c": "#ifdef VALUE\n#error\n#endif\nint plain;",
      "app.cpp": `#include "common.hpp"\n${printing("int lib();", "VALUE + lib()")}`,
    },
    (project) => {
      project.configure([], { CC, CXX });
      project.build();
      assert.equal(project.run("app"), "11");
      project.write({ "inc/value.h": "#define VALUE 2" });
      project.build();
      assert.equal(project.run("app"), "22");
      project.assertUpToDate();

      const entry = JSON.parse(project.read("compile_commands.json")).find(({ file }) => file.endsWith("lib.cpp"));
      const shown = succeed([...entry.arguments, CC === "gcc" ? "-H" : "-###"], { cwd: project.builddir }).stderr;
      assert.match(shown, CC === "gcc" ? /^! .*common\.hpp\.gch/m : /-include-pch" "common\.hpp\.pch/);
    },
    needs(CXX),
  );
}

test("clangd accepts compile_commands.json", needs("clangd"), (t) => {
  const project = new Project(t, {
    "build.bfg.ts": `executable("app", "my app.cpp", { includes: "inc", compile_options: [opts.std("c++20"), opts.define("TEXT", '"a b"')] });`,
    "inc/found.hpp": "template <class T> concept Any = true;",
    "my app.cpp": "#include <found.hpp>\nstatic_assert(sizeof(TEXT) == 4 && Any<int>);\nint main() {}",
  });
  const check = () =>
    attempt(["clangd", `--compile-commands-dir=${project.builddir}`, `--check=${project.srcdir}/my app.cpp`]);
  project.configure();
  assert.match(check().stderr, /All checks completed, 0 errors/);
  project.configure(["--disable-compdb"]);
  assert.ok(!project.has("compile_commands.json"));
  assert.notEqual(check().status, 0);
});
