// Usage: npm run bench [-- [--work FOLDER] [SCENARIO...]]
// With --work, the projects and their builds are kept in that folder for the next run.
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { parseArgs } = require("node:util");
const { root, setUp } = require("../scripts/setup.js");
const { race, run } = require("./measure.js");
const { scenarios } = require("./scenarios.js");

const PEERS = {
  cmake: "cmake",
  meson: "meson",
  gn: "generate-ninja",
  ninja: "ninja-build",
  make: "make",
  time: "time",
};

function peerVersions() {
  return Object.entries(PEERS).map(([program, debianPackage]) => {
    try {
      return `${program} ${/\d[\d.]*/.exec(run([program, "--version"], root).split("\n")[0])?.[0] ?? ""}`.trim();
    } catch {
      throw new Error(`${program} is needed; Debian has it in the package ${debianPackage}`);
    }
  });
}

/** The command as npm installs it for a user. */
function installTool(work) {
  const home = path.join(work, "tool");
  fs.rmSync(home, { recursive: true, force: true });
  fs.mkdirSync(home, { recursive: true });
  fs.writeFileSync(path.join(home, "package.json"), "{}");
  const tarball = run(["npm", "pack", "--silent", "--pack-destination", home], root).trim().split("\n").at(-1);
  run(["npm", "install", "--offline", "--no-audit", `./${tarball}`], home);
  return path.join(home, "node_modules", ".bin", "bfg9000-ts");
}

function report(title, results) {
  const [[, ours]] = Object.entries(results);
  console.log(`\n${title}`);
  for (const [name, { seconds, megabytes }] of Object.entries(results)) {
    const ratio =
      seconds === ours.seconds ? "" : `${(seconds / ours.seconds).toFixed(2).padStart(7)}× the first row's time`;
    console.log(
      `  ${name.padEnd(14)}${seconds.toFixed(3).padStart(8)} s${megabytes.toFixed(0).padStart(6)} MB${ratio}`,
    );
  }
}

function main() {
  const { values, positionals } = parseArgs({ options: { work: { type: "string" } }, allowPositionals: true });
  const names = Object.keys(scenarios());
  const unknown = positionals.find((name) => !names.includes(name));
  if (unknown) throw new Error(`there is no scenario "${unknown}"; the choices are ${names.join(", ")}`);
  setUp();
  console.log(
    `${os.availableParallelism()} cores of ${os.cpus()[0].model}; Node ${process.versions.node}; ${peerVersions().join(", ")}`,
  );

  const work = values.work ? path.resolve(values.work) : fs.mkdtempSync(path.join(os.tmpdir(), "bfg-bench-"));
  try {
    const all = scenarios(work, installTool(work));
    const results = {};
    for (const name of positionals.length > 0 ? positionals : names) {
      results[name] = race(all[name].setUp(), all[name].rounds);
      report(all[name].title, results[name]);
    }
    const [small, large] = [results["configure-10k"], results["configure-100k"]];
    if (small && large)
      console.log(
        `\nFrom 10,000 to 100,000 sources: ${(large.ours.seconds / small.ours.seconds).toFixed(1)}× the time`,
      );
  } finally {
    if (!values.work) fs.rmSync(work, { recursive: true, force: true });
  }
}

try {
  main();
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
