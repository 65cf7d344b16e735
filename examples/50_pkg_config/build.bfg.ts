// Needs: /usr/include/zlib.h
// A library that other projects find through pkg-config, before and after it is installed:
//   PKG_CONFIG_PATH=build/pkgconfig pkg-config --cflags --libs checksum
project("checksum", "1.0.0");

const checksum = library("checksum", ["checksum.c"], {
  version: "1.0.0",
  // zlib is a private need, so it becomes Requires.private.
  packages: [find_package("zlib", ">=1.2")],
  // The public folder becomes Cflags.
  public: { includes: header_directory("include", "*.h") },
});

// This installs the library, its headers and checksum.pc. The result is a package like any other.
const described = pkg_config("checksum", { version: "1.0.0", desc: "Checksums of strings", libs: [checksum] });

test(executable("user", ["user.c"], { packages: [described] }), { expect: { stdout: "3610a686\n" } });
