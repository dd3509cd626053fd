#include "tests/bench/bench.h"
#include "tests/support/kills.h"

namespace packwatch::bench {
namespace {

void run_kills() {
  test::KillOutcome outcome;
  for (std::uint32_t round = 1; round <= 20; ++round) test::kill_recorders(10, round, outcome);
  figure("recorders killed at random moments", outcome.logs, "");
  at_most(0, "  logs that are unsound, or do not open", outcome.unsound, "");
  at_most(1, "  oldest snapshot that any log lacks", outcome.oldest_lost.si(), "s");
}

const Group kills_group{"kills", run_kills};

}  // namespace
}  // namespace packwatch::bench
