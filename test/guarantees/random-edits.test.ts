// After any edit, an incremental build equals a clean one, under every tool.
// For a longer run: BFG_TEST_PROJECTS=40 BFG_TEST_EDITS=25 npm test -- test/guarantees/random-edits.test.ts
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { bundledNinjaFolder } from "../../scripts/setup.js";
import { Project } from "../support/project.ts";
import { needs } from "../support/tools.ts";
import { RandomProject } from "./random-project.ts";
import { filesBelow, tick } from "./support.ts";

const { BFG_TEST_SEED = 1, BFG_TEST_PROJECTS = 2, BFG_TEST_EDITS = 12 } = process.env;

const BOOKKEEPING = /^(\.bfg\/|\.ninja_|build\.ninja$|Makefile$|compile_commands\.json$)|\.o\.(d|mk)$/;

/** Every product in the build folder, with its contents. */
function products(project) {
  const describe = (file) =>
    fs.lstatSync(file).isSymbolicLink()
      ? fs.readlinkSync(file)
      : createHash("sha1").update(fs.readFileSync(file)).digest("hex");
  const names = filesBelow(project.builddir).filter((name) => !BOOKKEEPING.test(name));
  return Object.fromEntries(names.map((name) => [name, describe(project.built(name))]));
}

/** The same sources, with another build folder. */
function twin(project, name, backend) {
  return Object.assign(Object.create(project), { builddir: path.join(project.root, name), backend });
}

/** Touches only what differs. A renamed file keeps its time. */
function update(project, before, after, [from, to] = []) {
  const inSource = (name) => path.join(project.srcdir, name);
  tick(project);
  if (from) {
    fs.mkdirSync(path.dirname(inSource(to)), { recursive: true });
    fs.renameSync(inSource(from), inSource(to));
    before = { ...before, [to]: before[from] };
  }
  for (const name of Object.keys(before).filter((each) => !(each in after))) {
    fs.rmSync(inSource(name.endsWith("/build.bfg.ts") ? path.dirname(name) : name), { recursive: true, force: true });
  }
  project.write(Object.fromEntries(Object.entries(after).filter(([name, text]) => before[name] !== text)));
}

for (let seed = Number(BFG_TEST_SEED); seed < Number(BFG_TEST_SEED) + Number(BFG_TEST_PROJECTS); seed++) {
  test(`${BFG_TEST_EDITS} random edits of project ${seed}`, needs("ninja", "make"), (t) => {
    const model = new RandomProject(seed);
    let files = model.files();
    const ninja = new Project(t, files, "ninja");
    if (seed % 2 === 0) ninja.env.PATH = bundledNinjaFolder() + path.delimiter + process.env.PATH;
    const incremental = [ninja, twin(ninja, "make", "make")];
    for (const project of incremental) project.configure();
    for (const project of incremental) project.build();

    const history = [];
    while (history.length < Number(BFG_TEST_EDITS)) {
      history.push(model.edit());
      update(ninja, files, (files = model.files()), model.renamed);
      try {
        const clean = twin(ninja, "clean", history.length % 2 ? "ninja" : "make");
        fs.rmSync(clean.builddir, { recursive: true, force: true });
        clean.configure();
        clean.build();
        assert.equal(clean.run("app"), model.expectedOutput());
        for (const project of incremental) {
          project.build();
          assert.deepEqual(products(project), products(clean), `${project.backend} differs from a clean build`);
          project.assertUpToDate();
        }
      } catch (error) {
        t.diagnostic(`the edits: ${history.join("; ")}`);
        throw error;
      }
    }
  });
}
