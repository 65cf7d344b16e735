#include <stdio.h>
#include <string.h>

#include "config.h"
#include "version.h"

int main(void) {
  char version[8];
#ifdef HAVE_STRLCPY
  strlcpy(version, VERSION, sizeof version);
#else
  snprintf(version, sizeof version, "%s", VERSION);
#endif
  return strcmp(version, "1.2") == 0 && SIZEOF_LONG == sizeof(long) && !EXPERIMENTAL ? 0 : 1;
}
