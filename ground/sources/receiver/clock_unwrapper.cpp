#include "ground/sources/receiver/clock_unwrapper.h"

#include <fmt/core.h>

namespace packwatch::ground {
namespace {

/// Across a longer silence, a first wrap cannot be told from a restart.
constexpr Millis first_wrap_within = 10_s;
/// How far a packet's time may be out of the order of its sequence.
constexpr Millis disorder = 5_s;
constexpr std::size_t most_clocks = 64;

std::optional<Millis> period_between(Millis before, Millis after) {
  for (const int bits : {16, 32}) {
    const Millis period{std::int64_t{1} << bits};
    if (before < period && after + period - before <= first_wrap_within) return period;
  }
  return std::nullopt;
}

}  // namespace

Millis unwrapped(Millis shown, Millis period, Millis latest) {
  if (shown >= period || shown > latest) return shown;
  return shown + Millis{(latest - shown).count / period.count * period.count};
}

void ClockUnwrapper::unwrap(Packet& packet) {
  if (!packet.has_time) return;
  const std::pair sender{packet.car_id, packet.boot_id};
  if (clocks_.size() >= most_clocks && !clocks_.contains(sender)) clocks_.clear();
  Clock& clock = clocks_[sender];
  const bool advances = packet.tells_uptime() && packet.sequence > clock.sequence;
  if (advances && !clock.period) clock.period = period_between(clock.uptime, packet.time);

  if (clock.period) {
    const Millis ahead = advances ? *clock.period - disorder : disorder;
    packet.time = unwrapped(packet.time, *clock.period, clock.uptime + ahead);
    packet.clock_wraps_at = clock.period;
    packet.breaches.push_back(
        {"Packet.time_ms",
         fmt::format("wraps at {}. The station counts on, but an outage that long goes unseen",
                     clock.period->count),
         "Count the milliseconds in 64 bits"});
  }
  if (!packet.tells_uptime()) return;
  // A late packet must not turn the clock back, but the sequence may wrap too.
  const bool late = !advances && packet.time <= clock.uptime && clock.period;
  if (!late) clock = {packet.sequence, packet.time, clock.period};
}

}  // namespace packwatch::ground
