/* Prints its arguments in reverse. */
#include <stack.h>
#include <stdio.h>

int main(int argc, char **argv) {
  struct stack stack = {0};
  for (int i = 1; i < argc; i++) {
    if (!stack_push(&stack, argv[i])) return 1;
  }
  for (const char *item; (item = stack_pop(&stack));) puts(item);
  return 0;
}
