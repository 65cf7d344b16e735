// Windows, with MinGW-w64. Debian: g++-mingw-w64-x86-64, wine.
target_platform("winnt", "x86_64");
compiler("x86_64-w64-mingw32-gcc", "c", { strict: true });
emulator(["env", "WINEDEBUG=-all", "wine"]);
