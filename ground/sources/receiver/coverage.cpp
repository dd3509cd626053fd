#include "ground/sources/receiver/coverage.h"

#include <algorithm>

namespace packwatch::ground {
namespace {

/// Twice as far as a car's history goes back.
constexpr Millis coverage_kept = 1024_s;
constexpr Millis history_row_spans = 1_s;

std::ptrdiff_t holes_in(const Snapshot& snapshot) {
  const auto missing = [](const auto& reading) { return reading.validity() == Validity::missing; };
  return std::ranges::count_if(snapshot.cells, missing) +
         std::ranges::count_if(snapshot.sensors, missing);
}

}  // namespace

void Coverage::hear_live(const Snapshot& live, std::uint64_t gaps) {
  const std::ptrdiff_t holes = holes_in(live);
  live_.insert(std::ranges::upper_bound(live_, live.time, {}, &Live::time),
               {live.time, gaps, holes, holes > 0 && live.summary});
  const Millis oldest = live.time - coverage_kept;
  while (live_.size() > 1 && live_[1].time < oldest) live_.pop_front();
  refilled_.erase(refilled_.begin(), refilled_.lower_bound(oldest));
}

bool Coverage::is_news(const Snapshot& repeat, Millis now, std::optional<Millis> live_interval,
                       std::uint64_t gaps) {
  const bool history = repeat.origin == Origin::history;
  if (repeat.time < start_ || (!history && repeat.origin != Origin::lead_up)) return true;
  if (history && refilled_.contains(repeat.time)) return false;
  const Millis step = live_interval.value_or(snapshot_period);
  const auto next = std::ranges::lower_bound(live_, repeat.time, {}, &Live::time);
  const bool has_row = next != live_.end() && next->time == repeat.time;
  // The lead-up fills in the row of the same instant, and the channels that a thin link left out.
  if (!history && (has_row || (next != live_.end() && next->in_turns))) return true;

  const Millis from = repeat.time - (history ? history_row_spans : 1_ms);
  const Missed missed = missed_in(from, repeat.time, {now, gaps}, live_interval);
  // Where the car itself sent too few, a row gains its second's extremes, and the lead-up gives
  // the snapshot that the trip pushed aside.
  const bool unsent = history ? has_row && is_short(from, repeat.time, step)
                              : next != live_.begin() && (next - 1)->time + step == repeat.time;
  // A large pack's history has only some of its channels. Such a row is better than an outage, but
  // among live rows it would put a hole where there was none.
  const bool adds_holes = holes_in(repeat) > (has_row && !next->in_turns ? next->holes : 0);
  const bool news = adds_holes ? missed == Missed::outage && !is_logged(repeat.time)
                               : missed != Missed::nothing || unsent;
  if (news && history) refilled_.insert(repeat.time);
  return news;
}

Coverage::Missed Coverage::missed_in(Millis from, Millis to, const Live& now,
                                     std::optional<Millis> interval) const {
  const Millis step = interval.value_or(snapshot_period);
  auto next = std::ranges::upper_bound(live_, from, {}, &Live::time);
  Live before = next == live_.begin() ? Live{start_ - step, first_gaps_} : *(next - 1);
  Missed missed = Missed::nothing;
  for (; before.time < to; before = *next++) {
    const Live& after = next == live_.end() ? now : *next;
    const Millis apart = after.time - before.time;
    const bool lossy = after.gaps != before.gaps;
    // A jammed radio loses no packets, since the car then sends none.
    if (apart > std::max(history_row_spans, step * 7 / 2) && (lossy || interval))
      return Missed::outage;
    const bool skips = apart > step * 3 / 2 && before.time + step <= to && after.time - step > from;
    const bool holed = !after.whole() && after.time <= to && after.gaps != first_gaps_;
    if ((lossy && skips) || holed) missed = Missed::some;
    if (next == live_.end()) break;
  }
  return missed;
}

bool Coverage::is_short(Millis from, Millis to, Millis step) const {
  const auto after = [this](Millis time) {
    return std::ranges::upper_bound(live_, time, {}, &Live::time);
  };
  return std::ranges::count(after(from), after(to), true, &Live::whole) <
         (to - from).count / step.count;
}

bool Coverage::is_logged(Millis time) const {
  return time <= logged_until_ && std::ranges::none_of(logged_outages_, [&](const Outage& outage) {
           return outage.from < time && time < outage.to;
         });
}

}  // namespace packwatch::ground
