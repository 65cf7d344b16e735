#pragma once

enum { STACK_CAPACITY = 16 };

struct stack {
  int size;
  const char *items[STACK_CAPACITY];
};

/* Returns 0 when the stack is full. */
int stack_push(struct stack *stack, const char *item);

/* Returns a null pointer when the stack is empty. */
const char *stack_pop(struct stack *stack);
