#include "primes.h"

/* The answer is the exit status. */
int main(void) { return primes_below(100); }
