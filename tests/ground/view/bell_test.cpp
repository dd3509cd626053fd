#include "ground/view/bell.h"

#include <gtest/gtest.h>

namespace packwatch::test {
namespace {

using ground::Bell;

TEST(Bell, RingsAtOnceForWorseNewsAndOtherwiseAtIntervals) {
  Bell bell;
  EXPECT_FALSE(bell.rings(std::nullopt, {100_s}));
  EXPECT_TRUE(bell.rings(Severity::warning, {101_s}));
  EXPECT_FALSE(bell.rings(Severity::warning, {102_s}));
  EXPECT_TRUE(bell.rings(Severity::critical, {102_s}));
  EXPECT_TRUE(bell.rings(Severity::critical, {104_s}));
}

}  // namespace
}  // namespace packwatch::test
