/* Prints the count and the mean of the numbers on standard input. */
#include <stdio.h>
#include <string.h>

int main(int argc, char **argv) {
  int json = argc > 1 && strcmp(argv[1], "--json") == 0;
  int count = 0;
  double number, sum = 0;

  if (argc > 1 + json) {
    fputs("usage: stats [--json]\n", stderr);
    return 2;
  }
  for (; scanf("%lf", &number) == 1; count++) sum += number;
  if (count == 0) {
    fputs("stats: no numbers\n", stderr);
    return 1;
  }
  printf(json ? "{\"count\": %d, \"mean\": %g}\n" : "count %d\nmean  %g\n", count, sum / count);
  return 0;
}
