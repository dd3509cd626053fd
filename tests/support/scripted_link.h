#pragma once

#include <cstdint>
#include <deque>
#include <random>
#include <vector>

#include "common/crc.h"

namespace packwatch::test {

/// A radio that loses frames or queues them, as it is told to.
class ScriptedLink {
 public:
  struct Frame {
    std::size_t number = 0;  ///< Counts all that the car has sent, from 0.
    std::vector<std::uint8_t> bytes;
  };

  /// How much it can carry, in halves of what is sent.
  enum class Pace : std::uint8_t { half = 1, even = 2, triple = 6 };

  /// Takes the car's next frame, and returns those that arrive meanwhile.
  std::vector<Frame> carry(Bytes sent);

  bool up = true;
  double loss_percent = 0;
  Pace pace = Pace::triple;

 private:
  std::size_t sent_ = 0;
  std::minstd_rand luck_;
  std::deque<Frame> queue_;
  std::size_t half_bytes_carried_ = 0;  ///< Of the frame at the head of the queue.
};

}  // namespace packwatch::test
