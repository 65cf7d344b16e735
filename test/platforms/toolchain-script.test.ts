// What each builtin of a toolchain script, and each variable, does to a native build.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { Project, testBackends } from "../support/project.ts";
import { needs } from "../support/tools.ts";
import { filesBelow, inspect } from "./support.ts";

const announcing = (command) => `#!/bin/sh\necho "ran $(basename "$0")" >&2\nexec ${command} "$@"\n`;

const FILES = {
  "build.bfg.ts": `
    const part = static_library("part", ["part.c"]);
    const app = executable("app", ["app.c"], { libs: [part] });
    const copies = ["copy", "symlink", "hardlink"].map((mode) => copy_file(mode + ".txt", app, { mode }));
    default_targets(copies, build_step("said.txt", { cmd: [source_file("say.py")], capture: true }));
    install(app);
    info(env.target_platform.name, env.target_platform.arch, env.getvar("CHOSEN"), env.getvar("DROPPED"));`,
  "part.c": "int part(void) { return FROM_CPPFLAGS + FROM_CFLAGS; }",
  "app.c": `
    #include <math.h>
    #include <stdio.h>
    extern char from_ldflags;
    int part(void);
    int main(int count, char **words) { printf("%d %g %d", part(), cbrt(count * 27.0), &from_ldflags != 0); }`,
  "say.py": "echo from the runner",
  "tools/my-cc": announcing("cc"),
  "tools/my-ar": announcing("ar"),
  "tools/my-cp": announcing("cp"),
  "tools/my-symlink": announcing("ln -s"),
  "tools/my-hardlink": announcing("ln"),
};
const TOOLS = needs("ld.gold", "readelf");

function checkEffects(project) {
  const ran = new Set(project.build().output.match(/(?<=^ran my-).*/gm));
  assert.deepEqual([...ran].sort(), ["ar", "cc", "cp", "hardlink", "symlink"]);
  assert.equal(project.run("copy.txt"), "3 3 1");
  assert.equal(project.read("said.txt"), "from the runner\n");
  assert.match(project.read("libpart.a"), /^!<thin>/);
  assert.match(inspect(project, "readelf", "-n", "app"), /gold/);
  assert.equal(fs.readlinkSync(project.built("symlink.txt")), "app");
  assert.equal(fs.statSync(project.built("hardlink.txt")).ino, fs.statSync(project.built("app")).ino);
}

testBackends(
  "each variable has its effect",
  FILES,
  (project) => {
    project.configure([], {
      CC: "tools/my-cc",
      CPPFLAGS: "-DFROM_CPPFLAGS=1",
      CFLAGS: "-DFROM_CFLAGS=2",
      LD: "ld.gold",
      LDFLAGS: "-Wl,--defsym=from_ldflags=main",
      LDLIBS: "-lm",
      AR: "tools/my-ar",
      ARFLAGS: "crsT",
      CP: "tools/my-cp",
      SYMLINK: "tools/my-symlink",
      HARDLINK: "tools/my-hardlink",
      PYTHON: "sh",
    });
    checkEffects(project);
  },
  TOOLS,
);

test("each builtin of a toolchain script has its effect, and wins over variables and flags", TOOLS, (t) => {
  const project = new Project(t, {
    ...FILES,
    "toolchain.ts": `
      environ.PATH = \`\${srcdir.append("tools")}:\${environ.PATH}\`;
      compiler(["no-such-cc", ["my-cc", "-DFROM_CPPFLAGS=1"]], "c");
      compile_options(["-DFROM_CFLAGS=2"], "c");
      linker(["no-such-ld", "ld.gold"]);
      linker("my-ar", "native", "static");
      link_options("-Wl,--defsym=from_ldflags=main");
      link_options("crsT", { mode: "static" });
      lib_options("-lm");
      runner(["no-such-python", "sh"], "python");
      Object.assign(environ, { CP: which("my-cp", true), SYMLINK: which(["absent", "my-symlink"]), HARDLINK: "my-hardlink" });
      environ.CHOSEN = which(["absent", "also-absent"], { strict: false });
      delete environ.DROPPED;
      install_dirs({ prefix: srcdir.append("../chosen"), bindir: "programs" });
      target_platform("freebsd", "riscv64");`,
  });
  const args = ["--toolchain", "toolchain.ts", "--prefix", path.join(project.root, "ignored")];
  assert.match(project.configure(args, { CC: "false", DROPPED: "1" }).stdout, /freebsd riscv64 absent null/);
  checkEffects(project);
  project.build(["install"]);
  assert.deepEqual(filesBelow(path.join(project.root, "chosen")), ["programs/app"]);
  assert.ok(!fs.existsSync(path.join(project.root, "ignored")));
});

test("mistakes in a toolchain script are named", (t) => {
  const project = new Project(t, { "build.bfg.ts": 'executable("app", ["app.c"]);', "app.c": "" });
  const cases = {
    'which("absent")': /found no program named "absent"[^]*toolchain.ts:1/,
    'compiler(["a", "b"], "c", { strict: true })': /found no program named "a" or "b"/,
    'compiler("absent", "c")': /compiler "absent", which CC names, was not found/,
    'linker("no-such-linker")': /linker "no-such-linker", which LD names, was not found/,
    'compile_options([opts.debug()], "c")': /opts/,
    'runner("sh", "c")': /c has no runner/,
    "emulator([])": /emulator\(\) needs a command/,
    'target_platform("winnt")': /warning: the C compiler "cc" builds for \w+, not for winnt/,
  };
  for (const [script, message] of Object.entries(cases)) {
    project.write({ "toolchain.ts": script });
    assert.match(project.tryConfigure(["--toolchain", "toolchain.ts"]).output, message);
  }
});

for (const CC of ["gcc", "clang-19"]) {
  test(`LD may name one release of a linker (${CC})`, needs(CC, "ld.lld-19", "readelf"), (t) => {
    const project = new Project(t, { "build.bfg.ts": 'executable("app", ["app.c"]);', "app.c": "int main(void) {}" });
    project.configure([], { CC, LD: "ld.lld-19" });
    project.build();
    assert.match(inspect(project, "readelf", "-p", ".comment", "app"), /LLD 19/);
  });
}
