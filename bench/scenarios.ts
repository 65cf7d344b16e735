// What is measured. Each scenario sets its contenders up in the work folder, and the first of them is ours.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { cxxProject, EDITS } from "./cxx-project.ts";
import { type Contender, run } from "./measure.ts";
import { editModule, modulesProject } from "./modules-project.ts";
import * as projects from "./projects.ts";
import { type Choices, CMAKE, GN, MESON, NEW_CMAKE, type Tool } from "./tools.ts";

export interface Bench {
  readonly work: string;
  readonly ours: Tool;
}

export interface Scenario {
  readonly title: string;
  readonly rounds: number;
  /** Whether one run takes so long that none is spent on warming caches. */
  readonly slow?: boolean;
  setUp(bench: Bench): Record<string, Contender>;
}

const JOBS = `-j${os.availableParallelism()}`;
const PEERS = [CMAKE, NEW_CMAKE, MESON];

/** With `BENCH_PRETEND` set, it writes an empty object and the real depfile. An idle build cannot tell the difference. */
const PRETENDING_CC = `#!/bin/sh
[ -n "$BENCH_PRETEND" ] || exec gcc "$@"
for word; do
  case $before in -o) output=$word ;; -MF) depfile=$word ;; -c) source=$word ;; esac
  before=$word
done
: > "$output"
case $source in */source*) headers=\${source%/*}/lib.h ;; esac
[ -z "$depfile" ] || echo "$output: $source /usr/include/stdc-predef.h $headers" > "$depfile"
`;

function each(tools: readonly Tool[], contender: (tool: Tool) => Contender): Record<string, Contender> {
  return Object.fromEntries(tools.map((tool) => [tool.name, contender(tool)]));
}

function slug(...parts: readonly unknown[]): string {
  return parts.filter(Boolean).join("-").replace(/\W+/g, "-");
}

function project({ work }: Bench, name: string, write: (folder: string) => void): string {
  const folder = path.join(work, name);
  if (!fs.existsSync(folder)) write(folder);
  return folder;
}

function libraries(bench: Bench, count: number, globs: boolean = false): string {
  return project(bench, slug("sources", count, globs && "globs"), (folder) => projects.libraries(folder, count, globs));
}

function fromEmpty(cwd: string, tools: readonly Tool[]): Record<string, Contender> {
  return each(tools, (tool) => ({
    cwd,
    command: tool.configure(slug("empty", tool.name)),
    before: () => fs.rmSync(path.join(cwd, slug("empty", tool.name)), { recursive: true, force: true }),
  }));
}

/** The build folder, configured. Ours is configured anew, since the tool may have changed since the last run. */
function configured(source: string, tool: Tool, choices: Choices = {}, variables: NodeJS.ProcessEnv = {}): string {
  const out = slug(choices.make ? "make" : "ninja", tool.name, choices.unity && "unity");
  if (tool.name === "ours" || !fs.existsSync(path.join(source, out)))
    run(tool.configure(out, choices), source, variables);
  return path.join(source, out);
}

function built(source: string, tool: Tool): string {
  const folder = configured(source, tool);
  run(["ninja", JOBS, ...tool.targets], folder);
  return folder;
}

function idle(bench: Bench, source: string, tool: Tool, make: boolean = false): Contender {
  const bin = project(bench, "bin", (folder) => projects.write(folder, { cc: PRETENDING_CC }, 0o755));
  const PATH = bin + path.delimiter + process.env.PATH;
  const cwd = configured(source, tool, { make }, { PATH });
  const command = [make ? "make" : "ninja", ...tool.targets];
  run([...command, JOBS], cwd, { PATH, BENCH_PRETEND: "1" });
  return { cwd, command, expect: make ? /^(?![^]*(CC|Building|Linking) )/ : /^ninja: no work to do/ };
}

function regenerating(bench: Bench, tool: Tool): Contender {
  const source = project(bench, "edited-10000", (folder) => projects.libraries(folder, 10_000));
  const [script, call] = tool === bench.ours ? ["build.bfg.ts", "alias"] : ["CMakeLists.txt", "add_custom_target"];
  return {
    cwd: configured(source, tool),
    command: ["ninja", "build.ninja"],
    before: () => fs.appendFileSync(path.join(source, "lib100", script), `${call}("edit${Date.now()}")\n`),
    expect: /Regenerated|Generating done/,
  };
}

/** Each tool has its own copy, so that it sees only the edits that are meant for it. */
function cxxSources(bench: Bench, tool: Tool): string {
  return project(bench, slug("cxx", tool.name), cxxProject);
}

function cleanBuild(bench: Bench, tool: Tool, unity: boolean): Contender {
  const cwd = configured(cxxSources(bench, tool), tool, { unity });
  return {
    cwd,
    command: ["ninja", JOBS, ...tool.targets],
    before: () => run(["ninja", "clean"], cwd),
    expect: /test49/,
  };
}

function rebuilding({ title, make }: (typeof EDITS)[keyof typeof EDITS]): Scenario {
  let number = Date.now() % 1e9;
  const contender = (bench: Bench, tool: Tool): Contender => ({
    cwd: built(cxxSources(bench, tool), tool),
    command: ["ninja", JOBS, ...tool.targets],
    before: () => make(cxxSources(bench, tool), ++number),
    expect: /^\[1\//,
  });
  return {
    title: `Rebuild after a change to ${title}`,
    rounds: 7,
    slow: true,
    setUp: (bench) => each([bench.ours, ...PEERS], (tool) => contender(bench, tool)),
  };
}

/** With Clang, since CMake refuses GCC 12. `work` gives what differs between the scenarios. */
function withModules(
  title: string,
  rounds: number,
  work: (source: string, cwd: string) => Pick<Contender, "before" | "expect">,
): Scenario {
  const contender = (bench: Bench, tool: Tool): Contender => {
    const source = project(bench, slug("modules", tool.name), modulesProject);
    const cwd = configured(source, tool, {}, { CXX: "clang++-19" });
    return { cwd, command: ["ninja", JOBS], ...work(source, cwd) };
  };
  return {
    title: `200 modules: ${title}`,
    rounds,
    setUp: (bench) => each([bench.ours, NEW_CMAKE], (tool) => contender(bench, tool)),
  };
}

export const SCENARIOS: Readonly<Record<string, Scenario>> = {
  "configure-1": {
    title: "Configure, 1 source",
    rounds: 31,
    setUp: (bench) => fromEmpty(project(bench, "sources-1", projects.oneSource), [bench.ours, GN, ...PEERS]),
  },
  "configure-10k": {
    title: "Configure, 10,000 sources",
    rounds: 9,
    setUp: (bench) => fromEmpty(libraries(bench, 10_000), [bench.ours, GN, ...PEERS]),
  },
  "configure-100k": {
    title: "Configure, 100,000 sources",
    rounds: 7,
    slow: true,
    setUp: (bench) => fromEmpty(libraries(bench, 100_000), [bench.ours, GN, CMAKE, NEW_CMAKE]),
  },
  regenerate: {
    title: "Regenerate after editing one script, 10,000 sources",
    rounds: 15,
    setUp: (bench) => each([bench.ours, CMAKE, NEW_CMAKE], (tool) => regenerating(bench, tool)),
  },
  "idle-ninja": {
    title: "Ninja with nothing to do, 10,000 sources",
    rounds: 21,
    setUp: (bench) => ({
      ours: idle(bench, libraries(bench, 10_000), bench.ours),
      "ours, globs": idle(bench, libraries(bench, 10_000, true), bench.ours),
      ...each([GN, ...PEERS], (tool) => idle(bench, libraries(bench, 10_000), tool)),
    }),
  },
  "idle-make": {
    title: "Make with nothing to do, 1,000 sources",
    rounds: 5,
    setUp: (bench) => each([bench.ours, CMAKE, NEW_CMAKE], (tool) => idle(bench, libraries(bench, 1000), tool, true)),
  },
  clean: {
    title: "Clean build of the C++ project",
    rounds: 1,
    slow: true,
    setUp: (bench) => each([bench.ours, ...PEERS], (tool) => cleanBuild(bench, tool, false)),
  },
  unity: {
    title: "Clean build of the C++ project, in unity batches of 8",
    rounds: 5,
    slow: true,
    setUp: (bench) => each([bench.ours, ...PEERS], (tool) => cleanBuild(bench, tool, true)),
  },
  ...Object.fromEntries(Object.entries(EDITS).map(([name, edit]) => [`rebuild-${name}`, rebuilding(edit)])),
  "modules-clean": withModules("a clean build", 2, (_, cwd) => ({
    before: () => run(["ninja", "clean"], cwd),
    expect: /m199/,
  })),
  "modules-edit": withModules("one interface is edited", 9, (source) => ({
    before: () => editModule(source, Date.now() % 1e9),
    expect: /m199/,
  })),
  "modules-idle": withModules("nothing to do", 21, () => ({ expect: /no work to do/ })),
  checks: {
    title: "100 header and function checks",
    rounds: 1,
    slow: true,
    setUp: (bench) => fromEmpty(project(bench, "checks", projects.checks), [bench.ours, CMAKE, NEW_CMAKE]),
  },
  tests: {
    title: "Running 1,000 trivial tests",
    rounds: 5,
    setUp(bench) {
      const source = project(bench, "tests", (folder) => projects.trivialTests(folder, 1000));
      return {
        ours: { cwd: built(source, bench.ours), command: [bench.ours.program, "test", JOBS], expect: /1000 passed/ },
        CTest: { cwd: built(source, CMAKE), command: ["ctest", JOBS], expect: /0 tests failed out of 1000/ },
      };
    },
  },
  split: {
    title: "One GoogleTest program, 64 cases of 50 ms",
    rounds: 3,
    slow: true,
    setUp(bench) {
      const cwd = built(project(bench, "split", projects.slowCases), bench.ours);
      const only = (name: string): Contender => ({
        cwd,
        command: [bench.ours.program, "test", "--filter", `^${name}$`],
        expect: /64 passed/,
      });
      return { "ours, split": only("split"), "ours, unsplit": only("whole") };
    },
  },
};
