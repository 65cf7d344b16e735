// Linux on 64-bit ARM. Debian: gcc-aarch64-linux-gnu, qemu-user.
// The C++ compiler, the archiver and the target platform follow from the C compiler.
compiler("aarch64-linux-gnu-gcc", "c", { strict: true });
emulator(["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"]);
