// Needs: pkg-config
// With a `protocol`, the runner reports each case of a test program, not just its exit status.
// After `ninja test`, open test-results/index.html in the build folder.
project("frameworks", "1.0");
global_options([opts.std("c++17")], "c++");

const roman = static_library("roman", ["roman.cpp"]);

// TAP needs no library: the program prints a line for each case.
test(executable("test_tap", ["test_tap.cpp"], { libs: [roman] }), { protocol: "tap", labels: ["quick"], timeout: 10 });

try {
  const gtest = find_package("gtest_main");
  // `split` spreads the cases over all cores, and a crash then loses only its own case.
  test(executable("test_gtest", ["test_gtest.cpp"], { libs: [roman], packages: [gtest] }), {
    protocol: "gtest",
    split: true,
  });
} catch (error) {
  if (!(error instanceof PackageResolutionError)) throw error;
  warning("GoogleTest is not installed, so its test is left out");
}
