#include <greet/greet.hpp>

int main() { return greet("ada") == "Hello, Ada!" ? 0 : 1; }
