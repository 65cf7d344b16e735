#define BOOST_TEST_DYN_LINK
#define BOOST_TEST_MODULE roundtrip
#include <boost/test/unit_test.hpp>

#include <cstdlib>
#include <sstream>
#include <string>

// The build defines TEST_TYPE, and the runner sets TEST_VALUE.
using Sample = TEST_TYPE;

BOOST_AUTO_TEST_CASE(prints_what_it_read) {
  const char *text = std::getenv("TEST_VALUE");
  BOOST_REQUIRE(text != nullptr);

  Sample sample{};
  std::istringstream in(text);
  BOOST_REQUIRE(in >> sample);

  std::ostringstream out;
  out << sample;
  BOOST_TEST(out.str() == text);
}
