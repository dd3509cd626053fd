#pragma once

#include <map>
#include <optional>
#include <tuple>

#include "ground/sources/receiver/packet.h"

namespace packwatch::ground {

/// Gives each event a number of its own and a time, and each repeat of it the same ones.
class EventMender {
 public:
  /// Nothing if it says nothing.
  std::optional<Event> mend(Event sent, const Packet& packet, Breaches& breaches);
  /// The trip that began the latch.
  Event mend(const Latch& latch, const Packet& packet, Breaches& breaches);
  /// A live snapshot with no fault, in the car's own time.
  void hear_unlatched(Millis time);

 private:
  /// What a sender repeats: boot, number, time, kind, fault and channel.
  using Likeness = std::tuple<std::uint32_t, std::uint32_t, Millis, EventKind, Fault, int>;

  static Likeness likeness_of(const Event& sent);
  Event identified(Event sent, const Packet& packet, Breaches& breaches);
  bool lacks_time(const Event& sent) const;
  bool is_first_stamped_anew(const Event& sent, const Packet& packet) const;

  std::map<Likeness, Event> known_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, Likeness> numbers_;  ///< By boot and number.
  std::optional<Event> first_;     ///< The trip that began the latest latch.
  std::optional<Millis> held_at_;  ///< When that was last said to hold, unless it has ended.
  bool leaves_times_out_ = false;
  bool stamps_latches_ = false;
};

/// Leaves out a channel that the pack does not have. `pack` is all 0 if it is unknown.
void fit_channel(Finding& finding, Layout pack, Breaches& breaches);

}  // namespace packwatch::ground
