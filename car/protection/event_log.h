#pragma once

#include <array>
#include <cstdint>

#include "common/event.h"

namespace packwatch::car {

/// This boot's most recent events, numbered from 1.
class EventLog {
 public:
  static constexpr std::uint32_t capacity = 64;

  const Event& add(Event event) {
    event.number = ++newest_;
    return ring_[event.number % capacity] = event;
  }

  std::uint32_t newest() const { return newest_; }
  std::uint32_t oldest() const { return newest_ > capacity ? newest_ - capacity + 1 : 1; }
  /// For a number from oldest() to newest().
  const Event& operator[](std::uint32_t number) const { return ring_[number % capacity]; }

 private:
  std::array<Event, capacity> ring_{};
  std::uint32_t newest_ = 0;
};

}  // namespace packwatch::car
