// Scripts as commands, tests and drivers.
import assert from "node:assert/strict";
import { testBackends } from "../support/project.ts";
import { needs } from "../support/tools.ts";

const INTERPRETED = {
  python3: ["PYTHON", "say.py", "import sys\nprint(sys.argv[1])\n"],
  perl: ["PERL", "say.pl", 'print "$ARGV[0]\\n";\n'],
  ruby: ["RUBY", "say.rb", "puts ARGV[0]\n"],
  lua: ["LUA", "say.lua", "print(arg[1])\n"],
};

for (const [program, [variable, file, text]] of Object.entries(INTERPRETED)) {
  testBackends(
    `${variable} runs ${file}`,
    {
      "build.bfg.ts": `
        const script = source_file("${file}");
        default_targets(build_step("said", { cmd: [script, "a b"], capture: true }));
        info(env.run([script, "now"], { stdout: env.Mode.pipe }));`,
      [file]: text,
      wrapper: `#!/bin/sh\necho "$1"\nshift\nexec ${program} "$@"\n`,
    },
    (project) => {
      // One backend gets the usual interpreter, and the other the variable's.
      const chosen = project.backend === "make";
      assert.match(project.configure([], { [variable]: chosen ? "./wrapper chosen" : undefined }).output, /now\n/);
      project.build();
      assert.equal(project.read("said"), chosen ? "chosen\na b\n" : "a b\n");
    },
    needs(program),
  );
}

const PROGRAMS = {
  "module.ts": `import { twice } from "./lib/twice.js";
    enum Kind { One = 1 }
    console.log(await Promise.resolve(twice(Kind.One)), process.argv[2]);`,
  "common.cts": `const { twice } = require("./lib/twice.ts");
    if (require.main === module) console.log(twice(1 as number), process.argv[2]);`,
  "common.js": `if (require.main === module) console.log(require("./lib/twice.ts").twice(1), process.argv[2]);`,
  "module.js": `import { twice } from "./lib/twice.ts";\nconsole.log(twice(1), process.argv[2]);`,
};

testBackends(
  "JavaScript and TypeScript files run as commands, tests and drivers",
  {
    ...PROGRAMS,
    "build.bfg.ts": `
      for (const name of ${JSON.stringify(Object.keys(PROGRAMS))})
        default_targets(build_step(name + ".out", { cmd: [source_file(name), "--help"], capture: true }));
      test([source_file("module.ts"), "x"], { expect: { stdout: "2 x\\n" } });
      test(source_file("throws.ts"), { expect: { status: 1, stderr: match.regex_search("throws.ts:2") } });
      const driver = test_driver(source_file("driver.mts"), { expect: { stdout: "common.js matched\\n" } });
      test(source_file("common.js"), { driver });`,
    "lib/twice.ts": "export function twice(n: number): number { return 2 * n; }",
    "throws.ts": 'type Unused = number;\nthrow new Error("no");',
    "driver.mts": `import path from "node:path";
      import { equal_to } from "bfg9000-ts/matchers";
      console.log(path.basename(process.argv[2] as string), typeof equal_to === "function" && "matched");`,
  },
  (project) => {
    project.configure();
    project.build(["all", "test"]);
    for (const name of Object.keys(PROGRAMS)) assert.equal(project.read(`${name}.out`), "2 --help\n", name);
  },
);
