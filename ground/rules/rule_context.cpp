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

AlarmBoard alarms_of(const db::Reader& log) {
  std::vector<RaisedAlarm> alarms = log.alarms();
  const std::int64_t last_id = alarms.empty() ? 0 : alarms.back().id;
  const std::vector<Acknowledgement> answered = log.acknowledgements();
  std::erase_if(alarms, [&](const RaisedAlarm& alarm) {
    return std::ranges::binary_search(answered, alarm.id, {}, &Acknowledgement::alarm_id);
  });
  return {alarms, last_id};
}

}  // namespace

RuleContext::RuleContext(RuleSettings settings, db::Writer& log, const db::Reader& past)
    : settings_(std::move(settings)),
      log_(log),
      pack_(logged_pack(past, past.end())),
      alarms_(alarms_of(past)) {}

RuleContext::~RuleContext() = default;

bool RuleContext::save() { return log_.sync(click_patience); }

void RuleContext::raise_all(const std::vector<Condition>& conditions) {
  if (!settings_.alarms) return;
  const std::optional<Millis> time =
      pack_.latest() ? std::optional{pack_.latest()->time} : std::nullopt;
  for (const RaisedAlarm& alarm : alarms_.report(conditions, now_, time)) log_.add(alarm);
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
