#include <shapes.h>

int main(void) { return rectangle_area(6, 7) == 42 ? 0 : 1; }
