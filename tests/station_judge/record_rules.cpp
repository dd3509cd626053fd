// The record never says more than happened, and every trip has one.

#include <algorithm>
#include <cmath>
#include <set>

#include "common/text/strings.h"
#include "tests/station_judge/hearing.h"
#include "tests/station_judge/words.h"

namespace packwatch::station_judge {
namespace {

/// Two things that happen nearer together than this may be recorded in either order.
constexpr Millis too_close_to_call = 2_s;
/// How long the station must have gone on hearing the car, before its record is held to a fact.
constexpr Millis time_to_write = 5_s;
/// The same for a trip that only a later boot tells of, since its events may yet come.
constexpr Millis time_to_give_up = 35_s;
constexpr Millis too_old_to_confirm = 4_s;

using Run = std::vector<const Entry*>;

bool is_verdict(const Entry* entry) { return entry->line.action.starts_with("cleared"); }

/// Whether a frame that passes `test` reached the station, and `time` was left to act on it.
template <class Test>
bool was_told(const Hearing& hearing, Millis time, Test test) {
  const Evidence& evidence = hearing.evidence;
  const auto told = std::ranges::find_if(
      evidence.arrivals, [&](const Arrival& arrival) { return test(*arrival.sent); });
  return told != evidence.arrivals.end() &&
         std::ranges::any_of(evidence.looks, [&](const Look& look) {
           return std::min(look.fresh_for, look.time - told->time) >= time;
         });
}

bool was_told_of(const Hearing& hearing, Millis time, EventKind kind, Millis from, Millis to) {
  return was_told(hearing, time, [&](const Sent& sent) {
    return std::ranges::any_of(sent.events, [&](const Event& event) {
      return event.kind == kind && from - look_period <= event.time && event.time <= to;
    });
  });
}

const Latch* latch_of(const Tape& tape, const Run& run) {
  const auto keyed = std::ranges::find(tape.latches, run.front()->line.run, &Latch::key);
  if (keyed != tape.latches.end()) return &*keyed;
  const Latch* found = nullptr;
  for (const Entry* entry : run) {
    for (const Latch& latch : tape.latches) {
      if (entry->line.action == "trip" && entry->about >= latch.from - look_period) found = &latch;
    }
  }
  return found;
}

/// Why an inspection no longer counts at `time`, if it does not.
const char* spoiler_at(const Tape& tape, const Latch& latch, Millis inspected, Millis time) {
  // It must have lasted a while, or a snapshot of this moment may not show it.
  const Millis lately = time - look_period;
  if (tape.at(lately).moving && tape.at(time).moving) return "an inspection outlives movement";
  for (const auto& [fault, onset] : latch.onsets) {
    if (onset > inspected + too_close_to_call && onset <= lately)
      return "an inspection outlives a later fault";
  }
  for (const Course& course : tape.troubled) {
    if (course.channel.place != Place::sensor || course.at(time).open || course.at(lately).open)
      continue;
    const double now = course.values(lately, time).low;
    const Course::Point& then = course.at(inspected + too_close_to_call);
    if (!then.open && surely_heating(std::max(then.value, course.at(inspected).value), now))
      return "an inspection outlives heating";
  }
  return nullptr;
}

void judge_spoilers(Hearing& hearing, const Run& run, const Latch& latch, Millis inspected) {
  const Millis from = inspected + too_close_to_call;
  const Millis to = latch.cleared - snapshot_period;
  const char* kind = nullptr;
  if (was_told(hearing, time_to_write, [&](const Sent& sent) {
        if (sent.kind == Sent::Kind::other || sent.about < from || sent.about > to) return false;
        return (kind = spoiler_at(hearing.tape, latch, inspected, sent.about)) != nullptr;
      }))
    return hearing.fail(kind, latch.cleared);
  if (kind) return;

  // What never reached the station, it must at least not vouch for.
  const bool owns_up = std::ranges::any_of(run, [](const Entry* entry) {
    const ChecklistEntry& line = entry->line;
    return line.action == "unconfirmed" ||
           (!line.confirmed && (line.action == "done" || is_verdict(entry)));
  });
  Millis unseen;
  for (Millis time = from; time <= to; time += snapshot_period) {
    if (spoiler_at(hearing.tape, latch, inspected, time)) unseen += snapshot_period;
  }
  if (!owns_up && unseen >= too_close_to_call)
    hearing.fail("the record vouches for what was not heard", latch.cleared);
}

void judge_clean_verdict(Hearing& hearing, const Run& run, const Latch& latch) {
  // Behind a lag that it cannot know of, a station takes the clear for later than it was.
  const Millis hidden_lag =
      std::ranges::max(hearing.evidence.looks, {}, &Look::hidden_lag).hidden_lag;
  const Millis latest = latch.cleared + too_close_to_call + hidden_lag;
  if (hearing.finding_stands(latch.cleared - too_close_to_call, latest))
    hearing.fail("cleared, with a bad finding standing", latch.cleared);

  std::optional<Millis> inspected;
  bool inspected_later = false;
  for (const Deed& deed : hearing.evidence.deeds) {
    if (deed.action.verb != Verb::inspect || deed.refused) continue;
    if (deed.action.time <= latest) inspected = deed.action.time;
    inspected_later |= deed.action.time > latest && deed.action.time <= run.back()->written;
  }
  if (inspected >= latch.from - too_close_to_call)
    return judge_spoilers(hearing, run, latch, *inspected);
  if (inspected_later) return hearing.fail("an inspection after the clear counts", latch.cleared);
  hearing.fail(inspected ? "an inspection before the trip counts" : "cleared, with no inspection",
               latch.cleared);
}

void judge_verdict(Hearing& hearing, const Run& run) {
  const auto last = std::find_if(run.rbegin(), run.rend(), is_verdict);
  const Latch* const latch = latch_of(hearing.tape, run);
  if (last == run.rend()) {
    if (latch && latch->cleared != never &&
        was_told_of(hearing, time_to_write, EventKind::cleared, latch->cleared,
                    latch->cleared + look_period))
      hearing.fail("a clear is not in the record", latch->cleared);
  } else if (!latch || latch->cleared > (*last)->written + look_period) {
    hearing.fail("the record has a clear that did not happen", (*last)->written);
  } else if ((*last)->line.action == "cleared" && latch->cleared != never &&
             was_told(hearing, time_to_write,
                      [&](const Sent& sent) { return sent.about >= latch->cleared; })) {
    judge_clean_verdict(hearing, run, *latch);
  }
}

void judge_confirmation(Hearing& hearing, const Entry& entry) {
  const ChecklistEntry& line = entry.line;
  const bool vouches = line.action == "confirmed" || (line.action == "done" && line.confirmed);
  if (!vouches || (line.step != "stopped" && line.step != "isolated")) return;
  const auto& looks = hearing.evidence.looks;
  const auto next = std::ranges::upper_bound(looks, entry.written, {}, &Look::time);
  if (next == looks.begin() || next == looks.end()) return;
  const auto is_old = [](const Look& look) {
    return !look.heard || look.age() >= too_old_to_confirm;
  };
  const Millis heard = hearing.evidence.heard_by(entry.written);
  if (is_old(*std::prev(next)) && is_old(*next) &&
      entry.written - heard > too_close_to_call + next->hidden_lag)
    hearing.fail("old data confirms a step", entry.written);

  const auto untrue = [&](Millis time) {
    return line.step == "stopped" ? hearing.tape.at(time).moving : hearing.tape.at(time).connected;
  };
  if (untrue(heard - 1_s) && untrue(heard - look_period) && untrue(heard))
    hearing.fail("telemetry confirms what is not so", entry.written);
}

bool trip_was_told(const Hearing& hearing, const Latch& latch, Millis next_trip) {
  const Millis end = latch.cleared == never ? never : latch.cleared + look_period;
  const auto shows_it = [&](const Sent& sent) {
    return sent.kind == Sent::Kind::live && latch.from <= sent.about && sent.about < latch.cleared;
  };
  if (was_told(hearing, time_to_write, shows_it)) return true;
  // What was over before the log first heard the car is not this log's business.
  if (hearing.evidence.heard_by(latch.from) == 0_ms) return false;
  return was_told_of(hearing, time_to_write, EventKind::trip, latch.from, latch.from) ||
         was_told_of(hearing, time_to_give_up, EventKind::cleared, latch.cleared, end) ||
         was_told_of(hearing, time_to_give_up, EventKind::last_trip, latch.cleared, next_trip);
}

void judge_completeness(Hearing& hearing) {
  const std::vector<Latch>& latches = hearing.tape.latches;
  std::set<std::string> runs_with_a_trip;
  for (const Entry& entry : hearing.evidence.entries) {
    if (entry.line.action == "trip") runs_with_a_trip.insert(entry.line.run);
  }
  std::size_t told = 0;
  for (std::size_t i = 0; i < latches.size(); ++i) {
    if (!trip_was_told(hearing, latches[i], i + 1 < latches.size() ? latches[i + 1].from : never))
      continue;
    if (++told > runs_with_a_trip.size()) hearing.fail("a trip has no record", latches[i].from);
    if (!hearing.any_alarm(latches[i].from - look_period, never, [](const Alarm& alarm) {
          return alarm.severity == Severity::critical || !speaks_of_the_link(alarm.text) ||
                 mentions(lower_case(alarm.text), "trip");
        }))
      hearing.fail("a trip in an outage raises no alarm", latches[i].from);
  }
  if (runs_with_a_trip.size() > latches.size())
    hearing.fail("the record has more trips than happened", hearing.tape.length);
}

}  // namespace

void judge_record(Hearing& hearing) {
  std::map<std::string, Run> runs;
  for (const Entry& entry : hearing.evidence.entries) {
    runs[entry.line.run].push_back(&entry);
    judge_confirmation(hearing, entry);
  }
  for (const auto& [name, run] : runs) judge_verdict(hearing, run);
  judge_completeness(hearing);
}

}  // namespace packwatch::station_judge
