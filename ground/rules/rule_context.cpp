#include "ground/rules/rule_context.h"

#include <cxxabi.h>

#include <algorithm>
#include <cstdlib>
#include <stdexcept>
#include <utility>

#include "db/reader.h"
#include "ground/rules/logged_pack.h"
#include "ground/rules/rule.h"

namespace packwatch::ground {
namespace {

/// The longest that the screen waits for the disk after a click.
constexpr Millis click_patience = 1_s;

std::vector<RaisedAlarm> unanswered_in(const db::Reader& log) {
  std::vector<RaisedAlarm> alarms = log.alarms();
  const std::vector<Acknowledgement> answered = log.acknowledgements();
  std::erase_if(alarms, [&](const RaisedAlarm& alarm) {
    return alarm.wall == 0_ms ||
           std::ranges::binary_search(answered, alarm.id, {}, &Acknowledgement::alarm_id);
  });
  return alarms;
}

}  // namespace

RuleContext::RuleContext(RuleSettings settings, db::Sink& log, const db::Reader& past)
    : settings_(std::move(settings)),
      log_(log),
      pack_(logged_pack(past, past.end())),
      alarms_(unanswered_in(past)),
      logged_until_(past.end()) {
  for (const RaisedAlarm& alarm : past.alarms()) {
    last_alarm_ = alarm.id;
    logged_keys_.insert(alarm.key);
  }
  if (const std::vector<Segment> boots = past.segments(); !boots.empty())
    pack_.recall(boots.back());
}

RuleContext::~RuleContext() = default;

bool RuleContext::save() { return log_.sync(click_patience); }

void RuleContext::start_link(bool from_recording) {
  if (pack_.latest()) logged_until_ = std::max(logged_until_, pack_.latest()->time);
  keys_before_the_link_ = logged_keys_;
  from_recording_ = from_recording;
  unattended_ = AlarmBoard{};
  pack_.start_link(from_recording);
}

void RuleContext::raise(const Condition& condition, std::optional<Millis> time) {
  if (!time && pack_.latest()) time = pack_.latest()->time;
  const std::optional<RaisedAlarm> alarm = board().report(
      condition, {.id = last_alarm_ + 1, .wall = from_recording_ ? 0_ms : now_.wall, .time = time});
  if (!alarm) return;
  if (from_recording_) unattended_.acknowledge("", now_);
  if (hearer_) hearer_(*alarm);
  // A capture may go over what the log has already.
  if (from_recording_ && time <= logged_until_ && keys_before_the_link_.contains(alarm->key))
    return;
  last_alarm_ = alarm->id;
  logged_keys_.insert(alarm->key);
  log_.add(*alarm);
}

Rule& RuleContext::find(const std::type_info& type) const {
  for (const std::unique_ptr<Rule>& each : rules_) {
    if (Rule& rule = *each; typeid(rule) == type) return rule;
  }
  const std::unique_ptr<char, void (*)(void*)> name{
      abi::__cxa_demangle(type.name(), nullptr, nullptr, nullptr), std::free};
  throw std::logic_error(std::string{name ? name.get() : type.name()} +
                         " must come earlier in ground/rules/CMakeLists.txt.");
}

}  // namespace packwatch::ground
