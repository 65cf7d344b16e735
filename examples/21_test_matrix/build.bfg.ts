// One test body, run for several types, each with values of its own.
project("matrix", "1.0");

// Three programs and nine tests, from roundtrip<int>(-1) to roundtrip<std::string>(bar).
// A type is a compile; a value is only a run, so adding one recompiles nothing.
test_matrix("roundtrip", ["roundtrip.cpp"], {
  types: { int: [-1, 0, 1, 99], char: ["a", "B", "z"], "std::string": ["foo", "bar"] },
  packages: [find_package("boost_unit_test_framework")],
  protocol: "boost",
});

// One program, and a test for each row. The row's values are its arguments.
const solver = executable("solver", ["solver.cpp"]);
test_each(
  solver,
  [
    [0, 17],
    [3, 37.5],
  ],
  { name: "i={},j={}" },
);
