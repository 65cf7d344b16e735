// Scripts' own steps, in parallel builds and when they fail.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { parseDepfile } from "../../backends/depfile.ts";
import { testBackends } from "../support/project.ts";
import { writeFiles } from "../support/tools.ts";
import { assertFails, edit, printing, testEveryTool, tick } from "./support.ts";

testBackends(
  "a step with several outputs runs once, before the compiles that need them",
  {
    "build.bfg.ts": `
      const [header, source, other] = build_step(["gen/n.h", "gen/n.c", "gen/m.c"], { cmd: ["sh", generic_file("gen.sh")] });
      const lib = static_library("n", [source, "user.c"], { public: { includes: [header] } });
      executable("app", ["main.c", other], { libs: [lib] });`,
    "gen.sh": `echo run >> runs; sleep 0.2
      echo '#define N 1' > gen/n.h; echo 'int n = 10;' > gen/n.c; echo 'int m = 100;' > gen/m.c`,
    "user.c": '#include "n.h"\nint user = N;',
    "main.c": printing("N + n + m + user", '#include "n.h"\nextern int n, m, user;'),
  },
  (project) => {
    const build = () => (project.build(["-j8"]), project.assertUpToDate(), project.read("runs").match(/run/g).length);
    project.configure();
    assert.equal(build(), 1);
    assert.equal(project.run("app"), "112");
    edit(project, { "gen.sh": fs.readFileSync(path.join(project.srcdir, "gen.sh"), "utf8").replace("N 1", "N 2") });
    assert.equal(build(), 2);
    assert.equal(project.run("app"), "114");
    fs.rmSync(project.built("gen/m.c"));
    assert.equal(build(), 3);
    // GNU Make 3.81 has no grouped targets.
    if (project.backend === "make") assert.doesNotMatch(project.read("Makefile"), /^[^\t].*[^\]]&:/m);
  },
);

testEveryTool(
  "a step runs again when a file in its depfile changes or goes",
  {
    "build.bfg.ts": `default_targets(build_step(["out", "other"], {
      cmd: ["sh", generic_file("join.sh"), generic_file("list")], depfile: "deps/it's.d", capture: true }));`,
    "join.sh": `touch other; printf 'out other:' > "deps/it's.d"
      while read -r name; do cat "../src/$name"; echo " ../src/$name \\\\" | sed 's/\\([a-z]\\) \\([a-z]\\)/\\1\\\\ \\2/' >> "deps/it's.d"; done < "$1"`,
    list: "plain\na b\nit's;=(x)\n",
    plain: "1",
    "a b": "2",
    "it's;=(x)": "3",
  },
  (project) => {
    const build = () => (project.build(), project.assertUpToDate(), project.read("out"));
    project.configure();
    assert.equal(build(), "123");
    edit(project, { "a b": "4" });
    assert.equal(build(), "143");
    edit(project, { "it's;=(x)": "5" });
    assert.equal(build(), "145");
    project.remove("it's;=(x)");
    edit(project, { list: "plain\n" });
    assert.equal(build(), "1");
  },
);

test("depfiles are read as compilers write them", () => {
  const text = "# made\na\\ b.o c.o: x.h a\\ b.h \\\r\n $$c\\#.h C:\\d\\e.h f:g.h h\\\\\\ i.h\r\nx.h:\nout:last.h x.h";
  assert.deepEqual(parseDepfile(text), ["x.h", "a b.h", "$c#.h", "C:\\d\\e.h", "f:g.h", "h\\ i.h", "last.h"]);
});

/** Does its work, unless the file `fail` or `kill` holds its first argument; then it leaves half of the output. */
const SABOTEUR = `#!/bin/sh
  step=$1; shift; for out; do :; done
  if grep -qsx "$step" fail kill; then echo half | tee "$out"; [ -f kill ] && kill -9 0; exit 1; fi
  exec "$@"`;

testBackends(
  "what a failed or killed step leaves behind does not count as made",
  {
    "build.bfg.ts": `
      const saboteur = Path("../saboteur", Root.srcdir);
      const copied = build_step("copied.h", { cmd: [saboteur, "write", "cp", generic_file("n.h"), build_step.output] });
      const captured = build_step("captured.h", { cmd: [saboteur, "capture", "cat", copied, "/dev/null"], capture: true });
      executable("app", ["main.c"], { includes: [captured] });`,
    "main.c": printing("N", '#include "captured.h"'),
    "n.h": "#define N 0\n",
  },
  async (project) => {
    writeFiles(project.root, {
      saboteur: SABOTEUR,
      "bin/cc": `#!/bin/sh\ncase " $* " in *" -c "*) step=compile;; *) step=link;; esac; exec ../saboteur $step cc "$@"`,
    });
    project.configure([], { CC: path.join(project.root, "bin/cc") });
    project.build();
    let n = 0;
    for (const how of ["fail", "kill"]) {
      for (const step of ["write", "capture", "compile", "link"]) {
        edit(project, { "n.h": `#define N ${++n}\n` });
        fs.writeFileSync(project.built(how), `${step}\n`);
        // Ninja gives each command a process group of its own, so there only the command dies; under Make, all do.
        const child = spawn(project.backend, { cwd: project.builddir, detached: true, stdio: "ignore" });
        assert.notEqual((await once(child, "exit"))[0], 0);
        fs.rmSync(project.built(how));
        project.build();
        assert.equal(project.run("app"), String(n), `after ${how} of ${step}`);
      }
    }
    project.assertUpToDate();
  },
);

testBackends(
  "a copy that fails halfway is made again",
  { "build.bfg.ts": 'default_targets(copy_file("a"));', a: "whole" },
  (project) => {
    writeFiles(project.root, { saboteur: SABOTEUR });
    project.configure([], { CP: `${project.root}/saboteur copy cp` });
    project.build();
    project.build(["clean"]);
    fs.writeFileSync(project.built("fail"), "copy\n");
    assertFails(project.tryBuild(), /half/);
    fs.rmSync(project.built("fail"));
    project.build();
    assert.equal(project.read("a"), "whole");
  },
);

testBackends(
  "a step runs again when an input is dropped, and clean removes only what was made",
  {
    "build.bfg.ts": `default_targets(
      build_step("sub/all", { cmd: "cat ../src/*.txt", files: find_files("*.txt"), capture: true }),
      build_step("pages/", { cmd: "mkdir -p pages/deep && touch pages/deep/index" }));`,
    "a.txt": "a",
    "b.txt": "b",
  },
  (project) => {
    project.configure();
    project.build();
    tick(project);
    project.remove("b.txt");
    project.build();
    assert.equal(project.read("sub/all"), "a");

    writeFiles(project.builddir, { "notes.o": "mine", "sub/notes": "mine" });
    project.build(["clean"]);
    assert.deepEqual(
      ["sub/all", "pages", "notes.o", "sub/notes"].filter((name) => project.has(name)),
      ["notes.o", "sub/notes"],
    );
    project.build();
    assert.ok(project.has("pages/deep/index"));

    project.write({ "build.bfg.ts": 'build_step(["a", "a.d"], { cmd: "true", depfile: "a.d" });' });
    assertFails(project.tryConfigure(), /"a.d" cannot be both a depfile and an output/);
  },
);

testBackends(
  "uninstall removes only what install made",
  {
    "build.bfg.ts": 'install(header_file("a.h"), header_file("b.h"), man_page("c.1", { compress: false }));',
    "a.h": "",
    "b.h": "",
    "c.1": "",
  },
  (project) => {
    const prefix = path.join(project.root, "prefix");
    fs.mkdirSync(path.join(prefix, "share"), { recursive: true });
    project.configure(["--prefix", prefix]);
    project.build(["install"]);
    writeFiles(prefix, { "include/b.h": "another package's", "include/mine.h": "" });
    assert.match(project.build(["uninstall"]).output, /Kept .*b\.h, which has changed/);
    assert.deepEqual(fs.readdirSync(prefix, { recursive: true }).sort(), [
      "include",
      "include/b.h",
      "include/mine.h",
      "share",
    ]);
  },
);
