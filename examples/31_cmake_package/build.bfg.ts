// A library that CMake projects can find. After `ninja install`, build the one in consumer/:
//
//   cmake -S consumer -B consumer-build -DCMAKE_PREFIX_PATH=PREFIX && cmake --build consumer-build
project("greet", "1.2.0");

const include = header_directory("include", "*.h");

// What is public reaches CMake's users too: the headers, and the definition.
const greet = library("greet", ["src/greet.c"], {
  public: { includes: [include], compile_options: [opts.define("GREETING", '"Hello"')] },
});

// Installs the library, its headers and the config files. The target is Greet::greet; the version is the project's.
cmake_package("Greet", { libs: [greet] });
