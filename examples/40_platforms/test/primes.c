#include "primes.h"

int main(void) { return primes_below(2) == 0 && primes_below(12) == 5 ? 0 : 1; }
