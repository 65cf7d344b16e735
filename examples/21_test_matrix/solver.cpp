// Solves x * x + i = j by Newton's method, and fails if the answer is off.
#include <cmath>
#include <cstdlib>

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  const double i = std::atof(argv[1]), j = std::atof(argv[2]);
  double x = 1;
  for (int step = 0; step < 50; step++) x = (x + (j - i) / x) / 2;
  return std::fabs(x * x + i - j) < 1e-9 ? 0 : 1;
}
