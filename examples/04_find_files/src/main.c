#include <string.h>

#include "parts.h"

int main(void) { return twice(21) == 42 && strlen(socket_library()) > 0 ? 0 : 1; }
