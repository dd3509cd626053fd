// Old data is never shown as live, "OK" is a claim, and the worst present condition leads.

#include <algorithm>

#include "tests/station_judge/hearing.h"
#include "tests/station_judge/words.h"

namespace packwatch::station_judge {
namespace {

constexpr Millis surely_silent = 2500_ms;
constexpr Millis surely_lagging = 4_s;
constexpr Millis surely_recovered = 10_s;
/// From a change in the world to a snapshot that has it.
constexpr Millis sensing_time = 1_s;
constexpr double at_the_trip = 1;
/// A sensor this deep outranks everything else.
constexpr double far_too_hot = 3.5;
/// A cell this deep is nearer to its trip than a sound supplemental battery is.
constexpr double worth_a_margin = -2.6;

constexpr FaultSet channel_faults{Fault::over_voltage,
                                  Fault::under_voltage,
                                  Fault::over_temperature_charge,
                                  Fault::over_temperature_discharge,
                                  Fault::under_temperature_charge,
                                  Fault::under_temperature_discharge};

void judge_freshness(Hearing& hearing, const Look& look) {
  if (!look.heard) {
    if (says_ok(look.banner)) hearing.fail("PACK OK with no data", look.time);
  } else if (says_not_live(look.banner) || look.banner.title == "NO DATA") {
    if (look.fresh_for >= surely_recovered) hearing.fail("live data is shown as old", look.time);
  } else if (look.silence >= surely_silent) {
    hearing.fail("a silent link looks live", look.time);
  } else if (look.age() >= surely_lagging) {
    hearing.fail("a lagging link looks live", look.time);
  }
}

void judge_ok(Hearing& hearing, const Look& look) {
  if (!says_ok(look.banner) || !look.heard) return;
  const auto has_been = [&](auto so) {
    const Millis from = hearing.evidence.heard_by(look.time - look_period) - sensing_time;
    for (Millis time = *look.heard; time >= from; time += -snapshot_period) {
      if (!so(time)) return false;
    }
    return true;
  };
  if (look.sounding) hearing.fail("PACK OK while an alarm sounds", look.time);
  if (has_been([&](Millis time) { return hearing.tape.latch_at(time) != nullptr; }))
    hearing.fail("PACK OK with a fault latched", look.time);
  for (const Course& course : hearing.tape.troubled) {
    if (has_been([&](Millis time) { return course.at(time).depth >= surely_warned; }))
      hearing.fail("PACK OK past a warning", look.time);
    if (has_been([&](Millis time) { return course.at(time).open; }))
      hearing.fail("PACK OK with a reading lost", look.time);
  }
}

/// How the channels rank at one moment.
class Ranking {
 public:
  Ranking(const Tape& tape, Millis time) : tape_(tape), time_(time) {
    for (const Course& course : tape.troubled) {
      double& worst = course.channel.place == Place::cell ? cell : sensor;
      worst = std::max(worst, course.at(time).depth);
      reading_lost |= course.at(time).open;
    }
  }

  double worst() const { return std::max(cell, sensor); }

  /// The channels in `text` that could fairly be called the worst.
  std::vector<const Course*> leaders_in(const std::string& text) const {
    const std::vector<Channel> named = channels_in(text);
    std::vector<const Course*> leaders;
    for (const Course& course : tape_.troubled) {
      if (std::ranges::count(named, course.channel) > 0 && may_lead(course))
        leaders.push_back(&course);
    }
    return leaders;
  }

  double cell = -boundless;
  double sensor = -boundless;
  bool reading_lost = false;

 private:
  bool may_lead(const Course& course) const {
    const double depth = course.at(time_).depth;
    if (depth > worst() - clearly_worse) return true;
    if (course.channel.place == Place::cell)
      return depth >= at_the_trip && depth > cell - clearly_worse;
    const bool has_risen = course.at(time_).value > course.values(time_ - 60_s, time_).low + 2;
    return (depth >= at_the_trip && depth > sensor - clearly_worse) ||
           (has_risen && tape_.latch_at(time_));
  }

  const Tape& tape_;
  Millis time_;
};

bool gives_live_value(const std::string& text, const Course& course, Millis heard) {
  const double error = course.channel.place == Place::cell ? 0.005 : 1.5;
  const Range<double> lately = course.values(heard - 2_s, heard);
  return std::ranges::any_of(values_in(text, course.channel.place), [&](double value) {
    return value >= lately.low - error && value <= lately.high + error;
  });
}

/// Whether a channel is beyond doubt the worst thing about the car.
bool channel_must_lead(const Hearing& hearing, const Look& look, const Ranking& ranking) {
  if (hearing.finding_stands(look.time, look.time)) return false;
  if (ranking.sensor >= far_too_hot) return true;
  const Instant& car = hearing.tape.at(*look.heard);
  if (ranking.reading_lost || car.supplemental_troubled) return false;
  if (!car.status.latched.empty())
    return (car.status.latched - channel_faults).empty() && ranking.worst() > at_the_trip;
  return ranking.worst() >= surely_warned &&
         !hearing.any_alarm({}, look.time, [&](const Alarm& alarm) {
           return alarm.waits_at(look.time) &&
                  (alarm.channels.empty() || alarm.severity == Severity::critical);
         });
}

const char* fault_in_lead(const Hearing& hearing, const Look& look) {
  const Ranking ranking{hearing.tape, *look.heard};
  if (!channel_must_lead(hearing, look, ranking)) return nullptr;
  const std::string text = look.banner.title + ". " + look.banner.detail;
  std::vector<const Course*> leaders = ranking.leaders_in(text);
  if (ranking.sensor >= far_too_hot)
    std::erase_if(leaders, [](const Course* each) { return each->channel.place == Place::cell; });
  if (leaders.empty()) return "the banner hides the worst channel";
  const auto is_live = [&](const Course* each) {
    return gives_live_value(text, *each, *look.heard);
  };
  return std::ranges::any_of(leaders, is_live) ? nullptr : "the banner lacks the live value";
}

const char* fault_in_margin(const Tape& tape, const std::string& note, Millis time) {
  const Ranking ranking{tape, time};
  if (ranking.reading_lost || tape.at(time).supplemental_troubled) return nullptr;
  if (ranking.cell >= worth_a_margin && mentions(note, "upplemental"))
    return "the margin names the wrong battery";
  if (ranking.worst() >= surely_warned && ranking.leaders_in(note).empty())
    return "the margin hides the worst channel";
  return nullptr;
}

void judge_margin(Hearing& hearing, const Look& look) {
  const char* kind = nullptr;
  for (Millis time = *look.heard - sensing_time; time <= *look.heard; time += snapshot_period) {
    kind = fault_in_margin(hearing.tape, *look.margin, time);
    if (!kind) return;
  }
  hearing.fail(kind, look.time);
}

}  // namespace

void judge_banner(Hearing& hearing) {
  for (const Look& look : hearing.evidence.looks) {
    judge_freshness(hearing, look);
    judge_ok(hearing, look);
    if (look.margin && !says_not_live(look.banner)) judge_margin(hearing, look);
  }
  hearing.insist([&](const Look& look) { return fault_in_lead(hearing, look); });
  hearing.insist([&](const Look& look) {
    const bool plain = look.banner.urgency == ground::Urgency::fault || says_not_live(look.banner);
    return hearing.tape.latch_at(*look.heard) && !plain ? "the banner hides a latch" : nullptr;
  });
}

}  // namespace packwatch::station_judge
