/* Prints a file as a C array. */
#include <stdio.h>

int main(int argc, char **argv) {
  FILE *input = argc == 2 ? fopen(argv[1], "rb") : NULL;
  if (!input) return 1;
  printf("static const char motto[] = {");
  for (int byte; (byte = fgetc(input)) != EOF;) printf("%d,", byte);
  printf("0};\n");
  return 0;
}
