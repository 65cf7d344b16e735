// macOS on Apple silicon, from another system. Debian: clang-19, lld-19, llvm-19.
// There is no emulator, so tests are skipped.
target_platform("macos", "aarch64");
compiler(
  [
    ["clang-19", "--target=arm64-apple-macos11"],
    ["clang", "--target=arm64-apple-macos11"],
  ],
  "c",
  { strict: true },
);
linker(["ld64.lld-19", "ld64.lld"], { strict: true });

// Without an SDK, the result can be inspected, but lacks the system's library.
if (environ.SDKROOT) sysroot(environ.SDKROOT);
else link_options("-nostdlib -Wl,-U,dyld_stub_binder");
