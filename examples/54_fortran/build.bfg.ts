// Needs: gfortran
// Fortran modules across a library, and a call into C. The order of the sources does not matter.
project("statistics");

const statistics = library("statistics", ["statistics.f90", "kinds.f90"]);

// libs also makes the library's modules available.
const report = executable("report", ["report.f90", "count.c"], { libs: [statistics] });

test(report, { expect: { stdout: "mean 2.5\n" } });
default_targets(report);
