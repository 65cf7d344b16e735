#include "roman.hpp"

#include <cstdio>

static void check(int number, const char *expected) {
  std::printf("%s - %d is %s\n", to_roman(number) == expected ? "ok" : "not ok", number, expected);
}

int main() {
  std::puts("1..3");
  check(4, "IV");
  check(90, "XC");
  check(1984, "MCMLXXXIV");
}
