#pragma once

int twice(int number);
const char *socket_library(void);
