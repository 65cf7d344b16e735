/* Prints the primes below its argument as a C array that ends in 0. */
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
  int limit = argc > 1 ? atoi(argv[1]) : 0;
  printf("const int prime_table[] = {");
  for (int n = 2; n < limit; n++) {
    int divisor = 2;
    while (n % divisor != 0) divisor++;
    if (divisor == n) printf("%d, ", n);
  }
  printf("0};\n");
  return 0;
}
