#include "roman.hpp"

#include <stdexcept>
#include <utility>

std::string to_roman(int number) {
  if (number < 1 || number > 3999) throw std::out_of_range("no Roman numeral");
  const std::pair<int, const char *> digits[] = {
      {1000, "M"}, {900, "CM"}, {500, "D"}, {400, "CD"}, {100, "C"}, {90, "XC"}, {50, "L"},
      {40, "XL"},  {10, "X"},   {9, "IX"},  {5, "V"},    {4, "IV"},  {1, "I"},
  };
  std::string text;
  for (auto [value, letters] : digits) {
    for (; number >= value; number -= value) text += letters;
  }
  return text;
}
