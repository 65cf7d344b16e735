import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { Project, testBackends } from "../support/project.ts";
import { needs, writeFiles } from "../support/tools.ts";
import { dynamicSection, makeLibrary, outcomes, printing } from "./support.ts";

const BOOST = "/usr/include/boost/program_options.hpp";

/** Ninja builds with what pkg-config says, and Make with what a search finds. */
function hidePkgConfig(project) {
  return project.backend === "make" ? { PKG_CONFIG_LIBDIR: "/nonexistent" } : {};
}

testBackends(
  "zlib and OpenGL link under their own names",
  {
    "main.c": `#include <GL/glut.h>\n#include <stdio.h>\n#include <zlib.h>
      int main(int argc, char **argv) {
        if (argc > 1) glutInit(&argc, argv), glFlush();
        printf("%s %s\\n", zlibVersion(), gluErrorString(GL_NO_ERROR));
      }`,
    "build.bfg.ts": `
      const zlib = package("zlib", ">=1.2", { kind: "static" });
      console.log("zlib " + zlib.version);
      executable("app", ["main.c"], { packages: [zlib, package("gl"), package("glu"), package("glut")] });`,
  },
  (project) => {
    const [, version] = /zlib (1\.\S+)/.exec(project.configure([], hidePkgConfig(project)).stdout);
    project.build();
    assert.equal(project.run("app"), `${version} no error\n`);
    assert.doesNotMatch(dynamicSection(project.built("app")), /libz\.|RUNPATH/);
  },
  needs("pkg-config", "readelf", "/usr/include/GL/glut.h", "/usr/include/zlib.h"),
);

testBackends(
  "Boost and Qt link by submodule",
  {
    // Boost's own header for this variable takes seconds to compile.
    "main.cpp": `#include <boost/version.hpp>\n#include <cstdio>\n#include <string>\n#include <qsslerror.h>
      namespace boost { namespace program_options { extern std::string arg; } }
      int main() { std::printf("%s %s %d\\n", boost::program_options::arg.c_str(), qVersion(), QSslError().error()); }`,
    "build.bfg.ts": `
      project("app", { lang: "c++" });
      const qt = package("Qt5", "Network", ">=5.6");
      console.log("qt " + qt.version);
      executable("app", ["main.cpp"], { packages: [package("boost", ["program_options"], ">=1.60"), qt] });`,
  },
  (project) => {
    const [, version] = /qt (5\.\S+)/.exec(project.configure([], hidePkgConfig(project)).stdout);
    project.build();
    assert.equal(project.run("app"), `arg ${version} 0\n`);
  },
  needs("pkg-config", "moc", BOOST),
);

testBackends(
  "BOOST_ROOT chooses the installation",
  {
    "main.c": printing("thread()", "#include <boost/version.hpp>\n#ifndef _REENTRANT\n#error\n#endif"),
    "build.bfg.ts": 'executable("app", ["main.c"], { packages: [package("boost", "thread", "==1.99.1")] });',
  },
  (project) => {
    const root = path.join(project.root, "my boost");
    writeFiles(root, {
      "include/boost/version.hpp": '#define BOOST_LIB_VERSION "1_99_1"\r\nconst char *thread(void);\n',
    });
    makeLibrary(`${root}/lib/libboost_thread.so`, 'const char *thread(void) { return "mine"; }');
    project.configure([], { BOOST_ROOT: root });
    project.build();
    assert.equal(project.run("app"), "mine\n");
  },
);

test("a wrong use of Boost or Qt is explained", needs(BOOST, "moc"), (t) => {
  const project = new Project(t, {});
  const found = outcomes(project, {
    headers: 'package("boost")',
    newer: 'package("boost", ">=9")',
    part: 'package("boost", ["absent"])',
    whole: 'package("Qt5")',
    module: 'package("Qt5", "Absent")',
    zlib: 'package("zlib", "part")',
  });
  assert.match(found.headers, /^version 1\.\d+/);
  assert.match(found.newer, /^PackageVersionError/);
  assert.match(found.part, /no libboost_absent.so or libboost_absent.a in/);
  assert.match(found.whole, /needs a submodule, as in package\("Qt5", \["Core"\]\)/);
  assert.match(found.module, /Qt5Absent.pc[^]*no QtAbsent\/QtAbsent in/);
  assert.match(found.zlib, /has no submodules/);
  const { boost } = outcomes(project, { boost: 'package("boost")' }, { BOOST_ROOT: "/nonexistent" });
  assert.match(boost, /no boost\/version.hpp in \/nonexistent\/include/);
});
