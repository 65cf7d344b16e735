// The smallest project: one program, which is also its own test.
const hello = executable("hello", ["hello.c"]);

// Programs that are tests are not built by default, unless they are named here.
default_targets(hello);
test(hello);
