// Times whole processes, interleaved, so that a change in the machine's load falls on all of them alike.
const { spawnSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { bundledNinjaFolder, environmentWithNinja } = require("../scripts/setup.js");

// Loading extra certificates would add to each start of Node.
const { NODE_EXTRA_CA_CERTS: _, ...ENVIRONMENT } = environmentWithNinja();
// Every tool gets the same, pinned Ninja, and not npm's wrapper of it, which starts Node.
ENVIRONMENT.PATH = bundledNinjaFolder() + path.delimiter + ENVIRONMENT.PATH;

function run([program, ...args], cwd) {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd,
    env: ENVIRONMENT,
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  if (status !== 0)
    throw new Error(
      `${[program, ...args].join(" ")} failed in ${cwd}\n${error?.message ?? stdout.slice(-2000) + stderr}`,
    );
  return stdout;
}

/** In megabytes, of the largest process. GNU time measures it. */
function peakMemory({ command, cwd }) {
  const report = path.join(os.tmpdir(), `bfg-bench-${process.pid}`);
  run(["time", "-f", "%M", "-o", report, ...command], cwd);
  const kilobytes = Number(fs.readFileSync(report, "utf8"));
  fs.rmSync(report);
  return kilobytes / 1024;
}

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[sorted.length >> 1] + sorted[(sorted.length - 1) >> 1]) / 2;
}

/**
 * Each contender is `{ command, cwd, before?, expect? }`: `before` runs untimed ahead of each run, and the output must
 * match `expect`. A first, untimed round warms the caches and gives the memory. Returns `{ seconds, megabytes }` by name.
 */
function race(contenders, rounds) {
  const entries = Object.entries(contenders).map(([name, contender]) => {
    contender.before?.();
    return { name, contender, megabytes: peakMemory(contender), times: [] };
  });
  for (let round = 0; round < rounds; round++) {
    for (const { name, contender, times } of entries) {
      contender.before?.();
      const start = process.hrtime.bigint();
      const output = run(contender.command, contender.cwd);
      times.push(Number(process.hrtime.bigint() - start) / 1e9);
      if (contender.expect && !contender.expect.test(output))
        throw new Error(`${name} did other work than was meant:\n${output}`);
    }
  }
  return Object.fromEntries(entries.map(({ name, times, megabytes }) => [name, { seconds: median(times), megabytes }]));
}

module.exports = { run, race };
