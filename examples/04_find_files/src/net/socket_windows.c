#include "parts.h"

const char *socket_library(void) { return "Winsock"; }
