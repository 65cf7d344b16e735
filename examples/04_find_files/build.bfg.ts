// Adding or deleting a file that matches regenerates the build by itself. The filter leaves out `_windows.c` on POSIX
// systems and `_posix.c` on Windows; both, and the `extra` files, still go into the source archive.
const sources = find_files("src/**/*.c", { extra: "*.h", filter: filter_by_platform });

test(executable("finder", sources, { includes: "src" }));
