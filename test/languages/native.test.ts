// Objective-C, Objective-C++ and assembly.
import assert from "node:assert/strict";
import { testBackends } from "../support/project.ts";
import { attempt, needs } from "../support/tools.ts";

function compiles(language) {
  const { skip } = needs("cc", "c++");
  const works =
    !skip && attempt(["cc", "-x", language, "-E", "-"], { input: "#include <objc/runtime.h>\n" }).status === 0;
  return { skip: skip || (!works && `cc does not compile ${language}`) };
}

const COUNTER = `#import "counter.h"
  @implementation Counter
  + (int)value { return VALUE + FROM_FLAGS; }
  @end
  int counted(void) { return [Counter value]; }`;
const header = (value) => `#include <objc/runtime.h>
  #define VALUE ${value}
  __attribute__((objc_root_class)) @interface Counter { Class isa; }
  + (int)value;
  @end`;

testBackends(
  "Objective-C links with C, C++ and Objective-C++",
  {
    "build.bfg.ts": `
      const counter = static_library("counter", ["counter.m"]);
      executable("plain", ["plain.c"], { libs: [counter] });
      executable("mixed", ["mixed.mm"], { libs: [counter] });
      info(["objc", "objc++"].map((lang) => \`\${env.builder(lang).flavor} \${env.builder(lang).compiler.language}\`).join());`,
    "counter.h": header(40),
    "counter.m": COUNTER,
    "plain.c": '#include <stdio.h>\nint counted(void);\nint main(void) { printf("%d\\n", counted()); }\n',
    "mixed.mm": `#include <cstdio>
      #import "counter.h"
      int main() { int *n = new int([Counter value] + FROM_FLAGS); std::printf("%d\\n", *n); delete n; }`,
  },
  (project) => {
    const { output } = project.configure([], { OBJCFLAGS: "-DFROM_FLAGS=2", OBJCXXFLAGS: "-DFROM_FLAGS=100" });
    assert.match(output, /cc objc,cc objc\+\+/);
    project.build();
    assert.equal(project.run("plain") + project.run("mixed"), "42\n142\n");
    project.write({ "counter.h": header(50) });
    project.build();
    assert.equal(project.run("plain") + project.run("mixed"), "52\n152\n");
  },
  compiles("objective-c++"),
);

const data = (name, value) => `.data\n.globl ${name}\n${name}: .long ${value}\n.section .note.GNU-stack,"",%progbits\n`;

testBackends(
  "assembly is preprocessed when its extension says so",
  {
    "build.bfg.ts": `
      const data = static_library("data", ["a.s", "b.S"], { compile_options: [opts.define("TEN", "10")] });
      executable("app", ["main.c"], { libs: [data] });`,
    "a.s": data("one", 1),
    "b.S": `#include "b.h"\n${data("two", "TWO + TEN")}`,
    "b.h": "#define TWO 2\n",
    "main.c": '#include <stdio.h>\nextern int one, two;\nint main(void) { printf("%d %d\\n", one, two); }\n',
  },
  (project) => {
    project.configure();
    project.build();
    assert.equal(project.run("app"), "1 12\n");
    project.write({ "b.h": "#define TWO 3\n" });
    project.build();
    assert.equal(project.run("app"), "1 13\n");
  },
  { skip: needs("cc").skip || (process.platform !== "linux" && "the sources are for ELF") },
);
