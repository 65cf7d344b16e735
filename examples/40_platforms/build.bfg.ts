// One script for every platform. Configure it as it is, or with one of the scripts in toolchains/:
//   bfg9000-ts configure build-arm --toolchain toolchains/linux-aarch64.ts
// The sources use no C library, so that they also link where the target's SDK is not installed.
project("primes", "1.2.3");

// This program runs during the build, so it is built for the machine that builds.
const sieve = executable("sieve", ["tools/sieve.c"], { native: true });
const table = build_step("table.c", { cmd: [sieve, 100], capture: true });

// Without Microsoft's C runtime, nothing calls main or sets up a DLL.
const bare = env.builder("c").flavor === "msvc" && !env.getvar("LIB");
const start = { entry_point: bare ? "main" : undefined };

const include = header_directory("include", "*.h");
const primes = library("lib/primes", ["src/primes.c", table], {
  version: "1.2.3",
  soversion: "1",
  link_options: bare ? ["/NOENTRY"] : [],
  public: { includes: [include] },
});

// The resource script counts only on Windows.
const app = executable("count_primes", ["src/main.c", "src/main.rc"], { libs: [primes], ...start });

// Tests run through the toolchain's emulator, or are skipped when it has none.
test(executable("test/test_primes", ["test/primes.c"], { libs: [primes], ...start }));

install(app, primes, include);
