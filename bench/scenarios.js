// What is measured. Each scenario sets its contenders up in `work`, and the first of them is ours.
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { run } = require("./measure.js");
const projects = require("./projects.js");

const JOBS = `-j${os.availableParallelism()}`;

function scenarios(work, tool) {
  const CONFIGURE = {
    ours: (out, make) => [tool, "configure", out, "-B", make ? "make" : "ninja"],
    GN: (out) => ["gn", "gen", "-q", out, "--export-compile-commands"],
    CMake: (out, make) => [
      "cmake",
      "-S",
      ".",
      "-B",
      out,
      "-G",
      make ? "Unix Makefiles" : "Ninja",
      "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON",
    ],
    Meson: (out) => ["meson", "setup", out],
  };

  function project(name, write) {
    const folder = path.join(work, name);
    if (!fs.existsSync(folder)) write(folder);
    return folder;
  }
  const libraries = (count) => project(`sources-${count}`, (folder) => projects.libraries(folder, count));
  const each = (names, contender) => Object.fromEntries(names.map((name) => [name, contender(name)]));

  const fromEmpty = (cwd, names) =>
    each(names, (name) => ({
      cwd,
      command: CONFIGURE[name](`empty-${name}`),
      before: () => fs.rmSync(path.join(cwd, `empty-${name}`), { recursive: true, force: true }),
    }));

  /** The build folder, configured, and with `targets` built. */
  function prepared(source, name, targets, make = false) {
    const out = `${make ? "make" : "ninja"}-${name}`;
    if (name === "ours" || !fs.existsSync(path.join(source, out))) run(CONFIGURE[name](out, make), source);
    if (targets) run([make ? "make" : "ninja", JOBS, ...targets], path.join(source, out));
    return path.join(source, out);
  }

  /** Every tool checks the test programs too. Ours leaves them out of `all`. */
  function idle(source, name, make = false) {
    const targets = name === "ours" ? ["all", "tests"] : [];
    const expect = make ? /^(?![^]*(CC|Building|Linking) )/ : /^ninja: no work to do/;
    return { cwd: prepared(source, name, targets, make), command: [make ? "make" : "ninja", ...targets], expect };
  }

  function regenerating(name) {
    const source = project("edited-10000", (folder) => projects.libraries(folder, 10_000));
    const [script, edit] =
      name === "ours"
        ? ["build.bfg.ts", (n) => `alias("edit${n}");\n`]
        : ["CMakeLists.txt", (n) => `add_custom_target(edit${n})\n`];
    return {
      cwd: prepared(source, name),
      command: ["ninja", "build.ninja"],
      before: () => fs.appendFileSync(path.join(source, "lib100", script), edit(Date.now())),
      expect: /Regenerated|Generating done/,
    };
  }

  return {
    "configure-1": {
      title: "Configure, 1 source",
      rounds: 15,
      setUp: () => fromEmpty(project("sources-1", projects.oneSource), ["ours", "GN", "CMake", "Meson"]),
    },
    "configure-10k": {
      title: "Configure, 10,000 sources",
      rounds: 7,
      setUp: () => fromEmpty(libraries(10_000), ["ours", "GN", "CMake", "Meson"]),
    },
    "configure-100k": {
      title: "Configure, 100,000 sources",
      rounds: 3,
      setUp: () => fromEmpty(libraries(100_000), ["ours", "GN", "CMake"]),
    },
    regenerate: {
      title: "Regenerate after editing one script, 10,000 sources",
      rounds: 7,
      setUp: () => each(["ours", "CMake"], regenerating),
    },
    "idle-ninja": {
      title: "Ninja with nothing to do, 10,000 sources",
      rounds: 31,
      setUp: () => ({
        ours: idle(libraries(10_000), "ours"),
        "ours, globs": idle(
          project("globs-10000", (folder) => projects.libraries(folder, 10_000, { globs: true })),
          "ours",
        ),
        ...each(["GN", "CMake", "Meson"], (name) => idle(libraries(10_000), name)),
      }),
    },
    "idle-make": {
      title: "Make with nothing to do, 1,000 sources",
      rounds: 11,
      setUp: () => each(["ours", "CMake"], (name) => idle(libraries(1000), name, true)),
    },
    checks: {
      title: "100 header and function checks",
      rounds: 3,
      setUp: () => fromEmpty(project("checks", projects.checks), ["ours", "CMake"]),
    },
    tests: {
      title: "Running 1,000 trivial tests",
      rounds: 7,
      setUp() {
        const source = project("tests", (folder) => projects.trivialTests(folder, 1000));
        return {
          ours: { cwd: prepared(source, "ours", ["tests"]), command: [tool, "test", JOBS], expect: /1000 passed/ },
          CTest: { cwd: prepared(source, "CMake", []), command: ["ctest", JOBS], expect: /0 tests failed out of 1000/ },
        };
      },
    },
    split: {
      title: "One GoogleTest program, 64 cases of 50 ms",
      rounds: 3,
      setUp() {
        const cwd = prepared(project("split", projects.slowCases), "ours", ["tests"]);
        const only = (name) => ({ cwd, command: [tool, "test", "--filter", `^${name}$`], expect: /64 passed/ });
        return { "ours, split": only("split"), "ours, unsplit": only("whole") };
      },
    },
  };
}

module.exports = { scenarios };
