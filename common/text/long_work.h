#pragma once

#include <functional>
#include <stdexcept>

namespace packwatch {

/// Hears how far a long piece of work has come, from 0 to 1. To stop the work it throws Cancelled.
using Pace = std::function<void(double)>;

inline void unwatched(double /*share*/) {}

class Cancelled : public std::runtime_error {
 public:
  Cancelled() : std::runtime_error("Cancelled. Nothing was written.") {}
};

/// The pace of a step that takes the whole from `from` to `to`.
inline Pace part_of(Pace whole, double from, double to) {
  return [whole = std::move(whole), from, to](double share) { whole(from + share * (to - from)); };
}

}  // namespace packwatch
