import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { unzipSync } from "fflate";
import { Project, testBackends } from "../support/project.ts";
import { needs, succeed } from "../support/tools.ts";

/** Makes each of the many short runs of the JVM cheaper. */
const QUICK = { JAVA_TOOL_OPTIONS: "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC" };

function classesIn(jar) {
  return Object.keys(unzipSync(fs.readFileSync(jar)))
    .filter((name) => name.endsWith(".class"))
    .sort();
}

function java(...args) {
  return succeed(["java", ...args], { env: QUICK }).stdout;
}

const JAVA = {
  "build.bfg.ts": `
    const base = shared_library("deep er/base", ["base/Base.java"], { version: "2.5" });
    const words = static_library("words", ["words/Words.java"], { libs: [base] });
    const app = executable("app", find_files("app/*.java"), {
      libs: [words], entry_point: "demo.Main",
      compile_options: [opts.warning("all", "error"), opts.std("11"), opts.debug()],
    });
    test(app, { expect: { stdout: match.regex_search("^233 base") } });
    install(app);`,
  "base/Base.java": 'package base; public class Base { public static String name() { return "base"; } }',
  "words/Words.java": "package demo; public class Words { static String word() { return base.Base.name(); } }",
  "app/Main.java": `package demo; public class Main {
    static char letter = 'é';
    public static void main(String[] args) { System.out.println(Other.code() + " " + Words.word()); }
  }`,
  "app/Other.java": "package demo; class Other { class Inner {} static int code() { return Main.letter; } }",
  "app/Gone.java": "package demo; class Gone {}",
};

testBackends(
  "Java builds jars that run, follow their sources and can be installed",
  JAVA,
  (project, t) => {
    const prefix = path.join(project.root, "prefix");
    project.env = QUICK;
    project.configure(["--prefix", prefix], { JARFLAGS: project.backend === "make" ? "cvfm" : "--verbose" });
    assert.match(project.build(["test"]).output, /adding: demo\/Other\$Inner.class/);
    project.assertUpToDate();

    project.remove("app/Gone.java");
    project.write({ "app/Other.java": "package demo; class Other { static int code() { return 1; } }" });
    project.build(["install"]);
    assert.deepEqual(classesIn(project.built("app.jar")), ["demo/Main.class", "demo/Other.class", "demo/Words.class"]);
    project.build(["clean"]);
    assert.ok(!project.has("app.int") && !project.has("app.jar.install"));
    const moved = path.join(project.root, "moved");
    fs.renameSync(prefix, moved);
    assert.equal(java("-jar", path.join(moved, "bin/app.jar")), "1 base\n");

    const user = new Project(
      t,
      {
        "build.bfg.ts": `
          project({ lang: "java" });
          const fails = (...args) => { try { package(...args); } catch (error) { return error.name; } };
          const { flavor, brand, version, runner } = env.builder("java");
          info(fails("base", ">=3"), fails("absent"), package("base").version, flavor, brand !== "unknown",
            /^[\\d.]+$/.test(version), runner.found, env.builder("java").linker("executable").flavor);
          executable("user", ["User.java"], { packages: [package("base", "^2")], entry_point: "User" });`,
        "User.java": "class User { public static void main(String[] a) { System.out.println(base.Base.name()); } }",
      },
      project.backend,
    );
    user.env = QUICK;
    const { output } = user.configure([], { CLASSPATH: path.join(moved, "lib/*"), JAVAFLAGS: "-verbose" });
    assert.match(output, /PackageVersionError PackageResolutionError 2.5 jvm true true true jar/);
    assert.match(user.build().output, /\[wrote .*User.class/);
    assert.equal(java("-jar", user.built("user.jar")), "base\n");
  },
  needs("javac", "jar", "java"),
);

testBackends(
  "Scala and Java sources of one target refer to each other",
  {
    "build.bfg.ts": `
      const lib = library("sub/lib", ["Lib.java"]);
      test(executable(env.variables.NAME, ["Main.scala", "Middle.java"], { libs: [lib], entry_point: "Main" }), {
        expect: { stdout: "42\\n" },
      });`,
    "Lib.java": "public class Lib { public static int two() { return 2; } }",
    "Middle.java": "public class Middle { public static int sum() { return Main.forty() + Lib.two(); } }",
    "Main.scala": "object Main { def forty = List(40).sum; def main(args: Array[String]): Unit = println(Middle.sum) }",
  },
  (project) => {
    project.env = QUICK;
    const NAME = project.backend === "make" ? "my app" : "app";
    project.configure([], { NAME, SCALAFLAGS: "-Xprint:parser" });
    assert.match(project.build(["test"]).output, /syntax trees at end of +parser/);
    assert.equal(java("-jar", project.built(`${NAME}.jar`)), "42\n");
  },
  needs("scalac", "scala", "javac", "jar", "java"),
);

test("objects and existing classes join a jar, and the variables name the tools", needs("javac", "jar"), (t) => {
  const tools = Object.fromEntries(
    ["javac", "jar", "java"].map((name) => [`my-${name}`, `#!/bin/sh\necho ${name} >> "$0.log"\nexec ${name} "$@"\n`]),
  );
  const project = new Project(t, {
    ...tools,
    "build.bfg.ts": `
      const objects = object_files(["p/A.java", "p/B.java"]);
      const app = executable("app", ["Main.java", objects, "old/q/Old.class"], { link_options: [opts.entry_point("Main")] });
      command("run", { cmd: [app] });`,
    "p/A.java": "package p; public class A { public static int n = B.n; }",
    "p/B.java": "package p; class B { static int n = 3; }",
    "Old.java": "package q; public class Old { public static int n = 4; }",
    "Main.java": "class Main { public static void main(String[] a) { System.out.println(p.A.n * q.Old.n); } }",
  });
  project.env = QUICK;
  succeed(["javac", "-d", "old", "Old.java"], { cwd: project.srcdir, env: QUICK });
  project.configure([], { JAVAC: "./my-javac", JAR: "./my-jar", JAVACMD: "./my-java" });
  assert.match(project.build(["run"]).output, /^12$/m);
  for (const name of Object.keys(tools)) assert.ok(fs.existsSync(path.join(project.srcdir, `${name}.log`)), name);

  project.write({ "build.bfg.ts": 'executable("app", ["Main.java", "a.c"]);' });
  assert.match(project.tryConfigure().output, /java and c cannot be built together/);
});
