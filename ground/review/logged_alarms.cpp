#include "ground/review/logged_alarms.h"

#include <algorithm>

#include "db/reader.h"

namespace packwatch::ground {

std::vector<LoggedAlarm> logged_alarms(const db::Reader& log) {
  const std::vector<Acknowledgement> answers = log.acknowledgements();
  std::vector<LoggedAlarm> all;
  for (const RaisedAlarm& raised : log.alarms()) {
    const auto answer =
        std::ranges::lower_bound(answers, raised.id, {}, &Acknowledgement::alarm_id);
    const bool answered = answer != answers.end() && answer->alarm_id == raised.id;
    all.push_back({raised, answered ? std::optional{*answer} : std::nullopt});
  }
  std::ranges::stable_sort(all, {}, [](const LoggedAlarm& each) { return each.raised.time; });
  return all;
}

}  // namespace packwatch::ground
