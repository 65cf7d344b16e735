#include <shout.h>
#include <stdio.h>
#include <tally.h>

int main(int argc, char **argv) {
  const char *text = argc > 1 ? argv[1] : "built from source";
  shout(text);
  printf("%d words\n", tally_words(text));
  return 0;
}
