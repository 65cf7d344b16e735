// The tool itself on Windows: Node and Ninja for Windows, under Wine.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import zlib from "node:zlib";
import { programs } from "../../scripts/windows-tools.js";
import { attempt, needs, scratch, succeed, TOOL, writeFiles } from "../support/tools.ts";
import { filesBelow, startWine, WINE_TOOLS } from "./support.ts";

const MINGW = "x86_64-w64-mingw32-gcc";

function needsWindows(...more) {
  if (Object.values(programs).every(fs.existsSync)) return needs(MINGW, ...WINE_TOOLS, ...more);
  return { skip: 'Node and Ninja for Windows are absent; "node scripts/windows-tools.js" fetches them' };
}

/** A project on the drive Z:, which is this machine's root, with a folder of programs on its PATH. */
class WindowsProject {
  constructor(t, files, buildDrive = "Z") {
    this.env = startWine();
    this.root = scratch(t);
    this.driveC = path.join(this.env.WINEPREFIX, "drive_c");
    this.onC = fs.mkdtempSync(path.join(this.driveC, "test "));
    t.after(() => fs.rmSync(this.onC, { recursive: true }));
    this.srcdir = path.join(this.root, "the source");
    this.builddir = path.join(buildDrive === "C" ? this.onC : this.root, "the build");
    this.prefix = path.join(this.onC, "Program Files (x)");
    this.bin = path.join(this.root, "bin dir");
    // The bridge keeps what its programs print there.
    fs.mkdirSync(path.join(this.bin, "output"), { recursive: true });
    writeFiles(this.srcdir, files);
    this.env = {
      ...this.env,
      WINEPATH: [this.bin, path.dirname(programs.ninja)].map((each) => this.name(each)).join(";"),
    };
  }

  /** What Windows calls `file`. */
  name(file) {
    return (file.startsWith(this.driveC) ? `C:${file.slice(this.driveC.length)}` : `Z:${file}`).replaceAll("/", "\\");
  }

  addPrograms(fixture, names) {
    const [first, ...others] = names.map((name) => path.join(this.bin, `${name}.exe`));
    succeed([MINGW, path.join(__dirname, "fixtures", fixture), "-o", first]);
    for (const other of others) fs.copyFileSync(first, other);
  }

  /** Node for Windows cannot use a pipe of Linux, so the output goes to a file. */
  run(command, env = {}) {
    const log = path.join(this.root, "log");
    const file = fs.openSync(log, "w");
    const { status } = attempt(["wine", ...command], {
      cwd: this.root,
      env: { ...this.env, ...env },
      stdio: ["ignore", file, file],
    });
    fs.closeSync(file);
    return { status, output: fs.readFileSync(log, "utf8") };
  }

  succeed(command, env) {
    const { status, output } = this.run(command, env);
    assert.equal(status, 0, output);
    return output;
  }

  configure(env, ...args) {
    const [tool, srcdir, builddir, prefix] = [TOOL, this.srcdir, this.builddir, this.prefix].map((each) =>
      this.name(each),
    );
    return this.succeed([programs.node, tool, "configure-into", srcdir, builddir, "--prefix", prefix, ...args], env);
  }

  ninja(...args) {
    return [programs.ninja, "-j2", "-C", this.name(this.builddir), ...args];
  }

  read(name) {
    return fs.readFileSync(path.join(this.builddir, name), "utf8");
  }
}

const WORDS = ["two words", 'say "hi"', "%OS%", "100%", "a^b", "a&b", "<|>", "", "back\\", 'x\\" y\\', "$HOME", "!OS!"];
const echoed = (words) => words.map((word) => `[${word}]`).join("");
const ODD_FILE = "in %OS% & ^.txt";

test("on Windows, custom steps, copies, tests and install work across drives", needsWindows(), (t) => {
  const project = new WindowsProject(
    t,
    {
      "build.bfg.ts": `
        const words = ${JSON.stringify(WORDS)};
        const data = generic_file(${JSON.stringify(ODD_FILE)});
        const list = build_step("out dir/list.txt", {
          cmd: ["show_args", words, "line\\nbreak", data], environment: { SAID: '%OS% & "x"' }, capture: true });
        const line = build_step("line & %OS%.txt", { cmd: safe_str\`show_args one && type \${data} > \${build_step.output}\` });
        const batch = build_step("batch.txt", { cmd: ["forward", "two words", "a&b", "a^b"], capture: true });
        const script = build_step("script.txt", { cmd: [source_file("print.ts"), words], capture: true });
        const copies = ["copy", "symlink", "hardlink"].map((mode) => copy_file(mode + "/x & y.txt", list, { mode }));
        const page = man_page("tool.1", { compress: true });
        default_targets(list, line, batch, script, copies, page);
        build_step("failed.txt", { cmds: [["show_args", "--fail"], ["show_args"]], capture: true });
        command("staged", { cmd: ["show_args", Path("x", InstallRoot.bindir, true)] });
        test(["show_args", words], { expect: { stdout: ${JSON.stringify(echoed(WORDS))} } });
        test(["forward", "a b&c"], { expect: { stdout: "[a b&c]" } });
        test(safe_str\`show_args \${copy_file("a&%OS%", data)}\`, { expect: { stdout: "[a&%OS%]" } });
        install(copies[0], page, header_directory("include", "**/*.h"));
        info(env.host_platform.name, system_executable("forward").path.basename(), env.getvar("PATH").includes("from-toolchain"));`,
      "toolchain.ts": 'environ.path += ";C:/from-toolchain";',
      [ODD_FILE]: "data",
      "print.ts": "process.stdout.write(JSON.stringify(process.argv.slice(2) as string[]));",
      "tool.1": "manual",
      "include/sub/a.h": "",
    },
    "C",
  );
  project.addPrograms("echo.c", ["show_args"]);
  writeFiles(project.bin, { "forward.cmd": "@show_args %*\r\n", "forward.bat": "@echo wrong\r\n" });
  // Wine sets PATHEXT itself, so a shell changes it.
  const withExtensions = (command) => [
    "cmd",
    "/c",
    "with.cmd",
    ...command.map((word, i) => (i === 0 ? project.name(word) : word)),
  ];
  writeFiles(project.bin, { "with.cmd": "@set PATHEXT=.EXE;.CMD\r\n@%*\r\n" });
  const succeedWith = project.succeed.bind(project);
  project.succeed = (command, env) => succeedWith(withExtensions(command), env);

  assert.match(project.configure({}, "--toolchain", "the source\\toolchain.ts"), /winnt forward.cmd true/);
  assert.match(project.succeed(project.ninja("all", "test", "install")), /3 passed/);
  const list = `${echoed([...WORDS, "line\nbreak", project.name(path.join(project.srcdir, ODD_FILE))])}{%OS% & "x"}`;
  for (const name of ["out dir/list.txt", "copy/x & y.txt", "symlink/x & y.txt", "hardlink/x & y.txt"])
    assert.equal(project.read(name), list);
  assert.equal(project.read("line & %OS%.txt"), "data");
  assert.equal(project.read("batch.txt"), echoed(["two words", "a&b", "a^b"]));
  assert.deepEqual(JSON.parse(project.read("script.txt")), WORDS);
  assert.deepEqual(filesBelow(project.prefix), ["include/sub/a.h", "share/man/man1/tool.1.gz", "share/x & y.txt"]);
  assert.equal(
    String(zlib.gunzipSync(fs.readFileSync(path.join(project.prefix, "share/man/man1/tool.1.gz")))),
    "manual",
  );
  assert.match(project.succeed(project.ninja()), /no work to do/);

  const failed = project.run(project.ninja("failed.txt"));
  assert.match(failed.output, /ended with status 3: show_args --fail/);
  assert.ok(failed.status !== 0 && !fs.existsSync(path.join(project.builddir, "failed.txt")));

  fs.appendFileSync(path.join(project.srcdir, "build.bfg.ts"), '\ninfo("read again");');
  const output = project.succeed(project.ninja("staged", "uninstall"), { DESTDIR: "D:\\stage" });
  assert.match(output, /read again[^]*\[D:\\stage\\test .*\\Program Files \(x\)\\bin\\x\]/);
  project.succeed(project.ninja("uninstall", "clean"));
  assert.ok(!fs.existsSync(project.prefix) && !fs.existsSync(path.join(project.builddir, "copy")));
});

const TEXT = 'a "b" 100% %OS% ^ & \\';
const COMPILED = {
  "build.bfg.ts": `
    const bare = env.builder("c").flavor === "msvc";
    const start = { entry_point: bare ? "main" : undefined };
    const part = static_library("sub dir/part", find_files("part/*.c"), {
      compile_options: [opts.define("TEXT", ${JSON.stringify(JSON.stringify(TEXT))})] });
    const dll = shared_library("dlls/size", ["size.c"], { libs: [part], link_options: bare ? ["/NOENTRY"] : [] });
    const app = executable("app", ["app.c", "app.rc"], { libs: [dll], ...start });
    default_targets(app, build_step("ran.txt", { cmd: [app], capture: true }));
    test(app);
    install(app);
    info("long has", check({ sizeof: "long" }), "bytes");`,
  "part/a b.c": "int part(void) { return sizeof TEXT; }",
  "part/old.c": "int old(void) { return 0; }",
  "size.c": "int part(void); __declspec(dllexport) int size(void) { return part(); }",
  "system/size.h": `#define SIZE ${TEXT.length + 1}\n`,
  "app.c": "#include <size.h>\nint size(void); int main(void) { return size() != SIZE; }",
  "app.rc": "1 RCDATA { 1 }\n",
};

const FLAVORS = {
  "clang-cl": {
    tools: ["clang-cl-19", "lld-link-19", "llvm-lib-19", "llvm-rc-19"],
    variables: (system) => ({ CC: "clang-cl-19", CFLAGS: "/GS- /Zl", INCLUDE: system }),
    archive: "sub dir/part.lib",
  },
  MinGW: {
    tools: ["gcc", "ar", "windres"].map((name) => `x86_64-w64-mingw32-${name}`),
    variables: (system) => ({ CC: MINGW, CPATH: system }),
    archive: "sub dir/libpart.a",
  },
};

for (const [flavor, { tools, variables, archive }] of Object.entries(FLAVORS)) {
  test(`on Windows, ${flavor} compiles and links with no process of Node`, needsWindows(...tools), (t) => {
    const project = new WindowsProject(t, COMPILED);
    project.addPrograms("bridge.c", tools);
    // npm installs Ninja behind a batch file.
    writeFiles(project.bin, { "my ninja.cmd": `@"${project.name(programs.ninja)}" %*\r\n` });
    const output = project.configure({
      ...variables(project.name(path.join(project.srcdir, "system"))),
      NINJA: '"my ninja"',
    });
    assert.match(output, /long has 4 bytes/);
    assert.doesNotMatch(project.succeed(project.ninja("-v", "app.exe")), /node\.exe/);
    assert.match(project.succeed(project.ninja("test", "install")), /1 passed/);
    assert.match(filesBelow(project.prefix).join(), /^bin\/app.exe,bin\/(lib)?size.dll$/);
    assert.match(
      project.succeed([programs.node, project.name(TOOL), "build", project.name(project.builddir)]),
      /no work to do/,
    );

    assert.match(project.read(archive), /old/);
    fs.rmSync(path.join(project.srcdir, "part/old.c"));
    project.succeed(project.ninja(archive));
    assert.doesNotMatch(project.read(archive), /old/);
  });
}
