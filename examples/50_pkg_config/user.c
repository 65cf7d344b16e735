#include <checksum.h>
#include <stdio.h>

int main(void) { printf("%08lx\n", checksum("hello")); }
