// A library, a program that uses it, a test, and an install.
project("stack", "1.0.0");
global_options([opts.warning("all", "extra")], "c");

const include = header_directory("include", "*.h");

// Shared by default; `--enable-static` and `--disable-shared` change that. Whatever lists the library in `libs` gets
// what is under `public`.
const stack = library("stack", ["src/stack.c"], { public: { includes: [include] } });

const reverse = executable("reverse", ["src/reverse.c"], { libs: [stack] });

test(executable("test_stack", ["test/stack.c"], { libs: [stack] }));
install(reverse, stack, include);
