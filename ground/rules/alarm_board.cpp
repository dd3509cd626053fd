#include "ground/rules/alarm_board.h"

#include <algorithm>
#include <tuple>

namespace packwatch::ground {

AlarmBoard::AlarmBoard(const std::vector<RaisedAlarm>& unacknowledged, std::int64_t last_id)
    : last_id_(last_id) {
  for (const RaisedAlarm& raised : unacknowledged) alarms_.push_back({raised});
  tidy();
}

std::vector<RaisedAlarm> AlarmBoard::report(const std::vector<Condition>& conditions, Moment now,
                                            std::optional<Millis> log_time) {
  std::vector<RaisedAlarm> raised;
  for (const Condition& condition : conditions) {
    if (keep_present(condition.key, now)) continue;
    raised.push_back(
        {++last_id_, condition.key, condition.severity, condition.text, now.wall, log_time});
    alarms_.push_back({raised.back(), now.steady});
  }
  if (!raised.empty()) tidy();
  return raised;
}

bool AlarmBoard::keep_present(const std::string& key, Moment now) {
  const auto known =
      std::ranges::find_if(alarms_, [&](const Alarm& alarm) { return alarm.raised.key == key; });
  if (known != alarms_.end()) known->last_present = now.steady;
  return known != alarms_.end();
}

void AlarmBoard::retire(Moment now) {
  for (Alarm& alarm : alarms_) {
    if (alarm.present() && now.steady - *alarm.last_present >= settle_time) alarm.last_present = {};
  }
  tidy();
}

std::vector<Acknowledgement> AlarmBoard::acknowledge(const std::string& person, Moment now) {
  std::vector<Acknowledgement> made;
  for (Alarm& alarm : alarms_) {
    if (alarm.acknowledged) continue;
    alarm.acknowledged = {alarm.raised.id, person, now.wall};
    made.push_back(*alarm.acknowledged);
  }
  tidy();
  return made;
}

const RaisedAlarm* AlarmBoard::unacknowledged(std::string_view key_prefix) const {
  for (const Alarm& alarm : alarms_) {
    if (!alarm.acknowledged && alarm.raised.key.starts_with(key_prefix)) return &alarm.raised;
  }
  return nullptr;
}

std::optional<Severity> AlarmBoard::sounding() const {
  if (alarms_.empty() || alarms_.front().acknowledged) return std::nullopt;
  return alarms_.front().raised.severity;
}

void AlarmBoard::tidy() {
  std::erase_if(alarms_, [](const Alarm& alarm) { return alarm.acknowledged && !alarm.present(); });
  std::ranges::sort(alarms_, std::greater{}, [](const Alarm& alarm) {
    return std::tuple{!alarm.acknowledged, alarm.raised.severity, alarm.raised.id};
  });
}

}  // namespace packwatch::ground
