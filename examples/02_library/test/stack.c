#include <stack.h>
#include <string.h>

int main(void) {
  struct stack stack = {0};
  stack_push(&stack, "first");
  stack_push(&stack, "second");
  const int in_order = strcmp(stack_pop(&stack), "second") == 0 && strcmp(stack_pop(&stack), "first") == 0;
  return in_order && !stack_pop(&stack) ? 0 : 1;
}
