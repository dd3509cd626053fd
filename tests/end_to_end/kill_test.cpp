#include <gtest/gtest.h>

#include "tests/support/kills.h"

namespace packwatch::test {
namespace {

// How much they may lack is a matter of real time, and so of `./run bench kills`.
TEST(NothingIsLost, KilledRecordersLeaveSoundLogs) {
  KillOutcome outcome;
  kill_recorders(5, 1, outcome);
  EXPECT_EQ(outcome.logs, 5);
  EXPECT_EQ(outcome.unsound, 0);
}

}  // namespace
}  // namespace packwatch::test
