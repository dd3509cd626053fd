#include "car/telemetry/sender.h"

#include <algorithm>
#include <utility>

namespace packwatch::car {
namespace {

constexpr Millis description_interval = 2_s;
constexpr Millis latch_interval = 1_s;
constexpr Millis events_interval = 1_s;
constexpr Millis gauges_interval = 1_s;
constexpr Millis pause_between_replays = 5_s;
/// A trip may be cleared during an outage; its freeze frame must still arrive afterwards.
constexpr Millis replay_after_clear = 600_s;
/// Repeats wait for spare bandwidth, but no longer than this, or a large pack would starve them.
constexpr Millis patience = 500_ms;

}  // namespace

Sender::Sender(const Config& config, std::uint32_t boot_id, const Protection& protection)
    : protection_(protection),
      encoder_(config, boot_id),
      pacer_(config.link_bytes_per_second),
      recent_(config.layout),
      frozen_{.lead_up = LeadUp{config.layout}} {}

void Sender::publish(const Snapshot& snapshot, const Gauges& gauges) {
  bool switched = gauges.known() != gauges_.known();
  for (const Gauge gauge : gauges.known()) {
    switched |= info(gauge).discrete() && gauges.count(gauge) != gauges_.count(gauge);
  }
  gauges_ = gauges;
  if (switched || (snapshot.time >= gauges_due_ && !gauges.known().empty())) {
    gauges_unsent_ = true;
    gauges_due_ = snapshot.time + gauges_interval;
  }
  recent_.add(snapshot);
  latest_ = snapshot;
  latest_unsent_ = true;
}

void Sender::freeze(Millis now, const Status& status, const Gauges& gauges) {
  frozen_.gauges = gauges;
  frozen_.at_trip.time = now;
  frozen_.at_trip.status = status;
  frozen_.at_trip.take_channels(protection_.readings());
  frozen_.lead_up = recent_;
  replay_.busy = false;
  replay_index_ = 0;
  replay_due_ = latch_due_ = now - patience;
  replay_until_ = now + replay_after_clear;
}

bool Sender::has_news() const {
  return next_new_event_ <= protection_.events().newest() || latest_unsent_ || live_.busy;
}

void Sender::send(Millis now, Radio& radio) {
  if (replay_until_ >= now && !protection_.retained().latched.empty()) {
    replay_until_ = now + replay_after_clear;
  }
  pacer_.refill(now);
  if (!pacer_.can_send() || !radio.has_room_for_frame()) return;
  if (const std::optional<Frame> frame = next_frame(now)) {
    pacer_.spend(frame->size());
    radio.send(*frame);
  }
}

std::optional<Frame> Sender::next_frame(Millis now) {
  if (next_new_event_ <= protection_.events().newest()) return events_from(next_new_event_, now);
  if (std::optional<Frame> overdue = repeat_due_by(now - patience, now)) return overdue;

  if (std::exchange(gauges_unsent_, false))
    return encoder_.gauges(latest_.time, gauges_, Origin::live);
  if (!live_.busy && latest_unsent_) {
    live_.snapshot = latest_;
    latest_unsent_ = false;
    live_.busy = true;
  }
  if (live_.busy) return next_part(live_);
  return pacer_.has_spare() ? repeat_due_by(now, now) : std::nullopt;
}

std::optional<Frame> Sender::repeat_due_by(Millis due, Millis now) {
  const Retained& retained = protection_.retained();
  if (latch_due_ <= due && !retained.latched.empty()) {
    latch_due_ = now + latch_interval;
    return encoder_.latch(now, retained.first);
  }
  if (description_due_ <= due) {
    const Frame frame = encoder_.description(now, next_limit_);
    description_due_ = next_limit_ == 0 ? now + description_interval : now;
    return frame;
  }
  if (events_due_ <= due) {
    events_due_ = now + events_interval;
    if (next_repeated_event_ > protection_.events().newest()) next_repeated_event_ = 1;
    return events_from(next_repeated_event_, now);
  }
  if (replay_due_ <= due && now <= replay_until_) return next_of_freeze_frame(now);
  return std::nullopt;
}

Frame Sender::events_from(std::uint32_t& number, Millis now) {
  const EventLog& log = protection_.events();
  number = std::max(number, log.oldest());
  FixedList<Event, Encoder::most_events> events;
  while (number <= log.newest() && events.push_back(log[number])) ++number;
  return encoder_.events(now, events);
}

Frame Sender::next_part(Outgoing& outgoing) {
  const Frame frame = encoder_.snapshot(outgoing.snapshot, outgoing.origin, outgoing.channel);
  outgoing.busy = outgoing.channel != 0;
  return frame;
}

Frame Sender::next_of_freeze_frame(Millis now) {
  if (std::exchange(replay_gauges_, false)) {
    return encoder_.gauges(frozen_.at_trip.time, frozen_.gauges, Origin::at_trip);
  }
  if (!replay_.busy) {
    replay_.channel = 0;
    replay_.origin = replay_index_ == 0 ? Origin::at_trip : Origin::lead_up;
    if (replay_index_ == 0) {
      replay_.snapshot = frozen_.at_trip;
      replay_gauges_ = !frozen_.gauges.known().empty();
    } else {
      frozen_.lead_up.read(frozen_.lead_up.size() - replay_index_, replay_.snapshot);
    }
    replay_index_ = (replay_index_ + 1) % (frozen_.lead_up.size() + 1);
  }
  const Frame frame = next_part(replay_);
  replay_due_ = !replay_.busy && replay_index_ == 0 ? now + pause_between_replays : now;
  return frame;
}

}  // namespace packwatch::car
