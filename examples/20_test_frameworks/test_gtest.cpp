#include "roman.hpp"

#include <gtest/gtest.h>

TEST(Roman, Adds) { EXPECT_EQ(to_roman(2026), "MMXXVI"); }
TEST(Roman, Subtracts) { EXPECT_EQ(to_roman(49), "XLIX"); }

struct OutOfRange : testing::TestWithParam<int> {};
TEST_P(OutOfRange, Throws) { EXPECT_THROW(to_roman(GetParam()), std::out_of_range); }
INSTANTIATE_TEST_SUITE_P(Roman, OutOfRange, testing::Values(-1, 0, 4000));
