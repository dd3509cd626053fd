#include "car/telemetry/sender.h"

#include <algorithm>
#include <utility>

namespace packwatch::car {
namespace {

constexpr Millis description_interval = 2_s;
constexpr Millis latch_interval = 1_s;
constexpr Millis events_interval = 1_s;
constexpr Millis gauges_interval = 1_s;
constexpr Millis at_trip_interval = 5_s;
/// A trip may be cleared during an outage; its freeze frame must still arrive afterwards.
constexpr Millis replay_after_clear = 600_s;
/// Repeats wait for spare bandwidth, but no longer than this, or a large pack would starve them.
constexpr Millis patience = 500_ms;
/// After its first time through, the lead-up gets one turn in this many, and history the rest.
constexpr std::uint32_t lead_up_turn = 5;

/// Bytes for the channels of a second of history. A large pack keeps its channels in turn.
int history_room(const Snapshot& snapshot) {
  return snapshot.cells.size() + snapshot.sensors.size() <= 64 ? 100 : 40;
}

}  // namespace

Sender::Sender(const Config& config, std::uint32_t boot_id, const Protection& protection)
    : protection_(protection),
      budget_(config),
      encoder_(config, boot_id, budget_.live_interval),
      pacer_(config.link_bytes_per_second),
      recent_(config.layout),
      frozen_{.lead_up = LeadUp{config.layout}} {}

void Sender::publish(const Snapshot& snapshot, const Gauges& gauges) {
  bool switched = gauges.known() != gauges_.known();
  for (const Gauge gauge : gauges.known()) {
    switched |= info(gauge).discrete() && gauges.count(gauge) != gauges_.count(gauge);
  }
  gauges_ = gauges;
  gauges_time_ = snapshot.time;
  if (switched || (snapshot.time >= gauges_due_ && !gauges.known().empty())) {
    gauges_unsent_ = true;
    gauges_due_ = snapshot.time + std::max(gauges_interval, budget_.live_interval * 3);
  }
  remember(snapshot);
  if (snapshot.time < live_due_ && snapshot.status.state == latest_.status.state) return;
  live_due_ = snapshot.time + budget_.live_interval;
  latest_ = snapshot;
  latest_unsent_ = true;
}

void Sender::remember(const Snapshot& snapshot) {
  recent_.add(snapshot);
  this_second_.include(snapshot.survey());
  if (snapshot.time.count % 1000 != 0) return;
  history_.add(snapshot.time, Encoder::snapshot_body(snapshot, Origin::history, history_channel_,
                                                     history_room(snapshot), &this_second_));
  this_second_ = {};
}

void Sender::freeze(Millis now, const Status& status, const Gauges& gauges) {
  frozen_.gauges = gauges;
  frozen_.at_trip.time = now;
  frozen_.at_trip.status = status;
  frozen_.at_trip.take_channels(protection_.readings());
  frozen_.lead_up = recent_;
  replay_.busy = replay_gauges_ = false;
  replay_index_ = 0;
  first_replay_ = true;
  at_trip_due_ = latch_due_ = now - patience * budget_.stretch;
  replay_until_ = now + replay_after_clear;
}

bool Sender::has_news() const {
  return next_new_event_ <= protection_.events().newest() || latest_unsent_ || live_.busy;
}

void Sender::send(Millis now, Radio& radio) {
  if (replay_until_ >= now && !protection_.retained().latched.empty()) {
    replay_until_ = now + replay_after_clear;
  }
  this_second_.include(protection_.survey().current);
  pacer_.refill(now);
  if (!pacer_.can_send(next_new_event_ <= protection_.events().newest()) ||
      !radio.has_room_for_frame())
    return;
  if (const std::optional<Frame> frame = next_frame(now)) {
    pacer_.spend(frame->size());
    radio.send(*frame);
  }
}

std::optional<Frame> Sender::next_frame(Millis now) {
  if (next_new_event_ <= protection_.events().newest()) return events_from(next_new_event_, now);
  if (std::optional<Frame> overdue = repeat_due_by(now - patience * budget_.stretch, now))
    return overdue;
  if (std::optional<Frame> live = next_live()) return live;
  if (!pacer_.has_spare()) return std::nullopt;
  if (std::optional<Frame> repeat = repeat_due_by(now, now)) return repeat;
  return next_of_the_past(now);
}

std::optional<Frame> Sender::next_live() {
  if (std::exchange(gauges_unsent_, false))
    return encoder_.gauges(gauges_time_, gauges_, Origin::live);
  if (!live_.busy && std::exchange(latest_unsent_, false)) {
    if (budget_.summarised) {
      Summary summary;
      summary.include(latest_.survey());
      return encoder_.snapshot(
          latest_.time,
          Encoder::snapshot_body(latest_, Origin::live, live_.channel, budget_.room, &summary));
    }
    live_.snapshot = latest_;
    live_.busy = true;
  }
  return live_.busy ? std::optional{next_part(live_)} : std::nullopt;
}

std::optional<Frame> Sender::repeat_due_by(Millis due, Millis now) {
  const Retained& retained = protection_.retained();
  const std::int32_t stretch = budget_.stretch;
  if (latch_due_ <= due && !retained.latched.empty()) {
    latch_due_ = now + latch_interval * stretch;
    return encoder_.latch(now, retained.first);
  }
  if (description_due_ <= due) {
    const Frame frame = encoder_.description(now, next_described_);
    description_due_ = next_described_ == 0 ? now + description_interval * stretch : now;
    return frame;
  }
  if (events_due_ <= due) {
    events_due_ = now + events_interval * stretch;
    if (next_repeated_event_ > protection_.events().newest()) next_repeated_event_ = 1;
    return events_from(next_repeated_event_, now);
  }
  if (at_trip_due_ > due || now > replay_until_) return std::nullopt;
  if (!replay_.busy && std::exchange(replay_gauges_, false)) {
    at_trip_due_ = now + at_trip_interval * stretch;
    return encoder_.gauges(frozen_.at_trip.time, frozen_.gauges, Origin::at_trip);
  }
  if (!replay_.busy) replay_ = {frozen_.at_trip, Origin::at_trip};
  replay_gauges_ = replay_.origin == Origin::at_trip;
  return next_part(replay_);
}

std::optional<Frame> Sender::next_of_the_past(Millis now) {
  const bool lead_up = now <= replay_until_ && frozen_.lead_up.size() > 0;
  if (lead_up && (first_replay_ || ++past_turns_ % lead_up_turn == 0)) return next_of_lead_up();
  if (history_.empty()) return std::nullopt;
  const History::Record record = history_.next();
  return encoder_.snapshot(record.time, record.body);
}

Frame Sender::events_from(std::uint32_t& number, Millis now) {
  const EventLog& log = protection_.events();
  number = std::max(number, log.oldest());
  FixedList<Event, Encoder::most_events> events;
  while (number <= log.newest() && events.push_back(log[number])) ++number;
  return encoder_.events(now, events);
}

Frame Sender::next_part(Outgoing& outgoing) {
  const SnapshotBody body =
      Encoder::snapshot_body(outgoing.snapshot, outgoing.origin, outgoing.channel);
  outgoing.busy = outgoing.channel != 0;
  return encoder_.snapshot(outgoing.snapshot.time, body);
}

Frame Sender::next_of_lead_up() {
  if (!replay_.busy) {
    replay_.origin = Origin::lead_up;
    frozen_.lead_up.read(frozen_.lead_up.size() - 1 - replay_index_, replay_.snapshot);
    replay_index_ = (replay_index_ + 1) % frozen_.lead_up.size();
    first_replay_ = first_replay_ && replay_index_ != 0;
  }
  return next_part(replay_);
}

}  // namespace packwatch::car
