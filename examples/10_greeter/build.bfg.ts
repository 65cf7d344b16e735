// Needs: /usr/include/zlib.h
// A whole project: a shared and a static library, a program that uses zlib, tests under a driver, and an install.
project("greeter", "1.2.0");
global_options([opts.std("c++17"), opts.warning("all", "extra")], "c++");
global_options([opts.warning("all", "extra")], "c");

const include = header_directory("include", "**/*.hpp");
const zlib = find_package("zlib", ">=1.2");

// This archive ends up in a shared library, so it is compiled as position-independent code.
const text = static_library("text", ["src/text.c"]);
const greet = shared_library("greet", ["src/greet.cpp"], {
  version: "1.2.0",
  soversion: "1",
  libs: [text],
  public: { includes: [include] },
});

// It runs from the build folder as it is, and so does the installed copy.
const app = executable("greeter", ["src/main.cpp"], { libs: [greet], packages: [zlib] });

// The driver is built first, then gets each test as one argument.
const driver = test_driver(executable("driver", ["test/driver.c"]));
test(executable("test_greet", ["test/greet.cpp"], { libs: [greet] }), { driver });
test([app, "Ada Lovelace"], { driver });

install(app, greet, include);
