// Usage: npm test [-- [--test-name-pattern=REGEX] [FILE_OR_FOLDER...]]
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { root, run, setUp, environmentWithNinja } = require("./setup.js");

function testFiles(place) {
  if (fs.statSync(place).isFile()) return [place];
  return fs
    .readdirSync(place, { recursive: true })
    .filter((file) => file.endsWith(".test.ts"))
    .sort()
    .map((file) => path.join(place, file));
}

setUp();
const args = process.argv.slice(2);
const flags = args.filter((arg) => arg.startsWith("-"));
const places = args.filter((arg) => !arg.startsWith("-"));
const env = environmentWithNinja();
// Loading extra certificates slows every start of Node, and only the tests that run npm need them.
env.BFG_TEST_CA_CERTS = env.NODE_EXTRA_CA_CERTS;
delete env.NODE_EXTRA_CA_CERTS;

run(
  process.execPath,
  [
    "--require=./test/support/register.js",
    "--test",
    "--test-reporter=spec",
    `--test-concurrency=${os.availableParallelism() + 1}`,
    ...flags,
    ...(places.length > 0 ? places : [path.join(root, "test")]).flatMap(testFiles),
  ],
  { env },
);
