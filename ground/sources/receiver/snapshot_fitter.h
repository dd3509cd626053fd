#pragma once

#include <optional>

#include "ground/sources/receiver/packet.h"

namespace packwatch::ground {

/// Makes each part of a snapshot fit the pack: its channels lie within its totals, those are within
/// bounds, and its summary names channels that exist.
class SnapshotFitter {
 public:
  /// `pack` is all 0 until the car has described it.
  void fit(SnapshotPart& part, std::uint32_t sequence, Layout pack, Breaches& breaches);

 private:
  struct Before {
    std::uint32_t sequence;
    Millis time;
    std::size_t channels_up_to;
  };

  void check_time(SnapshotPart& part, std::uint32_t sequence, Breaches& breaches);

  std::optional<Before> before_;  ///< The last live part.
  int at_the_same_time_ = 0;
};

}  // namespace packwatch::ground
