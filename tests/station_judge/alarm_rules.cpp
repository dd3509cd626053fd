// An acknowledgement covers what was seen: a new channel, a new fault or a worse value alarms
// again.

#include <algorithm>
#include <cmath>

#include "tests/station_judge/hearing.h"
#include "tests/station_judge/words.h"

namespace packwatch::station_judge {
namespace {

/// A channel this near to its warning is covered by an alarm about its neighbour.
constexpr double as_good_as_warned = -0.3;
/// After this long, this far inside its warning, a channel's next trouble is a new one.
constexpr Millis recovered_after = 15_s;
constexpr double recovered_depth = -1;
/// A trip's event is sent ahead of the snapshot that shows it.
constexpr Millis event_lead = 300_ms;
constexpr Millis alarming_silence = 8_s;
constexpr Millis alarming_lag = 10_s;
/// A link that fails sooner than this after it came back may count as the same outage.
constexpr Millis link_mended_after = 10_s;

bool is_critical(const Alarm& alarm) { return alarm.severity == Severity::critical; }
bool is_any(const Alarm& /*alarm*/) { return true; }

/// The worst that a channel can have looked on the screen at `time`.
double depth_shown(const Hearing& hearing, const Course& course, Millis time) {
  const Millis heard = hearing.evidence.heard_by(time);
  return course.deepest(heard - 1_s, heard + event_lead);
}

/// How deep the alarms so far cover a channel. One that still waits covers any depth.
std::optional<double> depth_covered(const Hearing& hearing, const Course& course, Millis now,
                                    Millis forgotten_before) {
  std::optional<double> covered;
  for (const Alarm& alarm : hearing.evidence.alarms) {
    if (alarm.time > now || alarm.acknowledged < forgotten_before ||
        !alarm.names_a(course.channel.place))
      continue;
    const double then = depth_shown(hearing, course, alarm.time);
    if (then < as_good_as_warned && !alarm.names(course.channel)) continue;
    if (alarm.waits_at(now)) return boundless;
    // A trip's alarm can give a value that no snapshot had brought yet.
    const Course::Point& point = course.at(hearing.evidence.heard_by(now));
    const std::vector<double> given = values_in(alarm.text, course.channel.place);
    if (alarm.names(course.channel) && !given.empty() && std::abs(given[0] - point.value) < 0.002)
      return point.depth;
    covered = std::max({covered.value_or(-boundless),
                        then < as_good_as_warned ? then : std::max(then, 0.0),
                        depth_shown(hearing, course, alarm.acknowledged)});
  }
  return covered;
}

void judge_limits(Hearing& hearing, const Course& course) {
  Millis well_since;
  Millis forgotten_before;
  std::optional<Millis> warned_at;
  int returns = 0;
  hearing.insist([&](const Look& look) -> const char* {
    const Course::Point& point = course.at(*look.heard);
    const bool unreadable = point.open || (course.channel.place == Place::cell &&
                                           hearing.tape.at(*look.heard).cell_lead_open);
    const bool warned = point.depth >= as_good_as_warned;
    if (warned && warned_at && look.time - *warned_at >= 4_s) ++returns;
    if (warned) warned_at = look.time;
    if (unreadable || point.depth > recovered_depth) well_since = look.time;
    // To be told of it every time that it comes back is to be nagged.
    if (returns == 0 && std::min(look.time - well_since, look.fresh_for) >= recovered_after)
      forgotten_before = look.time - recovered_after;
    if (unreadable || point.depth < surely_warned) return nullptr;

    const std::optional<double> covered =
        depth_covered(hearing, course, look.time, forgotten_before);
    if (!covered) return "a new channel raises no alarm";
    if (point.depth - *covered < clearly_worse) return nullptr;
    return hearing.tape.latch_at(*look.heard) ? "a worse value raises no alarm while latched"
                                              : "a worse value raises no alarm";
  });
}

void judge_lost_reading(Hearing& hearing, const Course& course) {
  const auto first = std::ranges::find_if(course.points, &Course::Point::open);
  const Millis opened = snapshot_period * (first - course.points.begin());
  hearing.insist([&](const Look& look) {
    return course.at(*look.heard).open && !hearing.any_alarm(opened, look.time, is_any)
               ? "a lost reading raises no alarm"
               : nullptr;
  });
}

void judge_heating(Hearing& hearing, const Course& course) {
  double coolest = boundless;
  const Look* last = nullptr;
  hearing.insist([&](const Look& look) -> const char* {
    const Look* const before = std::exchange(last, &look);
    const Latch* const latch = hearing.tape.latch_at(*look.heard);
    const Course::Point& point = course.at(*look.heard);
    const bool starts_afresh = !before || !latch ||
                               latch != hearing.tape.latch_at(*before->heard - 1_s) ||
                               before->station_started != look.station_started ||
                               hearing.any_alarm({}, look.time, [&](const Alarm& alarm) {
                                 return is_critical(alarm) && alarm.names_a(Place::sensor) &&
                                        alarm.acknowledged > before->time;
                               });
    if (starts_afresh || point.open) coolest = boundless;
    if (point.open) return nullptr;
    coolest = std::min(coolest, point.value);
    return surely_heating(coolest, point.value) ? "a latched pack heats in silence" : nullptr;
  });
}

const char* unannounced_fault(const Hearing& hearing, const Look& look) {
  const Latch* const latch = hearing.tape.latch_at(*look.heard);
  if (!latch) return nullptr;
  for (const auto& [fault, onset] : latch->onsets) {
    if (onset <= *look.heard && !hearing.any_alarm(onset - event_lead, look.time, is_critical))
      return onset == latch->from ? "a trip raises no alarm" : "a later fault raises no alarm";
  }
  return nullptr;
}

/// For one that was heard running at speed until its power went, and is heard again soon.
void judge_reboot(Hearing& hearing, Millis boot) {
  Millis cut = boot - snapshot_period * 2;
  while (cut > 0_ms && !hearing.tape.at(cut).powered) cut += -snapshot_period;
  const auto& looks = hearing.evidence.looks;
  const auto after_cut = std::ranges::upper_bound(looks, cut, {}, &Look::time);
  if (cut <= 0_ms || after_cut == looks.end()) return;
  const Look& before = *std::prev(after_cut);
  const auto driving = [&](Millis time) {
    return hearing.tape.at(time).moving && hearing.tape.at(time).connected;
  };
  if (!before.informed() || !driving(cut) || !driving(*before.heard - 1_s)) return;
  hearing.insist([&](const Look& look) {
    const bool owed = *look.heard > boot && look.time < boot + 15_s &&
                      look.station_started == before.station_started;
    return owed && !hearing.any_alarm(boot, look.time, is_any) ? "a reboot at speed raises no alarm"
                                                               : nullptr;
  });
}

/// The car says so with an event, and sends nothing more.
bool went_to_sleep(const Tape& tape, Millis last_heard) {
  const auto first = std::ranges::lower_bound(tape.frames, last_heard - 1_s, {}, &Sent::time);
  return tape.at(last_heard + 1_s).status.flags.has(Flag::asleep) ||
         std::any_of(first, tape.frames.end(), [&](const Sent& sent) {
           return sent.time <= last_heard + 1_s &&
                  std::ranges::count(sent.events, EventKind::sleep, &Event::kind) > 0;
         });
}

void judge_link(Hearing& hearing) {
  Millis last_sound;
  for (const Look& look : hearing.evidence.looks) {
    if (look.fresh_for >= link_mended_after) last_sound = look.time;
    if (!look.heard || look.banner.title == "NO DATA") continue;
    const bool silent = look.silence >= alarming_silence;
    if (!silent && look.age() - look.silence < alarming_lag) continue;
    if (went_to_sleep(hearing.tape, *look.heard)) continue;
    if (!hearing.any_alarm({}, look.time, [&](const Alarm& alarm) {
          return speaks_of_the_link(alarm.text) &&
                 alarm.acknowledged >= last_sound - link_mended_after;
        }))
      hearing.fail(silent ? "a silent link raises no alarm" : "a lagging link raises no alarm",
                   look.time);
  }
}

void judge_sound(Hearing& hearing) {
  for (const Look& look : hearing.evidence.looks) {
    // One that came in the very moment of an acknowledgement may have been covered by it.
    const auto surely_waits = [&](const Alarm& alarm) {
      return alarm.waits_at(look.time) &&
             hearing.evidence.first(Verb::ack, alarm.time) != alarm.time;
    };
    if ((!look.sounding || look.banner.acknowledge.empty()) &&
        hearing.any_alarm({}, look.time - snapshot_period, surely_waits))
      hearing.fail("an alarm falls silent unacknowledged", look.time);
  }
}

}  // namespace

void judge_alarms(Hearing& hearing) {
  for (const Course& course : hearing.tape.troubled) {
    judge_limits(hearing, course);
    judge_lost_reading(hearing, course);
    if (course.channel.place == Place::sensor) judge_heating(hearing, course);
  }
  hearing.insist([&](const Look& look) { return unannounced_fault(hearing, look); });
  for (const auto& [id, boot] : hearing.tape.boots) judge_reboot(hearing, boot);
  judge_link(hearing);
  judge_sound(hearing);
}

}  // namespace packwatch::station_judge
