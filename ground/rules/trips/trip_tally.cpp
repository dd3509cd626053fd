#include "ground/rules/trips/trip_tally.h"

#include <algorithm>
#include <utility>

#include "common/text/strings.h"
#include "ground/wording/wording.h"

namespace packwatch::ground {
namespace {

/// A report bears the time of its scan, so it may count a trip from just after that.
constexpr Millis count_slack = snapshot_period * 2;
constexpr Millis longest_between_reports = 3_s;
/// The car repeats all its recent events in the first. Those of an unheard boot are all news, so
/// the second without any means that there are no more.
constexpr Millis repeats_all_within = 30_s;
constexpr Millis repeats_some_within = 3_s;

bool carries_a_latch(const Event& event) {
  return event.kind == EventKind::still_latched && event.first;
}

std::vector<std::size_t> starts_by_their_values(const std::vector<Event>& events) {
  std::vector<std::size_t> starts;
  const Finding* latched = nullptr;
  for (std::size_t i = 0; i < events.size(); ++i) {
    const Event& event = events[i];
    const bool over = event.kind == EventKind::cleared || event.kind == EventKind::last_trip;
    if (over) latched = nullptr;
    const bool known = carries_a_latch(event) && latched && latched->fault == event.finding.fault &&
                       latched->channel == event.finding.channel &&
                       latched->value == event.finding.value;
    if (!event.first || known || over) continue;
    latched = &event.finding;
    starts.push_back(i);
  }
  return starts;
}

}  // namespace

std::string UnheardTrips::text() const {
  std::string lead = count == 1 ? "Trip not heard" : counted(count, "trip") + " not heard";
  if (last.fault == Fault::none) return lead;
  return lead + (count == 1 ? ". " : ". The last: ") + finding_text(last) +
         ". Other faults may have followed that one";
}

void TripTally::hear(const Segment& segment) {
  if (!segments_.empty() && segments_.back().car_id != segment.car_id) counts_.clear();
  segments_.push_back(segment);
}

void TripTally::hear(const GaugeReport& report) {
  const std::optional<std::int32_t> trips = report.gauges.count(Gauge::trip_count);
  if (!trips || *trips < 0 || report.origin != Origin::live) return;
  const Count now{{report.time, report.time},
                  *trips,
                  static_cast<Fault>(report.gauges.count(Gauge::last_trip).value_or(0))};
  if (counts_.empty()) return counts_.push_back(now);
  const Count before = counts_.back();
  if (report.time <= before.heard.high) return;

  // One long gap is an outage, and a run of them is a thin link.
  const Millis gap = report.time - before.heard.high;
  listened_ += std::min({gap, std::exchange(last_gap_, gap), longest_between_reports});
  if (now.trips > before.trips)
    rises_.push_back(
        {{before.heard.high, report.time}, now.trips - before.trips, now.last, listened_});
  if (now.trips != before.trips || rebooted_since(before.heard.high)) return counts_.push_back(now);
  counts_.back().heard.high = report.time;
}

void TripTally::hear(const Event& event) {
  const auto order = [](const Event& each) { return std::pair{each.time, each.number}; };
  events_.insert(std::ranges::upper_bound(events_, order(event), {}, order), event);
  listened_at_last_event_ = listened_;
}

void TripTally::hear_announced(Millis time) {
  announced_.insert(std::ranges::upper_bound(announced_, time), time);
}

Millis TripTally::time_of(const Trip& trip) const {
  return trip.time.value_or(segments_.empty() ? Millis{} : segments_.back().start);
}

// How many of `latches` each rise has counted. One that outlasts a boot may be heard of only later,
// while the count stands still.
std::vector<int> TripTally::shares_of(const std::vector<Millis>& latches) const {
  std::vector<int> shares(rises_.size());
  auto latch = latches.begin();
  for (std::size_t i = 0; i < rises_.size(); ++i) {
    const Rise& rise = rises_[i];
    Millis stood_until = counts_.empty() ? rise.span.high : counts_.back().heard.high;
    if (i + 1 < rises_.size()) stood_until = rises_[i + 1].span.low;
    const Millis until = std::max(stood_until, rise.span.high + count_slack);
    while (latch != latches.end() && *latch < rise.span.low) ++latch;
    for (; shares[i] < rise.by && latch != latches.end() && *latch <= until; ++latch) ++shares[i];
  }
  return shares;
}

std::vector<Millis> TripTally::times_of(const std::vector<std::size_t>& places) const {
  std::vector<Millis> times;
  times.reserve(places.size());
  for (const std::size_t place : places) times.push_back(events_[place].time);
  return times;
}

std::vector<std::size_t> TripTally::latch_starts() const {
  std::vector<std::size_t> starts = starts_by_their_values(events_);
  const std::vector<int> shares = shares_of(times_of(starts));
  // Two latches may have the same values. If the count rose before a boot, the one that outlasted
  // the boot is not the one from before.
  for (std::size_t i = 0; i < rises_.size(); ++i) {
    if (shares[i] == rises_[i].by) continue;
    const auto carried = std::ranges::find_if(events_, [&](const Event& event) {
      return carries_a_latch(event) && rises_[i].span.contains(event.time);
    });
    const auto place = static_cast<std::size_t>(carried - events_.begin());
    if (carried != events_.end() && !std::ranges::binary_search(starts, place))
      starts.insert(std::ranges::upper_bound(starts, place), place);
  }
  return starts;
}

const Event* TripTally::told_at_boot(const Rise& rise) const {
  const auto found = std::find_if(events_.rbegin(), events_.rend(), [&](const Event& event) {
    return (event.kind == EventKind::last_trip || carries_a_latch(event)) &&
           event.finding.fault == rise.last && event.time > rise.span.low &&
           event.time <= rise.span.high;
  });
  return found == events_.rend() ? nullptr : &*found;
}

bool TripTally::is_settled(const Rise& rise) const {
  if (listened_ - rise.listened_at >= repeats_all_within) return true;
  return listened_ - std::max(rise.listened_at, listened_at_last_event_) >= repeats_some_within &&
         (told_at_boot(rise) || rebooted_since(rise.span.high));
}

std::vector<UnheardTrips> TripTally::beyond(const std::vector<int>& shares) const {
  std::vector<UnheardTrips> found;
  for (std::size_t i = 0; i < rises_.size(); ++i) {
    const Rise& rise = rises_[i];
    if (shares[i] == rise.by) continue;
    // If any was heard, it may be the one that the car names.
    Finding last;
    if (const Event* const told = told_at_boot(rise); shares[i] == 0)
      last = told ? told->finding : Finding{rise.last};
    found.push_back({rise.span, rise.by - shares[i], last});
  }
  return found;
}

std::vector<UnheardTrips> TripTally::unheard() const {
  std::vector<int> shares = shares_of(announced_);
  std::ranges::transform(shares, shares_of(times_of(latch_starts())), shares.begin(),
                         [](int one, int other) { return std::max(one, other); });
  return beyond(shares);
}

std::vector<UnheardTrips> TripTally::take_news() {
  const auto untold = rises_.begin() + static_cast<std::ptrdiff_t>(rises_told_);
  const auto unsettled =
      std::find_if_not(untold, rises_.end(), [this](const Rise& rise) { return is_settled(rise); });
  return take_until(static_cast<std::size_t>(unsettled - rises_.begin()));
}

bool TripTally::announced_in(Range<Millis> span) const {
  const auto first = std::ranges::lower_bound(announced_, span.low);
  return first != announced_.end() && *first <= span.high;
}

std::vector<UnheardTrips> TripTally::take_until(std::size_t rise) {
  if (rise == rises_told_) return {};
  const Range<Millis> ends{rises_[rises_told_].span.high, rises_[rise - 1].span.high};
  rises_told_ = rise;
  std::vector<UnheardTrips> news = beyond(shares_of(announced_));
  std::erase_if(news, [&](const UnheardTrips& each) { return !ends.contains(each.span.high); });
  return news;
}

bool TripTally::rebooted_since(Millis time) const {
  return !segments_.empty() && segments_.back().start > time;
}

std::int32_t TripTally::least_count_with(Millis tripped) const {
  const auto next_boot = std::ranges::upper_bound(segments_, tripped, {}, &Segment::start);
  const auto after =
      std::ranges::find_if(counts_, [&](const Count& each) { return each.heard.high >= tripped; });
  // A later report may count later trips too, but not if the latch was placed at its boot.
  const bool reported = after != counts_.end() && after->heard.low < next_boot->start;
  if (reported && (after->heard.low <= tripped || tripped == (next_boot - 1)->start))
    return after->trips;
  if (after == counts_.begin()) return 1;
  const Count& before = *(after - 1);
  return before.trips + (before.heard.low + count_slack < tripped ? 1 : 0);
}

std::optional<LatchFate> TripTally::fate_of(Millis tripped, FaultSet faults) const {
  // Only a boot can lose a latch.
  if (!rebooted_since(tripped)) return LatchFate::cleared;
  const Segment& boot = segments_.back();
  const auto next_boot = std::ranges::upper_bound(segments_, tripped, {}, &Segment::start);
  if (next_boot == segments_.begin() || (next_boot - 1)->car_id != boot.car_id)
    return LatchFate::unknown;

  if (counts_.empty() || counts_.back().heard.low < boot.start) {
    const bool stood = std::ranges::any_of(events_, [&](const Event& event) {
      return event.time >= boot.start && carries_a_latch(event) && faults.has(event.finding.fault);
    });
    return stood && counts_.empty() ? std::optional{LatchFate::cleared} : std::nullopt;
  }

  const Count& now = counts_.back();
  const auto later = std::ranges::count_if(
      announced_, [&](Millis time) { return time > tripped && time <= now.heard.high; });
  const std::int64_t kept = least_count_with(tripped) + later;
  const bool fell = std::ranges::any_of(counts_, [&](const Count& each) {
    return each.heard.high >= tripped && each.trips > now.trips;
  });
  if (fell || now.trips < kept || (now.trips == kept && later == 0 && !faults.has(now.last))) {
    // A damaged record is no fault of the board's, and the car has latched in its place.
    return now.last == Fault::latch_corrupt ? LatchFate::unknown : LatchFate::lost;
  }
  // Trips that nobody heard may have made up for the one that a failed board forgot.
  if (now.trips > kept && faults.has(Fault::board_failure)) return LatchFate::unknown;
  return LatchFate::cleared;
}

}  // namespace packwatch::ground
