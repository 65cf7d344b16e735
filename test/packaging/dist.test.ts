import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { Project, testBackends } from "../support/project.ts";
import { needs, succeed } from "../support/tools.ts";

const LONG = `docs/${"long-".repeat(30)}é.txt`;

const PACKED = {
  "build.bfg.ts": `
    import fs from "node:fs";
    import { NAME } from "./tools/names.ts";
    project(NAME, fs.readFileSync(\`\${env.srcdir}/VERSION\`, "utf8").trim());
    fs.readFileSync(\`\${env.srcdir}/.env\`);
    const { lib } = submodule("lib");
    header_file("private.h", { dist: false });
    generic_file("docs/draft.txt", { dist: false });
    directory("docs/notes", { dist: false });
    find_files("*.log", { dist: false });
    const app = executable("app", find_files("*.c", { filter: filter_by_platform }), {
      libs: [lib], compile_options: [\`-I\${env.srcdir}/flagged\`, opts.define("CHOSEN", '"chosen.h"')],
    });
    test(app, { expect: { stdout: match.golden("golden.txt") } });
    test([source_file("check/run.ts"), Path("check/input.txt", Root.srcdir)]);
    test(executable("check/tool.sh"));
    extra_dist(["README", "linked.txt"], ["docs"]);`,
  "options.bfg.ts": 'argument("unused");',
  "tools/names.ts": 'export const NAME = "pack";',
  VERSION: "1.0\n",
  README: "read me\n",
  "main.c": `#include <stdio.h>
    #include "local.h"
    #include <api/lib.h>
    #include <flag.h>
    #include CHOSEN
    #ifdef PRIVATE
    #include "private.h"
    #endif
    int main(void) { printf("%d\\n", lib() + LOCAL); }`,
  "io_windows.c": '#include "win.h"\n',
  "win.h": "",
  "chosen.h": "",
  "local.h": '#include "values.def"\n',
  "values.def": '# include "more values"\n',
  "more values": "#define LOCAL 2\n",
  "flagged/flag.h": "",
  "golden.txt": "42\n",
  "lib/build.bfg.ts": 'export const lib = library("lib", ["lib.c"], { public: { includes: "include" } });',
  "lib/lib.c": "int lib(void) { return 40; }\n",
  "lib/include/api/lib.h": "int lib(void);\n",
  "lib/include/api/for_users.h": "",
  "check/run.ts": 'import { read } from "./helper";\nread(process.argv[2]);\n',
  "check/helper.ts": 'export { readFileSync as read } from "node:fs";\n',
  "check/input.txt": "",
  "check/tool.sh": "#!/bin/sh\n",
  [LONG]: "text\n".repeat(1000),
};

const LEFT_OUT = [".env", ".git/HEAD", "private.h", "unused.h", "a.log", "docs/draft.txt", "docs/notes/a", "docs/a~"];
const FILES = { ...PACKED, ...Object.fromEntries([...LEFT_OUT, "docs/.git/HEAD"].map((name) => [name, ""])) };
const ARCHIVES = { dist: "pack-1.0.tar.gz", "dist-bzip2": "pack-1.0.tar.bz2", "dist-zip": "pack-1.0.zip" };

function prepare(project) {
  fs.symlinkSync("README", path.join(project.srcdir, "linked.txt"));
  fs.symlinkSync(".", path.join(project.srcdir, "docs/loop"));
}

testBackends(
  "an archive holds what the project needs, and is the same from any checkout",
  FILES,
  (project, t) => {
    prepare(project);
    project.builddir = path.join(project.srcdir, "docs/out");
    project.configure();
    project.build(Object.keys(ARCHIVES));

    const expected = [...Object.keys(PACKED), "linked.txt"].sort();
    for (const archive of Object.values(ARCHIVES)) {
      const folder = path.join(project.root, `from ${archive}`);
      fs.mkdirSync(folder);
      const unpack = archive.endsWith(".zip") ? ["unzip", "-q"] : ["tar", "-xf"];
      succeed([...unpack, project.built(archive)], { cwd: folder, env: { LC_ALL: "C.UTF-8" } });
      const top = path.join(folder, "pack-1.0");
      const names = fs.readdirSync(top, { recursive: true }).filter((name) => fs.lstatSync(`${top}/${name}`).isFile());
      assert.deepEqual(names.sort(), expected);
      assert.equal(fs.readFileSync(path.join(top, LONG), "utf8"), PACKED[LONG]);
      assert.equal(fs.statSync(path.join(top, "check/tool.sh")).mode & 0o100, 0o100);
    }

    // The unpacked copy has other times, modes and paths, and makes the same archives.
    const copy = new Project(t, path.join(project.root, `from ${ARCHIVES.dist}/pack-1.0`), project.backend);
    copy.write({ ".env": "" });
    fs.chmodSync(path.join(copy.srcdir, "README"), 0o600);
    copy.configure();
    copy.build(["test"]);
    copy.build(["dist-gzip", "dist-bzip2", "dist-zip"], { TZ: "Asia/Tokyo" });
    for (const archive of Object.values(ARCHIVES)) {
      assert.ok(fs.readFileSync(copy.built(archive)).equals(fs.readFileSync(project.built(archive))), archive);
    }
  },
  needs("cc", "tar", "bzip2", "unzip"),
);

test("SOURCE_DATE_EPOCH dates the files, and a fault leaves the last archive", needs("tar", "unzip"), (t) => {
  const project = new Project(t, { "build.bfg.ts": 'project("p"); extra_dist(["a", "../outside"]);', a: "" });
  project.configure();
  const { output } = project.build(["dist", "dist-zip"], { SOURCE_DATE_EPOCH: "1700000000" });
  assert.match(output, /outside is outside the source folder/);
  const list = (...command) => succeed(command, { cwd: project.builddir, env: { TZ: "UTC" } }).stdout;
  assert.match(list("tar", "--full-time", "-tvf", "p.tar.gz"), /^-rw-r--r-- 0\/0 +0 2023-11-14 22:13:20 p\/a$/m);
  assert.match(list("unzip", "-ZT", "p.zip"), /20231114\.221320 p\/a$/m);

  const before = fs.readFileSync(project.built("p.tar.gz"));
  assert.match(project.tryBuild(["dist"], { SOURCE_DATE_EPOCH: "soon" }).output, /SOURCE_DATE_EPOCH must be/);
  project.remove("a");
  assert.match(project.tryBuild(["dist"]).output, /a belongs in the source archive but does not exist/);
  assert.deepEqual(fs.readFileSync(project.built("p.tar.gz")), before);
});
