#include <greet.h>

int main(void) {
  greet("CMake");
  return 0;
}
