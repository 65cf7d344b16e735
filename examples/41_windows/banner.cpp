#include "banner.h"

#include <string>

#ifdef _WIN32
#include <windows.h>

extern "C" IMAGE_DOS_HEADER __ImageBase;

static std::string load() {
  char text[80] = "";
  LoadStringA(reinterpret_cast<HINSTANCE>(&__ImageBase), BANNER_ID, text, sizeof text);
  return text;
}
#else
static std::string load() { return BANNER_TEXT; }
#endif

const char *banner() {
  static const std::string text = load();
  return text.c_str();
}
