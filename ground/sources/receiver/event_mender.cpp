#include "ground/sources/receiver/event_mender.h"

#include <fmt/core.h>

#include "common/fingerprint.h"
#include "ground/sources/receiver/clock_unwrapper.h"
#include "ground/sources/receiver/limit_mender.h"

namespace packwatch::ground {
namespace {

constexpr std::size_t most_remembered = 4096;
/// A sender may read its clock for the packet before it does for the event.
constexpr Millis clock_slack = 1_s;
/// A Latch comes every second.
constexpr Millis next_latch_within = 3500_ms;

/// From the upper half, which no sender counts up to. The same in every station.
std::uint32_t made_up_number(const Event& event) {
  const Fingerprint print = Fingerprint{}.add(
      event.time, std::int64_t{event.number}, static_cast<std::int64_t>(event.kind),
      static_cast<std::int64_t>(event.finding.fault), std::int64_t{event.finding.channel});
  return static_cast<std::uint32_t>(print.value() >> 32) | 0x8000'0000U;
}

Millis time_of(const Event& event, const Packet& packet) {
  if (!packet.clock_wraps_at || event.boot_id != packet.boot_id) return event.time;
  return unwrapped(event.time, *packet.clock_wraps_at, packet.time + clock_slack);
}

bool lies_ahead(const Event& event, const Packet& packet) {
  return event.boot_id == packet.boot_id && event.time > packet.time + clock_slack;
}

void name_the_fault(Event& trip, Breaches& breaches) {
  if (trip.finding.fault != Fault::none) return;
  breaches.push_back({"Event.fault", "is left out of a trip, so its cause is unknown",
                      "Send the fault that latched"});
  trip.finding.fault = unnamed_fault;
}

}  // namespace

std::optional<Event> EventMender::mend(Event sent, const Packet& packet, Breaches& breaches) {
  if (sent.kind == EventKind::none) {
    breaches.push_back({"Event.kind", "is left out, so only an event with `first` set is kept",
                        "Send each event's kind"});
    if (!sent.first) return std::nullopt;
    sent.kind = EventKind::trip;
  }
  if (sent.kind == EventKind::trip) name_the_fault(sent, breaches);
  const Event event = identified(sent, packet, breaches);

  const bool later = !first_ || first_->boot_id != event.boot_id || first_->time <= event.time;
  if (later && event.kind == EventKind::trip && event.first) {
    first_ = event;
    held_at_ = packet.time;
  }
  if (later && event.kind == EventKind::cleared) first_.reset();
  return event;
}

Event EventMender::mend(const Latch& latch, const Packet& packet, Breaches& breaches) {
  Event sent = latch.first;
  const bool stamped_anew = is_first_stamped_anew(sent, packet);
  held_at_ = packet.time;
  const bool fits =
      first_ && (sent.number == 0 || sent.number == first_->number) &&
      (sent.time == 0_ms || sent.time == first_->time) &&
      (sent.finding.fault == Fault::none || mended(sent.finding).fault == first_->finding.fault);
  if (fits && sent.boot_id == first_->boot_id) return *first_;
  if (fits && (sent.number == 0 || lies_ahead(sent, packet))) {
    breaches.push_back({"Event.boot_id", "is left out of a Latch whose trip was in an earlier boot",
                        "Store the trip's boot id with it, and send that"});
    return known_[likeness_of(sent)] = *first_;  // Its time will not always lie ahead.
  }
  if (stamped_anew) {
    stamps_latches_ = true;
    breaches.push_back({"Event.time_ms",
                        "of a Latch is the time of sending, so the first that was heard is used",
                        "Store the trip's event, and repeat it unchanged"});
    return *first_;
  }

  if (sent.kind == EventKind::none) {
    sent.kind = EventKind::trip;
    sent.first = true;
  }
  name_the_fault(sent, breaches);
  first_ = identified(sent, packet, breaches);
  return *first_;
}

void EventMender::hear_unlatched(Millis time) {
  if (time > held_at_) held_at_.reset();
}

// Until the habit is known, a longer silence may have hidden a clear and a second trip.
bool EventMender::is_first_stamped_anew(const Event& sent, const Packet& packet) const {
  if (!first_ || !held_at_ || sent.boot_id != packet.boot_id || sent.boot_id != first_->boot_id)
    return false;
  if (known_.contains(likeness_of(sent))) return false;
  const Finding finding = mended(sent.finding);
  return (sent.number == 0 || sent.number == first_->number) &&
         finding.fault == first_->finding.fault && finding.channel == first_->finding.channel &&
         time_of(sent, packet) != first_->time &&
         (packet.time - time_of(sent, packet)).magnitude() <= snapshot_period &&
         (stamps_latches_ || packet.time - *held_at_ <= next_latch_within);
}

Event EventMender::identified(Event sent, const Packet& packet, Breaches& breaches) {
  const Likeness likeness = likeness_of(sent);
  // With neither, a repeat looks like a second trip, and that must not be missed.
  const bool may_repeat = sent.number != 0 || sent.time != 0_ms;
  if (const auto known = known_.find(likeness); may_repeat && known != known_.end())
    return known->second;
  if (known_.size() >= most_remembered) {
    known_.clear();
    numbers_.clear();
  }

  Event event = sent;
  event.time = time_of(sent, packet);
  event.finding = mended(sent.finding);
  if (sent.boot_id == packet.boot_id && packet.time > 0_ms && lacks_time(sent)) {
    leaves_times_out_ = true;
    breaches.push_back({"Event.time_ms", "is 0, so events bear the time at which they were heard",
                        "Send the time of each event, on the clock of Packet.time_ms"});
    event.time = packet.time;
  } else if (lies_ahead(sent, packet)) {
    breaches.push_back({"Event.time_ms", "is later than its packet's, which is used instead",
                        "Use the clock of Packet.time_ms, and give an event from an earlier boot "
                        "its Event.boot_id"});
    event.time = packet.time;
  }

  const bool taken =
      numbers_.try_emplace({sent.boot_id, sent.number}, likeness).first->second != likeness;
  if (taken && sent.number != 0) {
    breaches.push_back({"Event.number", "is the same for two events, and both are kept",
                        "Count the events of each boot from 1, and repeat each one unchanged"});
  }
  if (taken || sent.number == 0) event.number = made_up_number(event);
  return known_[likeness] = event;
}

EventMender::Likeness EventMender::likeness_of(const Event& sent) {
  return {sent.boot_id, sent.number,        sent.time,
          sent.kind,    sent.finding.fault, sent.finding.channel};
}

bool EventMender::lacks_time(const Event& sent) const {
  if (sent.time != 0_ms) return false;
  switch (sent.kind) {
    case EventKind::boot:
    case EventKind::still_latched:
    case EventKind::last_trip: return false;
    // A board can find a fault of its own in its first cycle, before it has read anything.
    case EventKind::trip:
      return leaves_times_out_ || sent.number == 0 || limit_faults.has(sent.finding.fault);
    default: return true;
  }
}

void fit_channel(Finding& finding, Layout pack, Breaches& breaches) {
  if (finding.place != Place::cell && finding.place != Place::sensor) return;
  const int count = finding.place == Place::cell ? pack.cells : pack.sensors;
  const bool from_zero = finding.channel == 0 && finding.value && limit_faults.has(finding.fault);
  if (!from_zero && (count == 0 || finding.channel <= count)) return;
  breaches.push_back(
      {"Event.channel",
       fmt::format("is {}, which the pack does not have, so it is left out and others may be wrong",
                   finding.channel),
       "Count cells and sensors from 1, through the whole pack"});
  finding.place = Place::none;
  finding.channel = 0;
}

}  // namespace packwatch::ground
