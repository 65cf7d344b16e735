// Asking the compiler, and writing the answers into config.h.
project("portable", "1.2");

if (check({ flag: "-Wshadow" })) global_options(["-Wshadow"], "c");

// The whole table runs in parallel. `.bfg/configure.log` in the build folder shows each command.
const found = checks({
  HAVE_UNISTD_H: { header: "unistd.h" },
  HAVE_STRLCPY: { function: "strlcpy", headers: ["string.h"] },
  SIZEOF_LONG: { sizeof: "long" },
});

const config = config_header("config.h", found);
const version = configure_file("version.h", "version.h.in", { VERSION: "1.2", EXPERIMENTAL: false });

test(executable("portable", ["portable.c"], { includes: [config, version] }));
