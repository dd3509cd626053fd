#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "tests/station_judge/evidence.h"

namespace packwatch::station_judge {

/// How long a station may take over what it has been told.
inline constexpr Millis patience = 3_s;
/// A channel is surely past its warning at this depth, whatever the error of measuring it.
inline constexpr double surely_warned = 0.15;
/// Half the way from the warning to the trip, and the error of measuring it twice.
inline constexpr double clearly_worse = 0.6;

/// In °C, each with the error of measuring it.
inline bool surely_heating(double coolest, double now) {
  return now - coolest >= 5.5 && now > 40.5;
}

struct Verdict {
  std::map<std::string, Millis> failures;  ///< Each kind, and when it first showed.
  std::size_t alarms = 0;
  std::vector<Alarm> needless;
};

/// A bad finding, as the crew knows it.
struct BadFinding {
  std::string item;
  std::string inspector;  ///< Empty if nobody had been named.
  Millis from;
  Millis withdrawn = never;
};

/// What the rules are given, and where they put what they find.
struct Hearing {
  const Tape& tape;
  const Evidence& evidence;
  std::vector<BadFinding> findings;
  Verdict verdict;

  void fail(const std::string& kind, Millis time) { verdict.failures.emplace(kind, time); }
  bool finding_stands(Millis from, Millis to) const;

  template <class Test>
  bool any_alarm(Millis from, Millis to, Test test) const {
    return std::ranges::any_of(evidence.alarms, [&](const Alarm& alarm) {
      return from <= alarm.time && alarm.time <= to && test(alarm);
    });
  }

  /// Asks `fault_in` about each look at an informed station, in order. It answers with a kind of
  /// failure, or null. That counts once something has been wrong for longer than `patience`.
  template <class Rule>
  void insist(Rule fault_in) {
    Millis wrong_since = never;
    for (const Look& look : evidence.looks) {
      const char* const kind = look.informed() ? fault_in(look) : nullptr;
      wrong_since = kind ? std::min(wrong_since, look.time) : never;
      if (kind && look.time - wrong_since >= patience) fail(kind, look.time);
    }
  }
};

/// Fills in Hearing::findings, which the others need.
void judge_findings(Hearing& hearing);
void judge_banner(Hearing& hearing);
void judge_alarms(Hearing& hearing);
void judge_needless_alarms(Hearing& hearing);
void judge_record(Hearing& hearing);

Verdict judge_evidence(const Tape& tape, const Evidence& evidence);

}  // namespace packwatch::station_judge
