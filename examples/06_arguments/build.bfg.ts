// Try: bfg9000-ts configure build --name Ada --times 2 --enable-shouting
const greeting = `Hello, ${argv.name}${argv.shouting ? "!" : "."}`;

const hello = executable("hello", ["hello.c"], {
  compile_options: [opts.define("GREETING", JSON.stringify(greeting)), opts.define("TIMES", `${argv.times}`)],
});

default_targets(hello);
test(hello);
