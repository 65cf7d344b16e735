// What only Windows has: a module-definition file, resources, and a program without a console. Other targets ignore them.
//   bfg9000-ts configure build --toolchain ../40_platforms/toolchains/windows-mingw.ts
project("banner", "2.1");

// The .def file says what the DLL exports, so the header needs no __declspec.
const banner = shared_library("banner", ["banner.cpp", "banner.rc"], {
  module_defs: "banner.def",
  version: "2.1",
  compile_options: [opts.define("BANNER_TEXT", JSON.stringify("Hello, resources"))],
});

const viewer = executable("viewer", ["viewer.c"], { libs: [banner], link_options: [opts.gui({ main: true })] });

// The test finds this DLL in another folder, and those of the C++ runtime in the compiler's.
test(executable("test/test_banner", ["test_banner.c"], { libs: [banner] }));

install(viewer, banner);
