// Needs: flex bison
// A calculator from a scanner and a grammar.
project("calc");

// The grammar makes calc.tab.c and calc.tab.h. To pass no options, list "calc.y" among the sources, as the scanner is.
const [parser, tokens] = generated_source("calc.y", { options: [opts.warning("all", "error")] });

// The header is made before anything that may include it is compiled.
const calc = executable("calc", [parser, "scan.l"], { includes: [tokens] });

test(calc, { stdin: "2 * (3 + 4)", expect: { stdout: "14\n" } });
default_targets(calc);
