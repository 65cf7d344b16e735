import assert from "node:assert/strict";
import { test } from "node:test";
import { Project, testBackends } from "../support/project.ts";
import { needs, succeed } from "../support/tools.ts";

const LEX_AND_YACC = needs("flex", "bison", "cc", "c++");

const scanner = (header) => `%option noyywrap nounput noinput
%{
#include "${header}"
%}
%%
[0-9]+ { yylval = atoi(yytext); return NUMBER; }
. { return *yytext; }
%%
int main(void) { yy_scan_string("1+2"); return yyparse(); }
`;
const grammar = (print) => `%{
#include "beside.h"
%}
%token NUMBER
%%
all: NUMBER '+' NUMBER { ${print} };
`;

testBackends(
  "lex and yacc write C and C++",
  {
    "build.bfg.ts": `
      executable("implied", ["c/scan.l", "c/calc.y"]);
      executable("cxx", ["c/plus.ll", "c/plus.yy"]);
      const [parser, tokens] = generated_source(["named/p.c", "named/calc.tab.h"], "c/calc.y", { options: [opts.warning("all", "error")] });
      const scanners = generated_sources(["c/scan.l"], { directory: "scanners" });
      executable("named", [parser, scanners["c/scan.l"]], { includes: [tokens], intermediate_dir: "objects" });
      const classes = [opts.lang("c++")];
      executable("classes", ["classes.cpp", generated_source("k.l", { options: classes }), generated_source("k.y", { options: classes })]);
      default_targets(generated_source("alone.c", "c/calc.y"), "implied", "cxx", "named", "classes");
      info(["lex", "yacc"].map((lang) => \`\${env.builder(lang).brand} \${env.builder(lang).version.satisfies(">2")}\`).join());`.replaceAll(
      "named/",
      "gen/",
    ),
    "c/beside.h": "#include <stdio.h>\nint yylex(void);\nstatic void yyerror(const char *text) { puts(text); }\n",
    "c/scan.l": scanner("calc.tab.h"),
    "c/calc.y": grammar('printf("%d\\n", $1 + $3);'),
    "c/plus.ll": scanner("plus.tab.hpp"),
    "c/plus.yy": grammar('printf("%d\\n", static_cast<int>($1 + $3));'),
    "k.l": "%option noyywrap\n%%\n. { return 0; }\n",
    "k.y":
      '%code { static int yylex(int *) { return 0; } void yy::parser::error(const std::string &) {} }\n%%\nall: { std::cout << "classes\\n"; };\n',
    "classes.cpp":
      '#include <FlexLexer.h>\n#include "k.tab.hpp"\nint main() { yyFlexLexer lexer; return yy::parser().parse(); }\n',
  },
  (project) => {
    const { output } = project.configure([], { LFLAGS: "-L", YFLAGS: "-l" });
    assert.match(output, /flex true,bison true/);
    project.build();
    assert.equal(
      ["implied", "cxx", "named", "classes"].map((name) => project.run(name)).join(""),
      "3\n3\n3\nclasses\n",
    );
    assert.ok(project.has("alone.c") && !project.has("alone.h"));
    assert.doesNotMatch(
      project.read("alone.c") + project.read("scanners/c/scan.yy.c"),
      /^#line \d+ ".*c\/(calc|scan)/m,
    );
    project.assertUpToDate();

    project.write({ "c/calc.y": grammar('printf("%d\\n", $1 - $3);') });
    project.build();
    assert.equal(project.run("implied") + project.run("named"), "-1\n-1\n");
    project.build(["clean"]);
    assert.ok(!project.has("stack.hh"));
  },
  { skip: LEX_AND_YACC.skip || needs("/usr/include/FlexLexer.h").skip },
);

test("what a generator cannot do is refused", LEX_AND_YACC, (t) => {
  const project = new Project(t, { "a.l": "" });
  for (const [call, message, variables] of [
    ['generated_source("a.l", { options: [opts.std("c99")] })', /lex has no flag for opts.std/],
    ['generated_source("a.txt")', /no generator reads "a.txt"/],
    ['generated_source("a.l")', /"no-such-lex", which LEX names, was not found/, { LEX: "no-such-lex" }],
  ]) {
    project.write({ "build.bfg.ts": call });
    assert.match(project.tryConfigure([], variables).output, message);
  }
});

const resources = (...files) =>
  `<RCC><qresource>${files.map((file) => `<file>${file}</file>`).join("")}</qresource></RCC>`;

// The compiles keep to small headers, as Qt's larger ones take seconds each.
testBackends(
  "moc, rcc and uic follow their inputs",
  {
    "build.bfg.ts": `
      project("qt", { lang: "c++" });
      const inner = generated_source("app.cpp", { lang: "qtmoc", options: [opts.define("WITH_SLOT")] });
      executable("app", ["app.cpp", "app.qrc", "more.qrc", "form.ui", auto_file("sender.hpp", "qtmoc"), inner], {
        packages: [package("Qt5", "Core")], compile_options: [opts.pic(), opts.define("WITH_SLOT")],
      });
      default_targets("app", generated_sources(["sender.hpp"], { lang: "qtmoc" }), generated_source("form.ui"));
      info(["qtmoc", "qrc", "qtui"].map((lang) => \`\${env.builder(lang).flavor} \${env.builder(lang).brand}\`).join());`,
    "sender.hpp": "#include <QObject>\nstruct Sender : QObject {\n  Q_OBJECT\nsignals:\n  void sent();\n};\n",
    "app.cpp": `#include <QResource>
      #include <cstdio>
      #include "sender.hpp"
      #if !__has_include("ui_form.h")
      #error the form is not made yet
      #endif
      struct Printer : QObject {
        Q_OBJECT
      #ifdef WITH_SLOT
      public slots:
        void print() { for (auto name : { ":/a&b.txt", ":/data/c.txt" }) std::putchar(*QResource(name).data()); }
      #endif
      };
      #include "app.moc"
      int main() {
        Sender sender;
        Printer printer;
        QObject::connect(&sender, SIGNAL(sent()), &printer, SLOT(print()));
        emit sender.sent();
      }`,
    "app.qrc": resources("a&amp;b.txt"),
    "more.qrc": resources("data"),
    "a&b.txt": "a",
    "data/c.txt": "c",
    "form.ui": '<ui version="4.0"><class>Form</class><widget class="QWidget" name="Form"/></ui>',
  },
  (project) => {
    const flags = { MOCFLAGS: "-b marker.h", RCCFLAGS: "--no-compress", UICFLAGS: "--postfix Mine" };
    project.write({ "marker.h": "" });
    assert.match(project.configure([], { ...flags, CPPFLAGS: `-I${project.srcdir}` }).output, /moc qt,rcc qt,uic qt/);
    project.build();
    assert.equal(project.run("app"), "ac");
    assert.match(project.read("moc_sender.cpp"), /#include "marker.h"/);
    assert.match(project.read("ui_form.h"), /class Ui_FormMine/);
    project.assertUpToDate();

    project.write({ "new.txt": "n", "more.qrc": resources("data", "new.txt"), "data/c.txt": "d" });
    project.build();
    project.write({ "a&b.txt": "b", "new.txt": "m" });
    assert.match(project.build().output, /RCC app.int\/more.cpp/);
    assert.equal(project.run("app"), "bd");

    project.build(["dist"]);
    const packed = succeed(["tar", "-tf", project.built("qt.tar.gz")]).stdout;
    for (const name of ["a&b.txt", "data/c.txt", "new.txt", "form.ui"])
      assert.ok(packed.includes(`qt/${name}\n`), name);

    project.write({ "more.qrc": "<RCC>" });
    assert.match(project.tryBuild().output, /more.qrc is not valid XML/);
  },
  needs("moc", "rcc", "uic", "c++", "pkg-config", "tar"),
);
