#include "tests/judge/wire.h"

#include <utility>

namespace packwatch::judge {
namespace {

/// Even the quickest packet has spent up to this long on the air.
constexpr Millis air_time = 50_ms;

}  // namespace

void Wire::hear(Bytes frame, Millis now) {
  for (const std::uint8_t byte : frame) {
    const std::optional<Bytes> bytes = frames_.push(byte);
    if (!bytes) continue;
    if (const auto packet = decoder_.decode(*bytes)) take(*packet, now);
  }
}

Millis Wire::earliest(Millis car_time) const {
  return car_time + least_lag_.value_or(0_ms) - air_time;
}

void Wire::take(const ground::Packet& packet, Millis now) {
  if (std::exchange(boot_, packet.boot_id) != packet.boot_id) {
    least_lag_.reset();
    numbers_.clear();
    undated_.clear();
  }
  if (const auto* part = std::get_if<ground::SnapshotPart>(&packet.body)) {
    if (least_lag_ && part->snapshot.origin == Origin::live && part->cells_before == 0)
      statuses.push_back({{earliest(packet.time), now}, boot_, part->snapshot.status});
    return;
  }
  if (const auto* heard = std::get_if<std::vector<Event>>(&packet.body)) {
    for (const Event& event : *heard) {
      if (event.boot_id == boot_ && numbers_.insert(event.number).second) undated_.push_back(event);
    }
  }
  const auto* report = std::get_if<GaugeReport>(&packet.body);
  if (now < trusted_from_ || (report && report->origin != Origin::live)) return;

  const Millis lag = now - packet.time;
  least_lag_ = std::min(lag, least_lag_.value_or(lag));
  if (report) gauges.push_back({{earliest(packet.time), now}, boot_, report->gauges});
  for (const Event& event : std::exchange(undated_, {}))
    events.push_back({{earliest(event.time), event.time + lag}, boot_, event});
}

}  // namespace packwatch::judge
