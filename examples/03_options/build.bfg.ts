// `opts` mean the same to every compiler. A plain string is passed as it is, so ask which compiler it is for.
global_options([opts.std("c++17"), opts.warning("all", "error")], "c++");
if (env.builder("c++").flavor === "cc") global_options(["-Wshadow"], "c++");

const program = executable("options", ["options.cpp"], {
  compile_options: [opts.optimize("speed"), opts.define("GREETING", JSON.stringify("Hello, $USER!"))],
  pch: "common.hpp",
});

test(program);
