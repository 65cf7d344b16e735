#include "common.hpp"

int main() { return std::string_view(GREETING) == "Hello, $USER!" ? 0 : 1; }
