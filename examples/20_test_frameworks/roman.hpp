#pragma once

#include <string>

// Throws std::out_of_range unless 0 < number < 4000.
std::string to_roman(int number);
