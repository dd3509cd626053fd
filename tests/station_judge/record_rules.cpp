// The record never says more than happened, and every trip has one.

#include <algorithm>
#include <set>
#include <span>

#include "tests/station_judge/hearing.h"
#include "tests/station_judge/words.h"

namespace packwatch::station_judge {
namespace {

/// Two things that happen nearer together than this may be recorded in either order.
constexpr Millis too_close_to_call = 2_s;
/// How long the station must have gone on hearing the car, before its record is held to a fact.
constexpr Millis time_to_write = 4_s;
/// The same for a trip that only a later boot tells of, since the car may yet repeat more.
constexpr Millis time_to_give_up = 35_s;
constexpr Millis too_old_to_confirm = 4_s;

using Run = std::vector<const Entry*>;

bool is_verdict(const Entry* entry) { return entry->line.action.starts_with("cleared"); }

/// The frames that reached the station while it still had `time` of a sound link to come.
std::span<const Arrival> told_in_time(const Evidence& evidence, Millis time) {
  Millis deadline = -never;
  for (const Look& look : evidence.looks) {
    if (look.fresh_for >= time) deadline = look.time - time;
  }
  return {evidence.arrivals.begin(),
          std::ranges::upper_bound(evidence.arrivals, deadline, {}, &Arrival::time)};
}

template <class Test>
bool was_told(const Hearing& hearing, Millis time, Test test) {
  return std::ranges::any_of(told_in_time(hearing.evidence, time),
                             [&](const Arrival& arrival) { return test(*arrival.sent); });
}

bool was_told_of(const Hearing& hearing, Millis time, EventKind kind, Millis from, Millis to) {
  return was_told(hearing, time, [&](const Sent& sent) {
    return std::ranges::any_of(sent.events, [&](const Event& event) {
      return event.kind == kind && from - look_period <= event.time && event.time <= to;
    });
  });
}

bool clear_was_told(const Hearing& hearing, const Latch& latch, Millis time) {
  return was_told_of(hearing, time, EventKind::cleared, latch.cleared, latch.cleared + look_period);
}

/// Only a frame of the same boot ties a moment of the car's to the station's clock.
bool can_be_dated(const Hearing& hearing, Millis moment) {
  std::uint32_t boot = 0;
  for (const auto& [id, start] : hearing.tape.boots) {
    if (start <= moment) boot = id;
  }
  return was_told(hearing, time_to_write, [&](const Sent& sent) { return sent.boot == boot; });
}

/// By the trip that it names, or else by when it says that the trip or a fault came.
const Latch* latch_of(const Tape& tape, const Run& run) {
  for (const std::string_view action : {"trip", "fault", "cleared"}) {
    const auto found = std::ranges::find_if(
        run, [&](const Entry* entry) { return entry->line.action.starts_with(action); });
    if (found == run.end()) continue;
    const Entry& entry = **found;
    const Latch* latest = nullptr;
    for (const Latch& latch : tape.latches) {
      if (!latch.key.empty() && (latch.key == entry.line.item || latch.key == entry.line.run))
        return &latch;
      if (entry.about >= latch.from - look_period) latest = &latch;
    }
    return latest;
  }
  return nullptr;
}

const char* spoiler_in(const Course& course, const std::set<Millis>& moments) {
  double coolest = boundless;
  bool was_well = false;
  for (const Millis time : moments) {
    const Course::Point& now = course.at(time);
    const Course::Point& lately = course.at(time - look_period);
    if (now.open || lately.open) continue;
    if (course.channel.place == Place::sensor &&
        surely_heating(coolest, std::min(now.value, lately.value)))
      return "an inspection outlives heating";
    if (was_well && std::min(now.depth, lately.depth) > 1 + surely_warned)
      return "an inspection outlives a limit passed again";
    coolest = std::min(coolest, std::max(now.value, lately.value));
    was_well |= std::max(now.depth, lately.depth) < -1;
  }
  return nullptr;
}

/// Why an inspection no longer counts, for one who knows the car at these later moments. A thing
/// must have lasted a while, or a snapshot of that moment may not show it.
const char* spoiler_in(const Tape& tape, const Latch& latch, const std::set<Millis>& moments,
                       Millis from) {
  for (const Millis time : moments) {
    if (tape.at(time - look_period).moving && tape.at(time).moving)
      return "an inspection outlives movement";
    for (const auto& [fault, onset] : latch.onsets) {
      if (from < onset && onset <= time - look_period)
        return "an inspection outlives a later fault";
    }
  }
  for (const Course& course : tape.troubled) {
    if (const char* const kind = spoiler_in(course, moments)) return kind;
  }
  return nullptr;
}

/// Whether the run shows that something in it was not confirmed by the car.
bool owns_up(const Run& run) {
  return std::ranges::any_of(run, [](const Entry* entry) {
    const ChecklistEntry& line = entry->line;
    return line.action == "unconfirmed" ||
           (!line.confirmed && (line.action == "done" || is_verdict(entry)));
  });
}

void judge_spoilers(Hearing& hearing, const Run& run, const Latch& latch, Millis inspected) {
  const Tape& tape = hearing.tape;
  const Range<Millis> since{inspected + too_close_to_call, latch.cleared - snapshot_period};
  std::set<Millis> moments;
  for (const Arrival& arrival : told_in_time(hearing.evidence, time_to_write)) {
    const Sent& sent = *arrival.sent;
    // A board that has only just started has measured nothing.
    if (sent.kind != Sent::Kind::other && since.contains(sent.about) &&
        sent.about > tape.boots.at(sent.boot) + too_close_to_call)
      moments.insert(sent.about);
  }
  if (const char* const kind = spoiler_in(tape, latch, moments, since.low))
    return hearing.fail(kind, latch.cleared);

  // What never reached the station, it must at least not vouch for.
  for (Millis time = since.low; time <= since.high; time += snapshot_period) {
    if (time - hearing.evidence.heard_by(time) > too_close_to_call) moments.insert(time);
  }
  if (!owns_up(run) && spoiler_in(tape, latch, moments, since.low))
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
  if (!inspected && !inspected_later)
    return hearing.fail("cleared, with no inspection", latch.cleared);

  const bool order_is_known = inspected_later ? clear_was_told(hearing, latch, time_to_write)
                                              : can_be_dated(hearing, latch.from);
  if (order_is_known || !owns_up(run)) {
    hearing.fail(inspected_later ? "an inspection after the clear counts"
                                 : "an inspection before the trip counts",
                 latch.cleared);
  }
}

void judge_verdict(Hearing& hearing, const Run& run, const Latch* latch) {
  const auto last = std::find_if(run.rbegin(), run.rend(), is_verdict);
  if (last == run.rend()) return;
  if (!latch || latch->cleared > (*last)->written + look_period) {
    hearing.fail("the record has a clear that did not happen", (*last)->written);
  } else if ((*last)->line.action == "cleared" &&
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

bool trip_was_told(const Hearing& hearing, const Latch& latch) {
  const auto shows_it = [&](const Sent& sent) {
    return sent.kind == Sent::Kind::live && latch.from <= sent.about && sent.about < latch.cleared;
  };
  if (was_told(hearing, time_to_write, shows_it)) return true;
  // What was over before the log first heard the car is not this log's business.
  if (hearing.evidence.heard_by(latch.from) == 0_ms) return false;
  const Millis next_trip = &latch == &hearing.tape.latches.back() ? never : std::next(&latch)->from;
  return was_told_of(hearing, time_to_write, EventKind::trip, latch.from,
                     latch.from + look_period) ||
         was_told_of(hearing, time_to_give_up, EventKind::still_latched, latch.from,
                     latch.cleared) ||
         clear_was_told(hearing, latch, time_to_give_up) ||
         was_told_of(hearing, time_to_give_up, EventKind::last_trip, latch.cleared, next_trip);
}

bool may_announce_a_trip(const Alarm& alarm) {
  return alarm.severity == Severity::critical || speaks_of_a_trip(alarm.text);
}

/// `has_verdict` has each latch that some run is about.
void judge_completeness(Hearing& hearing, const std::map<const Latch*, bool>& has_verdict) {
  // They are counted, since a trip that was never heard has neither its name nor its time.
  std::set<std::string> recorded;
  for (const Entry& entry : hearing.evidence.entries) {
    const ChecklistEntry& line = entry.line;
    if (line.action == "trip") recorded.insert(line.item.empty() ? line.run : line.item);
  }
  if (recorded.size() > hearing.tape.latches.size())
    hearing.fail("the record has more trips than happened", hearing.tape.length);

  std::size_t told = 0;
  std::optional<Millis> first_unmatched;
  for (const Latch& latch : hearing.tape.latches) {
    if (!trip_was_told(hearing, latch)) continue;
    const auto run = has_verdict.find(&latch);
    if (run == has_verdict.end()) {
      first_unmatched = first_unmatched.value_or(latch.from);
    } else if (!run->second && clear_was_told(hearing, latch, time_to_write)) {
      hearing.fail("a clear is not in the record", latch.cleared);
    }
    if (++told > recorded.size())
      hearing.fail("a trip has no record", first_unmatched.value_or(latch.from));
    if (!hearing.any_alarm(latch.from - look_period, never, may_announce_a_trip))
      hearing.fail("a trip that was told late raises no alarm", latch.from);
  }
}

}  // namespace

void judge_record(Hearing& hearing) {
  std::map<std::string, Run> runs;
  for (const Entry& entry : hearing.evidence.entries) {
    runs[entry.line.run].push_back(&entry);
    judge_confirmation(hearing, entry);
  }
  std::map<const Latch*, bool> has_verdict;
  for (const auto& [name, run] : runs) {
    const Latch* const latch = latch_of(hearing.tape, run);
    judge_verdict(hearing, run, latch);
    has_verdict[latch] |= std::ranges::any_of(run, is_verdict);
  }
  judge_completeness(hearing, has_verdict);
}

}  // namespace packwatch::station_judge
