// Windows, with Microsoft's command line. Debian: clang-tools-19, lld-19, llvm-19, wine.
// lld-link, llvm-lib and llvm-rc of the compiler's release are found by themselves.
target_platform("winnt", "x86_64");
compiler(["clang-cl-19", "clang-cl"], "c", { strict: true });
emulator(["env", "WINEDEBUG=-all", "wine"]);

// Without Microsoft's libraries there is no C runtime to ask for, or to check the stack with.
if (!environ.LIB) {
  compile_options("/GS- /Zl", "c");
  compile_options("/GS- /Zl", "c++");
}
