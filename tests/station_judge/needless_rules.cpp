// An operator who is nagged stops listening.

#include <algorithm>
#include <functional>

#include "tests/station_judge/hearing.h"
#include "tests/station_judge/words.h"

namespace packwatch::station_judge {
namespace {

/// The truth is sampled, so an alarm may seem to come this long before its cause.
constexpr Millis sampling_slack = 300_ms;
constexpr Millis late_data = 1_s;

bool is_link_alarm(const Alarm& alarm) {
  return alarm.severity == Severity::warning && alarm.channels.empty() &&
         speaks_of_the_link(alarm.text);
}

template <class Test>
bool any_look(const Hearing& hearing, Millis from, Millis to, Test test) {
  return std::ranges::any_of(hearing.evidence.looks, [&](const Look& look) {
    return from <= look.time && look.time <= to && test(look);
  });
}

bool is_late(const Look& look) { return !look.heard || look.time - *look.heard > late_data; }

bool is_silent(const Look& look) { return look.silence > late_data; }

/// For an alarm that is about neither the link nor another car.
bool has_cause_in_the_car(const Hearing& hearing, const Alarm& alarm) {
  const Millis by = alarm.time + sampling_slack;
  if (alarm.channels.empty()) {
    return hearing.tape.troubled_from() <= by || hearing.evidence.first(Verb::bad) <= by;
  }
  return std::ranges::any_of(hearing.tape.troubled, [&](const Course& course) {
    return alarm.names(course.channel) && course.troubled_from <= by;
  });
}

bool car_changed(const Tape& tape, const Alarm& alarm, Millis from, Millis to) {
  const auto within = [&](Millis time) { return from < time && time <= to; };
  for (const Latch& latch : tape.latches) {
    for (const auto& [fault, onset] : latch.onsets) {
      if (within(onset)) return true;
    }
  }
  if (alarm.channels.empty()) {
    for (Millis time = from; time <= to; time += snapshot_period) {
      if (!tape.at(time).powered ||
          tape.at(time).supplemental_troubled != tape.at(from).supplemental_troubled)
        return true;
    }
  }
  return std::ranges::any_of(tape.troubled, [&](const Course& course) {
    const Range<double> values = course.values(from, to);
    return alarm.names_a(course.channel.place) &&
           values.high - values.low > (course.channel.place == Place::cell ? 0.004 : 0.8);
  });
}

/// Trips that a refill brings one after another are each news.
bool may_be_another_trip(const Hearing& hearing, const Alarm& alarm) {
  const auto alike = std::ranges::count_if(hearing.evidence.alarms, [&](const Alarm& other) {
    return other.time <= alarm.time && other.channels == alarm.channels &&
           shape_of(other.text) == shape_of(alarm.text);
  });
  return speaks_of_a_trip(alarm.text) &&
         alike <= std::ranges::count_if(hearing.tape.latches, [&](const Latch& latch) {
           return latch.from < alarm.time;
         });
}

/// Whether it says what `earlier` said, with nothing new between them.
bool repeats(const Hearing& hearing, const Alarm& earlier, const Alarm& alarm) {
  const Evidence& evidence = hearing.evidence;
  if (earlier.channels != alarm.channels || earlier.severity < alarm.severity ||
      shape_of(earlier.text) != shape_of(alarm.text) ||
      evidence.first(Verb::restart, earlier.time) <= alarm.time ||
      evidence.first(Verb::bad, earlier.time) <= alarm.time)
    return false;
  if (is_link_alarm(alarm)) {
    const auto between = [&](auto test) {
      return any_look(hearing, earlier.time, alarm.time, test);
    };
    return !between([](const Look& look) { return look.heard && look.age() <= late_data; }) &&
           !(between(is_silent) && between(std::not_fn(is_silent)));
  }
  if (may_be_another_trip(hearing, alarm)) return false;
  return !car_changed(hearing.tape, alarm, evidence.heard_by(earlier.time) - sampling_slack,
                      evidence.heard_by(alarm.time) + sampling_slack);
}

}  // namespace

void judge_needless_alarms(Hearing& hearing) {
  const std::vector<Alarm>& alarms = hearing.evidence.alarms;
  for (auto alarm = alarms.begin(); alarm != alarms.end(); ++alarm) {
    bool has_cause = true;
    if (speaks_of_another_car(alarm->text)) {
      has_cause = hearing.evidence.first(Verb::other_car_on) <= alarm->time;
    } else if (alarm->channels.empty() && speaks_of_the_link(alarm->text)) {
      has_cause = any_look(hearing, alarm->time - patience, alarm->time, is_late) ||
                  (!is_link_alarm(*alarm) && has_cause_in_the_car(hearing, *alarm));
    } else if (!has_cause_in_the_car(hearing, *alarm)) {
      has_cause = false;
      hearing.fail("an alarm about a healthy pack", alarm->time);
    }
    if (!has_cause || std::any_of(alarms.begin(), alarm, [&](const Alarm& earlier) {
          return repeats(hearing, earlier, *alarm);
        }))
      hearing.verdict.needless.push_back(*alarm);
  }
}

}  // namespace packwatch::station_judge
