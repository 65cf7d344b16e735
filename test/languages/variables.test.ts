import assert from "node:assert/strict";
import { test } from "node:test";
import { Project } from "../support/project.ts";

const COMPILERS = {
  objc: "OBJC",
  "objc++": "OBJCXX",
  f77: "FC",
  f95: "FC",
  asm: "CC",
  java: "JAVAC",
  scala: "SCALAC",
  lex: "LEX",
  yacc: "YACC",
  qtmoc: "MOC",
  qrc: "RCC",
  qtui: "UIC",
};

test("env.builder() reports the tool that each variable names, installed or not", (t) => {
  const project = new Project(t, {
    "build.bfg.ts": `
      for (const lang of ${JSON.stringify(Object.keys(COMPILERS))}) {
        const { compiler, brand, version, runner } = env.builder(lang);
        info([compiler.language, ...compiler.command, compiler.found, brand, version, runner?.command].join());
      }`,
  });
  const names = [...Object.values(COMPILERS), "JAVACMD", "SCALACMD"];
  const { output } = project.configure([], Object.fromEntries(names.map((name) => [name, `no-${name} -x`])));
  const runners = { java: "no-JAVACMD,-x", scala: "no-SCALACMD,-x" };
  assert.deepEqual(
    output.match(/(?<=^info: ).*/gm),
    Object.entries(COMPILERS).map(([lang, name]) => `${lang},no-${name},-x,false,unknown,,${runners[lang] ?? ""}`),
  );
});
