#include "ground/sources/receiver/receiver.h"

#include <algorithm>
#include <utility>

namespace packwatch::ground {
namespace {

/// So many packets from an earlier boot, with none from the latest, are no mere stragglers.
constexpr int strays_before_return = 20;
constexpr std::size_t most_known_events = 100'000;
constexpr std::size_t most_other_cars = 32;
constexpr Millis believable_leap = 30_s;
constexpr Millis own_car_speaks_within = 3_s;

}  // namespace

Receiver::Receiver(Listener& listener, Timeline timeline, std::set<EventId> known_events)
    : listener_(listener),
      timeline_(std::move(timeline)),
      known_events_(std::move(known_events)),
      snapshots_([this](const Snapshot& snapshot) { deliver(snapshot); }) {
  start_links({""}, false);
}

void Receiver::start_links(const std::vector<std::string>& names, bool is_recording,
                           std::optional<std::uint32_t> only_car) {
  flush();
  is_recording_ = is_recording;
  inputs_.clear();
  for (const std::string& name : names) inputs_.push_back({LinkMeter{name}});
  merged_ = {};
  seconds_ = {};
  descriptions_ = {};
  car_id_ = only_car;
  first_heard_.reset();
  outage_after_ = silence_for_outage(snapshot_period);
  newest_live_.reset();
  doubted_.reset();
  counts_ = {};
  strays_in_a_row_ = strays_before_return;  // Whichever boot speaks first is the one that runs.
}

void Receiver::receive(Bytes bytes, Moment now, std::size_t link) {
  auto& [meter, frames] = inputs_.at(link);
  const std::uint64_t bad_before = frames.bad_frames();
  std::uint64_t senseless = 0;
  for (const std::uint8_t byte : bytes) {
    const std::optional<Bytes> frame = frames.push(byte);
    if (!frame) continue;
    meter.count_frame();
    std::optional<Packet> packet = decoder_.decode(*frame);
    senseless += packet ? 0U : 1U;
    if (!packet || !is_ours(*packet, now)) continue;
    meter.count_packet(packet->boot_id, packet->sequence, outage_after_, now);
    if (!merged_.hear(packet->boot_id, packet->sequence)) continue;
    listener_.on_packet(*frame);
    accept(std::move(*packet), now);
  }
  const std::uint64_t bad = frames.bad_frames() - bad_before + senseless;
  meter.count_bytes(bytes.size(), bad, now);
  counts_.bytes += bytes.size();
  counts_.bad_frames += bad;
}

bool Receiver::is_ours(const Packet& packet, Moment now) {
  if (!car_id_) {
    first_heard_ = first_heard_.value_or(now.steady);
    const bool expected = !timeline_.last() || timeline_.last()->car_id == packet.car_id;
    if (expected || is_recording_ || now.steady - *first_heard_ >= own_car_speaks_within) {
      car_id_ = packet.car_id;
      counts_.other_cars.erase(packet.car_id);
    }
  }
  if (packet.car_id == car_id_) return true;
  if (counts_.other_cars.size() < most_other_cars || counts_.other_cars.contains(packet.car_id)) {
    OtherCar& other = counts_.other_cars[packet.car_id];
    ++other.packets;
    if (const auto* piece = std::get_if<DescriptionPart>(&packet.body))
      other.name = piece->description.name;
  }
  return false;
}

void Receiver::accept(Packet packet, Moment now) {
  ++counts_.packets;
  // A lone packet from the far future would hide all that follow, so a leap needs two witnesses.
  // After an outage they come at once, and the later bears out the earlier.
  if (leaps(packet)) {
    if (!doubted_ || doubted_->boot_id != packet.boot_id) {
      doubted_ = std::move(packet);
      return;
    }
    if (doubted_->time < packet.time) std::swap(*doubted_, packet);
  }
  use(std::move(packet), now);
  if (doubted_ && !leaps(*doubted_)) {
    Packet believed = std::move(*doubted_);
    doubted_.reset();
    use(std::move(believed), now);
  }
}

bool Receiver::leaps(const Packet& packet) const {
  return timeline_.log_time(packet.boot_id, packet.time) > timeline_.end() + believable_leap;
}

void Receiver::use(Packet packet, Moment now) {
  const std::optional<Millis> time = place(packet, now);
  if (!time) {
    ++counts_.strays;
    return;
  }
  timeline_.extend_to(*time);
  packet_time_ = *time;
  const bool current_boot = timeline_.last()->boot_id == packet.boot_id;

  if (auto* part = std::get_if<SnapshotPart>(&packet.body)) {
    part->snapshot.time = *time;
    snapshots_.add(std::move(*part));
  } else if (const auto* report = std::get_if<GaugeReport>(&packet.body)) {
    listener_.on_gauges({*time, report->origin, report->gauges});
  } else if (const auto* events = std::get_if<std::vector<Event>>(&packet.body)) {
    for (const Event& event : *events) deliver(event);
  } else if (const auto* latch = std::get_if<Latch>(&packet.body); latch && current_boot) {
    const Event& first = latch->first;
    deliver(first);
    listener_.on_trip({first.boot_id, first.number, first.finding,
                       timeline_.log_time(first.boot_id, first.time)});
  } else if (const auto* piece = std::get_if<DescriptionPart>(&packet.body);
             piece && current_boot) {
    if (const std::optional<Description> whole = descriptions_.add(*piece)) {
      outage_after_ = silence_for_outage(whole->live_interval);
      listener_.on_description(*timeline_.last(), *whole);
    }
  }
}

std::optional<Millis> Receiver::place(const Packet& packet, Moment now) {
  const std::optional<Millis> time = timeline_.log_time(packet.boot_id, packet.time);
  const bool current_boot = timeline_.last() && timeline_.last()->boot_id == packet.boot_id;
  if (current_boot) strays_in_a_row_ = 0;
  if (time || current_boot) return time;
  if (timeline_.knows(packet.boot_id) && strays_in_a_row_++ < strays_before_return) {
    return std::nullopt;
  }

  packet_time_ = Millis{INT64_MAX};  // What is left of the last boot is not live.
  flush();
  doubted_.reset();
  descriptions_ = {};
  seconds_ = {};
  strays_in_a_row_ = 0;
  listener_.on_segment(timeline_.begin(packet.car_id, packet.boot_id, packet.time,
                                       is_recording_ ? std::nullopt : std::optional{now.wall}));
  return timeline_.log_time(packet.boot_id, packet.time);
}

void Receiver::deliver(const Snapshot& snapshot) {
  const bool newest = snapshot.origin == Origin::live && snapshot.time > newest_live_ &&
                      snapshot.time + outage_after_ >= packet_time_ &&
                      (is_recording_ || snapshot.time >= timeline_.last()->start);
  if (newest && newest_live_ && snapshot.time - *newest_live_ > outage_after_)
    listener_.on_outage({*newest_live_, snapshot.time});
  if (newest) newest_live_ = snapshot.time;
  if (is_news(snapshot)) listener_.on_snapshot(snapshot, newest);
}

// History goes round and round. A second of it is news once, and only if some of it was missed.
bool Receiver::is_news(const Snapshot& snapshot) {
  if (snapshot.origin != Origin::live && snapshot.origin != Origin::history) return true;
  const Segment& segment = *timeline_.last();
  if (snapshot.time < segment.start) return true;
  const std::int64_t number =
      ((snapshot.time - segment.start + segment.car_start).count + 999) / 1000;
  Second& known = seconds_[static_cast<std::size_t>(number) % seconds_.size()];
  if (known.number != number) known = {number};
  if (snapshot.origin == Origin::history)
    return known.live < 10 && !std::exchange(known.refilled, true);
  const auto missing = [](const auto& reading) { return reading.validity() == Validity::missing; };
  if (std::ranges::none_of(snapshot.cells, missing) &&
      std::ranges::none_of(snapshot.sensors, missing))
    ++known.live;
  return true;
}

void Receiver::deliver(Event event) {
  const std::optional<Millis> time = timeline_.log_time(event.boot_id, event.time);
  if (!time) return;
  // The log refuses a repeat too, so forgetting costs nothing but a line shown twice.
  if (known_events_.size() >= most_known_events) known_events_.clear();
  if (!known_events_.emplace(event.boot_id, event.number).second) return;

  event.time = *time;
  timeline_.extend_to(*time);
  listener_.on_event(event);
  if (event.kind == EventKind::trip && event.first) {
    listener_.on_trip({event.boot_id, event.number, event.finding, event.time});
  }
}

}  // namespace packwatch::ground
