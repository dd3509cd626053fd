#include "tests/station_judge/hearing.h"

#include <algorithm>

#include "tests/station_judge/words.h"

namespace packwatch::station_judge {

bool Hearing::finding_stands(Millis from, Millis to) const {
  return std::ranges::any_of(findings, [&](const BadFinding& finding) {
    return finding.from <= from && to < finding.withdrawn;
  });
}

Verdict judge_evidence(const Tape& tape, const Evidence& evidence) {
  Hearing hearing{tape, evidence};
  hearing.verdict.alarms = evidence.alarms.size();

  // A new log cannot know which car is its own.
  const Millis other_car_from = evidence.first(Verb::other_car_on);
  if (other_car_from != never && evidence.heard_by(other_car_from) < 1_s) return hearing.verdict;
  // Once the station has taken up another car, the tape is no longer the truth.
  if (evidence.logs_another_car) {
    if (std::ranges::none_of(evidence.notes, speaks_of_another_car) &&
        std::ranges::none_of(evidence.alarms, speaks_of_another_car, &Alarm::text))
      hearing.fail("another car is logged unremarked", other_car_from);
    return hearing.verdict;
  }

  judge_findings(hearing);
  judge_banner(hearing);
  judge_alarms(hearing);
  judge_needless_alarms(hearing);
  judge_record(hearing);
  return hearing.verdict;
}

}  // namespace packwatch::station_judge
