// Needs: pkg-config
// find_package() does not say where a library comes from. mopack.yml does: configure builds both of these from the
// sources in vendor/, and a mopack-local.yml or `-p FILE` could take them from the system instead.
project("wordcount", "1.0");

const shout = find_package("shout", ">=1.0");
const tally = find_package("tally");

const app = executable("wordcount", ["main.c"], { packages: [shout, tally] });
test([app, "one two three"]);

// This installs libshout too.
install(app);
