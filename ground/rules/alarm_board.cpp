#include "ground/rules/alarm_board.h"

#include <algorithm>
#include <tuple>
#include <utility>

namespace packwatch::ground {

AlarmBoard::AlarmBoard(const std::vector<RaisedAlarm>& unacknowledged) {
  for (const RaisedAlarm& raised : unacknowledged) put_up(raised, false);
  list();
}

std::optional<RaisedAlarm> AlarmBoard::report(const Condition& condition,
                                              const RaisedAlarm& stamp) {
  const auto news = troubles_[condition.key].told.news_in(condition, listened_);
  if (!news) return std::nullopt;
  const std::string text = news->text + (condition.advice.empty() ? "" : ". " + condition.advice);
  RaisedAlarm raised{stamp.id,   condition.key, condition.severity, text,
                     stamp.wall, stamp.time,    news->about};
  put_up(raised, condition.voice == Condition::Voice::emergency);
  list();
  return raised;
}

void AlarmBoard::put_up(const RaisedAlarm& raised, bool emergency) {
  Trouble& trouble = troubles_[raised.key];
  // What is still unanswered must not be hushed by something milder that followed it.
  const bool milder =
      !trouble.unanswered.empty() && raised.severity < trouble.alarm->raised.severity;
  if (!milder) trouble.alarm = {.raised = raised, .emergency = emergency};
  trouble.unanswered.push_back(raised.id);
}

void AlarmBoard::keep_also(const std::vector<std::string>& keys) {
  for (const std::string& key : keys) {
    const auto found = troubles_.find(key);
    if (found == troubles_.end() || !found->second.alarm || is_present(key)) continue;
    found->second.alarm->cause = Alarm::Cause::present;
    list();
  }
}

void AlarmBoard::keep_only(const std::vector<std::string>& keys, Millis now) {
  keep_also(keys);
  listened_ += std::clamp(now - std::exchange(looked_at_, now), 0_ms, 1_s);
  bool changed = false;
  for (auto each = troubles_.begin(); each != troubles_.end();) {
    auto& [key, trouble] = *each;
    const bool present = std::ranges::find(keys, key) != keys.end();
    if (trouble.alarm && trouble.alarm->present() && !present) {
      trouble.alarm->cause = Alarm::Cause::gone;
      changed = true;
    }
    const bool over = !present && trouble.told.is_over(listened_);
    if (over) trouble.told = {};
    each = over && trouble.unanswered.empty() ? troubles_.erase(each) : std::next(each);
  }
  if (changed) list();
}

std::vector<Acknowledgement> AlarmBoard::acknowledge(const std::string& person, Moment now) {
  std::vector<Acknowledgement> made;
  for (auto& [key, trouble] : troubles_) {
    for (const std::int64_t id : std::exchange(trouble.unanswered, {}))
      trouble.alarm->acknowledged = made.emplace_back(Acknowledgement{id, person, now.wall});
  }
  list();
  return made;
}

bool AlarmBoard::is_present(const std::string& key) const {
  const auto found = troubles_.find(key);
  return found != troubles_.end() && found->second.alarm && found->second.alarm->present();
}

const Alarm* AlarmBoard::waiting() const {
  return listed_.empty() || listed_.front().acknowledged ? nullptr : &listed_.front();
}

std::optional<Severity> AlarmBoard::sounding() const {
  return waiting() ? std::optional{waiting()->raised.severity} : std::nullopt;
}

void AlarmBoard::list() {
  listed_.clear();
  for (const auto& [key, trouble] : troubles_) {
    const std::optional<Alarm>& alarm = trouble.alarm;
    if (alarm && (!alarm->acknowledged || alarm->present())) listed_.push_back(*alarm);
  }
  std::ranges::sort(listed_, std::greater{}, [](const Alarm& alarm) {
    return std::tuple{!alarm.acknowledged, alarm.emergency, alarm.raised.severity, alarm.raised.id};
  });
}

}  // namespace packwatch::ground
