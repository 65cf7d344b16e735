#include "primes.h"

extern const int prime_table[];

int primes_below(int limit) {
  int count = 0;
  while (prime_table[count] != 0 && prime_table[count] < limit) count++;
  return count;
}
