#include "banner.h"

#ifdef _WIN32
#include <windows.h>

int main(void) { return MessageBoxA(NULL, banner(), "Viewer", MB_OK) == 0; }
#else
#include <stdio.h>

int main(void) { return puts(banner()) < 0; }
#endif
