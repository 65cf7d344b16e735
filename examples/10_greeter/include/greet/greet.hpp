#pragma once

#include <string>

std::string greet(std::string name);
