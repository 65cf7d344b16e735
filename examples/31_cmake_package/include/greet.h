#pragma once

/* Prints GREETING and the name. */
void greet(const char *name);
