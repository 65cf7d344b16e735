#include <stdio.h>

int main(void) {
  for (int i = 0; i < TIMES; i++) puts(GREETING);
  return 0;
}
