#pragma once

#include "common/units.h"

namespace packwatch::test {

struct KillOutcome {
  int logs = 0;
  int unsound = 0;  ///< By SQLite's integrity check, or because a station cannot carry on with it.
  Millis oldest_lost;  ///< The age at its recorder's death of the oldest snapshot that a log lacks.
};

/// Starts `count` recorders on one car in real time, and kills each at a random moment.
void kill_recorders(int count, std::uint32_t seed, KillOutcome& outcome);

}  // namespace packwatch::test
