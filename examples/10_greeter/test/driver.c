/* Runs each argument as a command, and fails if any of them does. */
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
  int failures = 0;
  for (int i = 1; i < argc; i++) {
    const int failed = system(argv[i]) != 0;
    printf("%s: %s\n", failed ? "FAILED" : "ok", argv[i]);
    failures += failed;
  }
  return failures > 0;
}
