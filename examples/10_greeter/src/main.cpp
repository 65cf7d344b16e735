#include <greet/greet.hpp>
#include <zlib.h>

#include <cstdio>

int main(int argc, char **argv) {
  const std::string greeting = greet(argc > 1 ? argv[1] : "world");
  const uLong sum = crc32(0, reinterpret_cast<const Bytef *>(greeting.data()), static_cast<uInt>(greeting.size()));
  std::printf("%s (CRC-32 %08lx)\n", greeting.c_str(), sum);
}
