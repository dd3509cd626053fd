#include "ground/sources/receiver/receiver.h"

#include <algorithm>
#include <iterator>
#include <utility>

namespace packwatch::ground {
namespace {

/// So many packets from an earlier boot, with none from the latest, are no mere stragglers.
constexpr int strays_before_return = 20;
constexpr std::size_t most_known_events = 100'000;
constexpr std::size_t most_other_cars = 32;
constexpr std::size_t most_early = 16;
constexpr Millis believable_leap = 30_s;

}  // namespace

Receiver::Receiver(Listener& listener, Timeline timeline, Logged logged)
    : listener_(listener),
      timeline_(std::move(timeline)),
      known_events_(std::move(logged.events)),
      cars_([this](const std::string& words) { tell_of_car(words); }),
      twins_(timeline_, {[this](Arrival arrival) { admit(std::move(arrival)); },
                         [this](const Packet& packet) { ignore(packet); },
                         [this](const std::string& words) { tell_of_car(words); }}),
      snapshots_([this](Snapshot snapshot) { deliver(std::move(snapshot)); }) {
  if (const Segment* const last = timeline_.last()) {
    cars_.name(last->car_id, logged.car_name);
    pack_ = logged.pack;
    coverage_ = {last->start, timeline_.end(), std::move(logged.outages)};
  }
  start_links({""}, false);
}

void Receiver::start_links(const std::vector<std::string>& names, bool is_recording,
                           CarChoice choice) {
  flush();
  is_recording_ = is_recording;
  inputs_.clear();
  for (const std::string& name : names) inputs_.push_back({LinkMeter{name}});
  const Segment* const last = timeline_.last();
  cars_.start(last ? std::optional{last->car_id} : std::nullopt, choice, is_recording);
  clocks_ = {};
  twins_.start(is_recording);
  numbering_ = {};
  descriptions_ = {};
  live_interval_ = snapshot_period;
  newest_live_.reset();
  doubted_.reset();
  told_of_cars_.clear();
  told_of_overload_ = false;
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
    meter.count_frame(frames.bad_frames());
    if (meter.seems_overloaded()) tell_of_overload();
    if (std::optional<Packet> packet = decoder_.decode(*frame)) {
      Arrival arrival{.packet = std::move(*packet), .link = link, .now = now};
      for (const std::uint8_t each : *frame) arrival.bytes.push_back(each);
      sort_out(std::move(arrival));
    } else {
      ++senseless;
      breaches_.push_back({"Packet", "is not protobuf although its CRC is sound, so it is left out",
                           "Check the lengths of its nested messages"});
    }
    tell_breaches();
  }
  const std::uint64_t bad = frames.bad_frames() - bad_before + senseless;
  meter.count_bytes(bytes.size(), bad, now);
  counts_.bytes += bytes.size();
  counts_.bad_frames += bad;
}

void Receiver::flush() {
  twins_.flush();
  accept_early();
  flush_boot();
  tell_breaches();
}

void Receiver::sort_out(Arrival arrival) {
  const bool was_followed = cars_.followed() == arrival.packet.car_id;
  if (!cars_.follows(arrival)) return ignore(arrival.packet);
  if (!was_followed) counts_.other_cars.erase(arrival.packet.car_id);
  clocks_.unwrap(arrival.packet);
  twins_.hear(std::move(arrival), live_interval_);
}

void Receiver::ignore(const Packet& packet) {
  if (counts_.other_cars.size() >= most_other_cars && !counts_.other_cars.contains(packet.car_id))
    return;
  OtherCar& other = counts_.other_cars[packet.car_id];
  ++other.packets;
  other.twin = cars_.followed() == packet.car_id;
  if (const auto* part = std::get_if<DescriptionPart>(&packet.body))
    other.name = part->description.name;
}

void Receiver::admit(Arrival arrival) {
  Packet& packet = arrival.packet;
  inputs_.at(arrival.link)
      .meter.count_packet(packet.boot_id, packet.sequence, silence_for_outage(live_interval_),
                          arrival.now);
  if (!numbering_.hear(arrival)) return;
  listener_.on_packet(arrival.bytes);
  ++counts_.packets;
  std::ranges::move(packet.breaches, std::back_inserter(breaches_));
  if (arrival.resumes) strays_in_a_row_ = strays_before_return;
  if (!packet.has_time) {
    ++counts_.strays;
    return;
  }
  // A segment's time of day comes from its first packet, and a repeat may be minutes old.
  const bool too_early =
      !is_recording_ && !packet.tells_uptime() && !timeline_.knows(packet.boot_id);
  if (too_early && early_.size() < most_early) return early_.push_back(std::move(arrival));
  accept(std::move(packet), arrival.now);
  if (!early_.empty() && timeline_.knows(early_.front().packet.boot_id)) accept_early();
}

void Receiver::accept_early() {
  for (Arrival& each : std::exchange(early_, {})) accept(std::move(each.packet), each.now);
}

void Receiver::accept(Packet packet, Moment now) {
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
  if (current_boot)
    omissions_.hear(packet, descriptions_.live_interval(), numbering_.gaps(), breaches_);

  if (auto* part = std::get_if<SnapshotPart>(&packet.body)) {
    part->snapshot.time = *time;
    fitter_.fit(*part, packet.sequence, current_boot ? descriptions_.layout() : Layout{},
                breaches_);
    if (current_boot && part->snapshot.origin == Origin::live)
      deliver(descriptions_.hear_live(part->snapshot.time, breaches_));
    snapshots_.add(std::move(*part));
  } else if (const auto* report = std::get_if<GaugeReport>(&packet.body)) {
    listener_.on_gauges({*time, report->origin, report->gauges});
  } else if (const auto* events = std::get_if<std::vector<Event>>(&packet.body)) {
    use_events(*events, packet);
  } else if (const auto* latch = std::get_if<Latch>(&packet.body); latch && current_boot) {
    use_latch(*latch, packet);
  } else if (const auto* piece = std::get_if<DescriptionPart>(&packet.body);
             piece && current_boot) {
    deliver(descriptions_.add(*piece, numbering_.gaps(), breaches_));
  }
}

void Receiver::use_events(const std::vector<Event>& events, const Packet& packet) {
  for (const Event& sent : events) {
    std::optional<Event> event = events_.mend(sent, packet, breaches_);
    if (!event) continue;
    fit_channel(event->finding, pack_at(*event), breaches_);
    deliver(*event);
  }
}

void Receiver::use_latch(const Latch& latch, const Packet& packet) {
  Event first = events_.mend(latch, packet, breaches_);
  fit_channel(first.finding, pack_at(first), breaches_);
  deliver(first);
  statuses_.hear_latch(first.finding.fault, packet_time_, numbering_.gaps());
  listener_.on_trip(
      {first.boot_id, first.number, first.finding, timeline_.log_time(first.boot_id, first.time)});
}

std::optional<Millis> Receiver::place(const Packet& packet, Moment now) {
  const std::optional<Millis> time = timeline_.log_time(packet.boot_id, packet.time);
  const bool current_boot = timeline_.last() && timeline_.last()->boot_id == packet.boot_id;
  if (current_boot) strays_in_a_row_ = 0;
  if (time || current_boot) return time;
  if (timeline_.knows(packet.boot_id) && strays_in_a_row_++ < strays_before_return) {
    return std::nullopt;
  }
  begin_segment(packet, now);
  return timeline_.log_time(packet.boot_id, packet.time);
}

void Receiver::begin_segment(const Packet& packet, Moment now) {
  packet_time_ = Millis{INT64_MAX};  // What is left of the last boot is not live.
  flush_boot();
  if (timeline_.last() && timeline_.last()->car_id != packet.car_id) {
    events_ = {};
    statuses_ = {};
    pack_ = {};
  }
  statuses_.hear_boot();
  doubted_.reset();
  omissions_ = {};
  fitter_ = {};
  descriptions_ = {};
  strays_in_a_row_ = 0;
  const Segment& segment = timeline_.begin(packet.car_id, packet.boot_id, packet.time,
                                           is_recording_ ? std::nullopt : std::optional{now.wall});
  coverage_ = {segment.start,
               packet.sequence <= 1 ? std::optional{numbering_.gaps()} : std::nullopt};
  listener_.on_segment(segment);
}

// What a car has stored may be from before its pack was changed.
Layout Receiver::pack_at(const Event& event) const {
  const bool stored = event.kind == EventKind::still_latched || event.kind == EventKind::last_trip;
  return !stored && event.boot_id == timeline_.last()->boot_id ? descriptions_.layout() : Layout{};
}

void Receiver::flush_boot() {
  deliver(descriptions_.flush(breaches_));
  snapshots_.flush();
}

void Receiver::deliver(const std::optional<Description>& description) {
  if (!description) return;
  live_interval_ = description->live_interval;
  listener_.on_description(*timeline_.last(), *description);
  if (const auto words = change_of_pack(pack_, description->layout)) tell_of_car(*words);
  if (description->layout.cells != 0) pack_ = description->layout;
}

void Receiver::deliver(Snapshot snapshot) {
  const std::uint64_t gaps = numbering_.gaps();
  const bool live = snapshot.origin == Origin::live;
  if (live) coverage_.hear_live(snapshot, gaps);
  if (!live && !coverage_.is_news(snapshot, timeline_.end(), descriptions_.live_interval(), gaps))
    return;
  statuses_.mend(snapshot, descriptions_.whole(), gaps, breaches_);
  if (const Segment& boot = *timeline_.last(); live && snapshot.status.latched.empty())
    events_.hear_unlatched(snapshot.time - boot.start + boot.car_start);

  const Millis outage_after = silence_for_outage(live_interval_);
  const bool newest = live && snapshot.time > newest_live_ &&
                      snapshot.time + outage_after >= packet_time_ &&
                      (is_recording_ || snapshot.time >= timeline_.last()->start);
  if (newest && newest_live_ && snapshot.time - *newest_live_ > outage_after)
    listener_.on_outage({*newest_live_, snapshot.time});
  if (newest) newest_live_ = snapshot.time;
  listener_.on_snapshot(snapshot, newest);
}

void Receiver::deliver(Event event) {
  const std::optional<Millis> time = timeline_.log_time(event.boot_id, event.time);
  if (!time) return;
  // The log refuses a repeat too, so forgetting costs nothing but a line shown twice.
  if (known_events_.size() >= most_known_events) known_events_.clear();
  if (!known_events_.emplace(event.boot_id, event.number).second) return;

  event.time = *time;
  timeline_.extend_to(*time);
  if (event.boot_id == timeline_.last()->boot_id) statuses_.hear(event, numbering_.gaps());
  listener_.on_event(event);
  if (event.kind == EventKind::trip && event.first) {
    listener_.on_trip({event.boot_id, event.number, event.finding, event.time});
  }
}

void Receiver::tell_breaches() {
  for (const Breach& breach : std::exchange(breaches_, {})) {
    if (told_.insert(breach.field).second) listener_.on_notice("protocol", breach.text());
  }
}

void Receiver::tell_of_overload() {
  if (std::exchange(told_of_overload_, true)) return;
  listener_.on_notice("protocol",
                      "Most frames arrive damaged, so the link seems overloaded. Lower "
                      "bytes_per_second in the car's profile to what the link carries. If it is "
                      "that low already, look for interference.");
}

void Receiver::tell_of_car(const std::string& words) {
  if (told_of_cars_.insert(words).second) listener_.on_notice("other_car", words);
}

}  // namespace packwatch::ground
