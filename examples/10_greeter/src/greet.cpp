#include <greet/greet.hpp>

#include "text.h"

std::string greet(std::string name) {
  capitalize(name.data());
  return "Hello, " + name + "!";
}
