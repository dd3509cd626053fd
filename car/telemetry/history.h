#pragma once

#include <array>
#include <cstdint>

#include "car/telemetry/encoder.h"

namespace packwatch::car {

/// One encoded snapshot for each recent second. The car cannot know what the ground has missed, so
/// it goes round them all, again and again.
class History {
 public:
  /// Enough for a five-minute outage and a whole round afterwards, and few enough for a quick
  /// round.
  static constexpr std::size_t most_seconds = 400;

  struct Record {
    Millis time;
    SnapshotBody body;
  };

  void add(Millis time, Bytes body);
  bool empty() const { return count_ == 0; }
  /// From the oldest to the newest, and then from the oldest again.
  Record next();

 private:
  static constexpr std::size_t header_size = 5;  // The second, then the body's size.

  std::size_t after(std::size_t offset, std::size_t bytes) const {
    return (offset + bytes) % ring_.size();
  }
  std::size_t size_at(std::size_t offset) const { return header_size + ring_[after(offset, 4)]; }
  void drop_oldest();

  std::array<std::uint8_t, std::size_t{44} * 1024> ring_{};
  std::size_t oldest_ = 0;
  std::size_t used_ = 0;
  std::size_t count_ = 0;
  std::size_t cursor_ = 0;  ///< Bytes past the oldest.
};

}  // namespace packwatch::car
