#include <stdio.h>

#include "motto.h"
#include "squares.h"

int main(void) {
  fputs(motto, stdout);
  return squares[7] == 49 ? 0 : 1;
}
