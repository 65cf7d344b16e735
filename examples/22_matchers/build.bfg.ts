// `expect` tests a program from the outside: by its status and by what it prints.
project("matchers", "1.0");

const stats = executable("stats", ["stats.c"]);
default_targets(stats);

const samples = [1, 2, 3, 4];
const stdin = samples.join(" ");

// A plain value must be equal. Objects may hold matchers, and functions may use the script's variables.
test([stats, "--json"], {
  stdin,
  expect: {
    stdout: match.filter(JSON.parse, {
      count: match.make_matcher((count) => count === samples.length, "the number of samples"),
      mean: match.near_to(2.5, 1e-9),
    }),
    stderr: "",
  },
});

// `bfg9000-ts test --update-golden` rewrites this file from the actual output.
test(stats, { name: "table", stdin, expect: { stdout: match.golden("table.txt") } });

test(stats, { name: "no input", expect: { status: match.exited(1), stderr: match.contains("no numbers") } });

// A driver in TypeScript has the same matchers.
const driver = test_driver(source_file("refuses.ts"), { name: "bad flags", wrap_children: true });
test_each(stats, ["--xml", "-"], { driver });
