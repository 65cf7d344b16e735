#include <stack.h>

int stack_push(struct stack *stack, const char *item) {
  if (stack->size == STACK_CAPACITY) return 0;
  stack->items[stack->size++] = item;
  return 1;
}

const char *stack_pop(struct stack *stack) { return stack->size > 0 ? stack->items[--stack->size] : 0; }
