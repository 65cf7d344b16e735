import assert from "node:assert/strict";
import fs from "node:fs";
import zlib from "node:zlib";
import { testBackends } from "../support/project.ts";

testBackends(
  "build_step and command run scripts' commands",
  {
    "build.bfg.ts": `
      const show = executable("show.sh");
      const { input, output } = build_step;
      const list = build_step("out/list.txt", {
        cmd: [show, safe_str\`-i\${input[0]}\`, safe_format("-s{}", input.slice(1)), input[-1], 7, Path("x y"), output],
        files: ["a.txt", "b.txt", "c d.txt"], capture: true, description: "Listing 100% of $THEM",
      });
      const shell = build_step("shell.txt", { cmds: ["echo $WHO > shell.txt # a comment", safe_str\`cat \${input} >> \${output}\`], files: ["a.txt", "c d.txt"],
        environment: { WHO: "it's me" }, extra_deps: "extra.txt" });
      const [code, head] = build_step(["code.x", "head.y"], {
        cmd: "echo '#include \\"head.y\\"' > code.x; echo 'int main(void) { return 0; }' > head.y",
        type: [(path) => source_file(path, "c"), header_file],
      });
      const tool = build_step("tool", { cmd: ["cp", show, output], type: executable });
      const ticks = build_step("ticks", { cmd: "echo tick >> ticks", always_outdated: true });
      const folder = build_step("made/", { cmd: "sleep 0.2; mkdir -p made; touch made/late.h" });
      default_targets(list, shell, executable("app", code, { includes: head }));
      default_targets(executable("late", "late.c", { includes: header_directory(folder, { system: true }) }));
      const group = alias("group", [list, shell]);
      default_targets(build_step("after", { cmd: "touch after", extra_deps: group }));
      command("say", { cmd: [tool, command.input], files: list, extra_deps: ticks });
      command("fail", { cmds: ["false", "touch not-reached"] });`,
    "show.sh": '#!/bin/sh\nprintf "<%s>" "$@"',
    "a.txt": "A",
    "b.txt": "B",
    "c d.txt": "C",
    "extra.txt": "",
    "late.c": "#include <late.h>\nint main(void) { return 0; }",
  },
  (project) => {
    const source = (name) => `${project.srcdir}/${name}`;
    project.configure();
    assert.match(project.build([], { WHO: "someone else" }).stdout, /Listing 100% of \$THEM/);
    assert.equal(
      project.read("out/list.txt"),
      `<-i${source("a.txt")}><-s${source("b.txt")}><-s${source("c d.txt")}><${source("c d.txt")}><7><x y><out/list.txt>`,
    );
    assert.equal(project.read("shell.txt"), "it's me\nAC");
    project.run("app");
    project.assertUpToDate();

    for (const [changed, rebuilt] of [
      ["extra.txt", /shell\.txt[^]*after/],
      ["show.sh", /Listing/],
    ]) {
      fs.appendFileSync(source(changed), "\n");
      assert.match(project.build(["group", "after"]).stdout, rebuilt);
    }
    fs.mkdirSync(project.built("say"));
    for (let i = 0; i < 2; i++) assert.match(project.build(["say"]).stdout, /<out\/list\.txt>/);
    assert.equal(project.read("ticks"), "tick\ntick\n");
    assert.notEqual(project.tryBuild(["fail"]).status, 0);
    assert.ok(!project.has("not-reached"));
  },
);

testBackends(
  "extra dependencies and descriptions apply to compiles and links",
  {
    "build.bfg.ts": `
      const object = object_file({ file: "b.c", extra_deps: "for-object", description: "Cooking b" });
      executable("app", ["a.c", object], { extra_deps: "for-link", extra_compile_deps: "for-compile", description: "Serving" });`,
    "a.c": "int main(void) { return 0; }",
    "b.c": "int b;",
    "for-object": "",
    "for-link": "",
    "for-compile": "",
  },
  (project) => {
    project.configure();
    project.build();
    for (const [changed, steps] of [
      ["for-link", ["Serving"]],
      ["for-object", ["Cooking", "Serving"]],
      ["for-compile", ["CC", "Serving"]],
    ]) {
      project.write({ [changed]: "new" });
      assert.deepEqual(project.build().stdout.match(/Serving|Cooking|CC/g), steps);
    }
  },
);

testBackends(
  "files are copied, linked and compressed",
  {
    "build.bfg.ts": `
      const many = copy_files(["data/a.txt", "data/b.txt"], { directory: "many" });
      default_targets(
        copy_file("data/a.txt"), copy_file("named.txt", many["data/b.txt"]), copy_file({ name: "into/", file: "data/a.txt" }),
        copy_file("deep/soft", "data/a.txt", { mode: "symlink", extra_deps: "data/b.txt" }), copy_file("hard", "data/a.txt", { mode: "hardlink" }),
        man_page("doc/tool.1"), many,
      );`,
    "data/a.txt": "A",
    "data/b.txt": "B",
    "doc/tool.1": ".TH TOOL 1",
  },
  (project) => {
    const copies = ["data/a.txt", "into/a.txt", "many/data/a.txt", "deep/soft", "hard"];
    project.configure();
    project.build();
    assert.equal(project.read("named.txt"), "B");
    assert.ok(fs.lstatSync(project.built("deep/soft")).isSymbolicLink());
    assert.equal(fs.statSync(project.built("hard")).ino, fs.statSync(`${project.srcdir}/data/a.txt`).ino);
    assert.equal(zlib.gunzipSync(fs.readFileSync(project.built("doc/tool.1.gz"))).toString(), ".TH TOOL 1");
    project.assertUpToDate();

    project.remove("data/a.txt");
    project.write({ "data/a.txt": "new" });
    project.build();
    assert.deepEqual(
      copies.map((name) => project.read(name)),
      Array(5).fill("new"),
    );
    project.assertUpToDate();
    project.build(["clean"]);
    assert.deepEqual(
      copies.filter((name) => project.has(name)),
      [],
    );
    assert.equal(fs.readFileSync(`${project.srcdir}/data/a.txt`, "utf8"), "new");
  },
);

testBackends(
  "all builds programs and libraries, but not tests, unless the script chooses",
  {
    "build.bfg.ts": `
      const [app, other] = ["app", "other"].map((name) => executable(name, "main.c"));
      test(executable("unit", "main.c"), { driver: test_driver(executable("driver", "main.c")) });
      test_deps(copy_file("main.c"));
      if (env.getvar("CHOOSE")) default_targets([app]);`,
    "main.c": "int main(void) { return 0; }",
  },
  (project) => {
    const built = () => ["app", "other", "unit", "driver", "main.c"].filter((name) => project.has(name));
    project.configure();
    project.build();
    assert.deepEqual(built(), ["app", "other"]);
    project.build(["clean"]);
    assert.match(project.build(["-n", "test"]).stdout, /unit/);
    project.build(["tests"]);
    assert.deepEqual(built(), ["unit", "driver", "main.c"]);
    project.build(["clean"]);
    project.configure([], { CHOOSE: "1" });
    project.build();
    assert.deepEqual(built(), ["app"]);
  },
);
