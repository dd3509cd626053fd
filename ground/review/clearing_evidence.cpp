#include "ground/review/clearing_evidence.h"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <set>

#include "common/records/link_records.h"
#include "common/text/strings.h"
#include "db/reader.h"

namespace packwatch::ground {
namespace {

/// What was heard of the car in a stretch of time.
struct Watch {
  std::vector<Range<Millis>> gaps;
  std::vector<Millis> reboots;
  bool heard = false;
  bool speed_known = true;
  bool any_speed = false;
  std::optional<Millis> no_speed_since;
  bool contactors_known = true;
  std::optional<Millis> moved_at;
  std::optional<Millis> live_at;  ///< A contactor was closed.
  std::set<std::size_t> unread;   ///< The sensors that could not be trusted, by number.
  std::optional<Range<Millis>> unread_during;
  std::optional<Decicelsius> first_hottest;
  std::optional<Decicelsius> most_hottest;

  void hear(const Snapshot& snapshot, Millis since_the_start) {
    const Status& status = snapshot.status;
    heard = true;
    // A board that has just started takes a moment to hear its speed.
    if (status.speed.valid()) no_speed_since.reset();
    if (!status.speed.valid() && !no_speed_since) no_speed_since = snapshot.time;
    if (no_speed_since && snapshot.time - *no_speed_since >= 2_s) speed_known = false;
    any_speed = any_speed || status.speed.valid();
    contactors_known = contactors_known && !status.flags.has(Flag::contactors_unknown);
    if (!moved_at && status.motion() == Motion::moving && status.speed.value() != 0_kmh)
      moved_at = snapshot.time;
    // Contactors take a moment to open at a trip.
    if (!live_at && status.any_contactor_closed() && since_the_start > 1_s) live_at = snapshot.time;
    for (std::size_t i = 0; i < snapshot.sensors.size(); ++i) {
      const Validity validity = snapshot.sensors[i].validity();
      const bool none_is_read = validity == Validity::missing && !snapshot.extremes().hottest &&
                                status.present.has(Fault::sensor_lost);
      if (validity == Validity::valid || (validity == Validity::missing && !none_is_read)) continue;
      unread.insert(i + 1);
      unread_during = {unread_during ? unread_during->low : snapshot.time, snapshot.time};
    }
    if (const auto hottest = snapshot.extremes().hottest) {
      first_hottest = first_hottest.value_or(hottest->value);
      most_hottest = std::max(most_hottest, std::optional{hottest->value});
    }
  }
};

Watch watch(const db::Reader& log, Range<Millis> span) {
  const Millis longest_gap =
      silence_for_outage(log.description_at(span.low).value_or(Description{}).live_interval);
  Watch seen;
  Millis last = span.low;
  log.for_each_snapshot(span.low, span.high, [&](const Snapshot& snapshot) {
    if (snapshot.time - last > longest_gap) seen.gaps.push_back({last, snapshot.time});
    last = snapshot.time;
    if (!snapshot.status.latched.empty()) seen.hear(snapshot, snapshot.time - span.low);
  });
  seen.speed_known = seen.speed_known && seen.any_speed;
  if (span.high - last > longest_gap) seen.gaps.push_back({last, span.high});
  for (const Segment& boot : log.segments()) {
    if (boot.start > span.low && boot.start <= span.high) seen.reboots.push_back(boot.start);
  }
  return seen;
}

void add_watch(const Watch& seen, const std::string& during, ClearingEvidence& evidence) {
  constexpr std::size_t most_named = 4;
  std::vector<std::string> unheard;
  unheard.reserve(seen.gaps.size() + seen.reboots.size());
  for (const Range<Millis>& gap : seen.gaps)
    unheard.push_back("from " + clock_text(gap.low) + " to " + clock_text(gap.high));
  for (const Millis boot : seen.reboots)
    unheard.push_back("while the board was off, before " + clock_text(boot));
  if (const std::size_t more = unheard.size() - std::min(unheard.size(), most_named); more > 0) {
    unheard.resize(most_named);
    unheard.push_back(fmt::format("and in {} more gaps", more));
  }
  if (!unheard.empty())
    evidence.unconfirmed.push_back("That nothing moved, tripped or heated " + joined(unheard) +
                                   ".");
  if (!seen.heard) return;

  const std::string when = (unheard.empty() ? " " : " whenever it was heard ") + during + ".";
  if (seen.moved_at)
    evidence.confirmed.push_back("The car MOVED at " + clock_text(*seen.moved_at) + ".");
  if (!seen.moved_at && seen.speed_known)
    evidence.confirmed.push_back("The car stood still" + when);
  if (!seen.moved_at && !seen.speed_known)
    evidence.unconfirmed.emplace_back(
        "That the car stood still: it did not always know its speed.");
  if (seen.live_at)
    evidence.confirmed.push_back("A contactor was closed at " + clock_text(*seen.live_at) + ".");
  if (!seen.live_at && seen.contactors_known)
    evidence.confirmed.push_back("Every contactor was open" + when);
  if (!seen.live_at && !seen.contactors_known)
    evidence.unconfirmed.emplace_back("That the pack was isolated: the BMS does not say.");
  if (seen.unread_during) {
    const std::string which = seen.unread.size() == 1
                                  ? fmt::format("sensor {}", *seen.unread.begin())
                                  : counted(std::ssize(seen.unread), "sensor");
    evidence.unconfirmed.push_back(
        fmt::format("The temperature at {}, which gave no reading between {} and {}.", which,
                    clock_text(seen.unread_during->low), clock_text(seen.unread_during->high)));
  }
  if (seen.first_hottest) {
    const char* const lead = seen.unread.empty()
                                 ? "The hottest sensor read "
                                 : "Of the readings that there were, the hottest was ";
    evidence.confirmed.push_back(lead + with_unit(*seen.first_hottest) + " at first, and at most " +
                                 with_unit(*seen.most_hottest) + when);
  } else {
    evidence.unconfirmed.emplace_back("The pack's temperature: no sensor gave one.");
  }
}

void add_the_crews_word(const Progress& progress, ClearingEvidence& evidence) {
  std::vector<std::string> unheard;
  for (const auto& [id, done] : progress.steps) {
    if (!done.confirmed) unheard.push_back(in_quotes(done.label));
  }
  if (!unheard.empty())
    evidence.unconfirmed.push_back("Steps done without the car's word: " + joined(unheard) + ".");
  if (!progress.findings.empty())
    evidence.unconfirmed.emplace_back(
        "What was seen at the pack, and by whom: that is the crew's word.");
}

/// Of the inspection that stands. With no link, that is the last time that had been heard.
std::optional<Millis> inspection_began(const Progress& progress) {
  std::optional<Millis> first;
  for (const auto& [item, finding] : progress.findings) {
    if (finding.action == action::good && finding.time && (!first || finding.time < first))
      first = finding.time;
  }
  return first;
}

}  // namespace

ClearingEvidence clearing_evidence(const db::Reader& log, const ChecklistRun& run) {
  const Progress& progress = run.progress;
  ClearingEvidence evidence;
  const std::vector<Event> events = log.events();
  const bool trip_heard =
      std::ranges::any_of(events, [&](const Event& event) { return run.began_with(event); });
  if (trip_heard) evidence.confirmed.emplace_back("The trip, and its time.");
  if (!trip_heard && progress.trip) evidence.unconfirmed.emplace_back("When the car tripped.");

  const std::optional<Millis> inspected = inspection_began(progress);
  const std::optional<Millis> from =
      progress.trip ? std::max(inspected, progress.trip->time) : inspected;
  const std::optional<Millis> to = progress.clear ? progress.clear->time : run.entries.back().time;
  if (from && to && *from < *to) {
    const std::string during = fmt::format("from the {} to {}", inspected ? "inspection" : "trip",
                                           progress.clear ? "the clear" : "the last entry");
    add_watch(watch(log, {*from, *to}), during, evidence);
  }

  if (inspected && progress.trip && progress.trip->time < inspected) {
    const Watch before = watch(log, {progress.trip->time.value_or(Millis{}), *inspected});
    if (before.first_hottest && *before.most_hottest - *before.first_hottest >= 3_degC)
      evidence.confirmed.push_back("Between the trip and the inspection the pack HEATED, to " +
                                   with_unit(*before.most_hottest) + ".");
  }

  if (progress.clear) {
    const bool heard = std::ranges::any_of(events, [&](const Event& event) {
      return event.kind == EventKind::cleared &&
             event.time > progress.trip.value_or(ChecklistEntry{}).time &&
             event.time <= progress.clear->time;
    });
    (heard ? evidence.confirmed : evidence.unconfirmed)
        .emplace_back(heard ? "The car's own report of the clear."
                            : "When and how the fault was cleared.");
  }
  add_the_crews_word(progress, evidence);
  return evidence;
}

}  // namespace packwatch::ground
