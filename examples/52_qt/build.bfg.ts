// Needs: moc rcc uic pkg-config
// A Qt 5 window, with a class for moc, a form for uic and a resource list for rcc.
project("window", { lang: "c++" });

const qt = find_package("Qt5", ["Widgets"]);

// A header's extension does not say that it is for moc, so the script does.
const meta = generated_source("window.hpp", { lang: "qtmoc" });

// window.ui becomes ui_window.h. Editing a file that window.qrc lists runs rcc again.
const app = executable("window", ["main.cpp", meta, "window.ui", "window.qrc"], {
  packages: [qt],
  compile_options: [opts.pic()],
});

test([app, "--print"], { environment: { QT_QPA_PLATFORM: "offscreen" }, expect: { stdout: "Hello, Qt\n" } });
default_targets(app);
