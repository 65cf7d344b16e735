// Each argument is the command line of one child, which must print the usage and exit with 2.
import { spawnSync } from "node:child_process";
import { exited, expect, starts_with } from "bfg9000-ts/matchers";

for (const child of process.argv.slice(2)) {
  const result = spawnSync(child, { shell: true, encoding: "utf8" });
  expect(result, exited(2), child);
  expect(result.stderr, starts_with("usage:"), child);
}
