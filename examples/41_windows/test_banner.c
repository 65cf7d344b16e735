#include <string.h>

#include "banner.h"

int main(void) { return strcmp(banner(), "Hello, resources") != 0; }
