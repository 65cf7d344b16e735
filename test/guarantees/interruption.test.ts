// Configure is killed, runs out of room, or meets another.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { promisify } from "node:util";
import { Project, testBackends } from "../support/project.ts";
import { attempt, needs, TOOL } from "../support/tools.ts";
import { assertFails } from "./support.ts";

/** The prefix decides a command, a written file, and which outputs there are. */
const FILES = {
  "build.bfg.ts": `
    const name = Path("", InstallRoot.prefix).toString().slice(1);
    const written = configure_file("written", "template", { name });
    default_targets(build_step("out", { cmd: ["sed", "s/$/ " + name + "/", written], capture: true }), copy_file(name, "template"));`,
  template: "@name@\n",
};

function assertWhole(project, names) {
  const [name] = project.read("out").split(" ");
  assert.ok(names.includes(name), name);
  assert.equal(project.read("out"), `${name} ${name}\n`);
  assert.deepEqual(
    fs.readdirSync(project.builddir).filter((each) => /^v\d+$/.test(each)),
    [name],
  );
  project.assertUpToDate();
  return name;
}

const withFault = (project, FAULT, at) => ({
  NODE_OPTIONS: `--require ${JSON.stringify(path.join(__dirname, "fault.js"))}`,
  FAULT,
  FAULT_AT: String(at),
  FAULT_IN: project.builddir,
});

const configureWith = (project, fault, at, name) =>
  project.tryConfigure(["--prefix", `/${name}`], withFault(project, fault, at));

// Every point, under both backends, takes a minute: BFG_TEST_STRIDE=1.
const STRIDE = Number(process.env.BFG_TEST_STRIDE ?? 4);

for (const [i, fault] of ["kill", "full"].entries()) {
  testBackends(
    `after ${fault === "kill" ? "a kill" : "a full disk"}, the folder has the old build or the new one`,
    FILES,
    (project) => {
      project.configure(["--prefix", "/v0"]);
      project.build();
      const seen = new Set();
      const first = 1 + ((i + (project.backend === "make" ? 2 : 0)) % STRIDE);
      for (let at = first, old = "v0"; ; at += STRIDE) {
        const result = configureWith(project, fault, at, `v${at}`);
        if (fault === "full" && result.status !== 0)
          assertFails(result, /cannot write the build files in .*: the disk is full/);
        project.build();
        old = assertWhole(project, result.status === 0 ? [`v${at}`] : [old, `v${at}`]);
        if (result.status === 0) break;
        seen.add(old === `v${at}` ? "new" : "old");
      }
      assert.deepEqual([...seen], ["old", "new"]);
    },
  );
}

testBackends("a real limit on file size leaves the old build", FILES, (project) => {
  project.configure(["--prefix", "/v0"]);
  const command = [process.execPath, TOOL, "configure-into", project.srcdir, project.builddir, "--prefix", "/v1"];
  const result = attempt(["sh", "-c", 'ulimit -f 1; exec "$@"', "sh", ...command, "--backend", project.backend]);
  assertFails(result, /cannot write the build files .* larger than the system allows/);
  project.build();
  assertWhole(project, ["v0"]);

  // As after a first configure that was killed just before its end.
  fs.rmSync(project.built(project.backend === "make" ? "Makefile" : "build.ninja"));
  assert.equal(project.tool(["build", project.builddir]).status, 0);
});

test("configures of one folder take turns, whatever claims the dead have left", needs("ninja", "make"), async (t) => {
  const project = new Project(t, {
    ...FILES,
    "build.bfg.ts": `${FILES["build.bfg.ts"]}
      const fs = require("fs"), turn = env.builddir + "/turn";
      fs.writeFileSync(turn, "", { flag: "wx" });
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200);
      fs.rmSync(turn);`,
  });
  fs.mkdirSync(project.built(".bfg"), { recursive: true });
  fs.writeFileSync(project.built(`.bfg/lock-${attempt(["true"]).pid}-any`), "");
  // The number of a live process, which started at another time than the claim says.
  if (process.platform === "linux") fs.writeFileSync(project.built(`.bfg/lock-${process.pid}-1`), "");
  await Promise.all(
    ["ninja", "make", "ninja", "make"].map((backend, i) =>
      promisify(execFile)(
        process.execPath,
        [TOOL, "configure-into", project.srcdir, project.builddir, "-B", backend, "--prefix", `/v${i}`],
        { timeout: 60_000 },
      ),
    ),
  );
  assert.notEqual(project.has("Makefile"), project.has("build.ninja"));
  project.backend = project.has("Makefile") ? "make" : "ninja";
  project.build();
  assertWhole(project, project.backend === "make" ? ["v1", "v3"] : ["v0", "v2"]);
  assert.deepEqual(
    fs.readdirSync(project.built(".bfg")).filter((name) => name.startsWith("lock")),
    [],
  );
});
