#include "ground/rules/rule_list.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "common/text/strings.h"
#include "db/reader.h"
#include "ground/checklists/people.h"

namespace packwatch::ground {
namespace {

constexpr Millis recalled = 3600_s;

}  // namespace

RuleList::RuleList(RuleSettings settings, db::Writer& log, const db::Reader& past,
                   void (*add_rules)(RuleList&, const db::Reader&))
    : RuleContext(std::move(settings), log, past) {
  add_rules(*this, past);
  const Millis end = past.end();
  past.for_each_snapshot(end - recalled, end, [this](const Snapshot& old) {
    for (const auto& rule : rules_) rule->on_logged(old);
  });
}

void RuleList::start_link(bool from_recording) {
  from_recording_ = from_recording;
  pack_.start_link(from_recording);
}

void RuleList::hear(const Segment& segment) {
  pack_.forget_description();
  for (const auto& rule : rules_) rule->on_segment(segment);
}

void RuleList::hear(const Segment& segment, const Description& car) {
  pack_.hear(car);
  for (const auto& rule : rules_) rule->on_description(segment, car);
}

void RuleList::hear(const Snapshot& snapshot, bool newest) {
  if (newest) pack_.hear(snapshot, now_);
  for (const auto& rule : rules_) rule->on_snapshot(snapshot);
  if (!newest) return;
  for (const auto& rule : rules_) rule->on_newest(*pack_.latest());
  update_alarms();
}

void RuleList::hear(const GaugeReport& report) {
  pack_.hear(report);
  for (const auto& rule : rules_) rule->on_gauges(report);
}

void RuleList::hear(const Event& event) {
  pack_.hear(event);
  for (const auto& rule : rules_) rule->on_event(event);
}

void RuleList::hear(const Trip& trip) {
  for (const auto& rule : rules_) rule->on_trip(trip);
}

void RuleList::hear_remark(const std::string& words) {
  for (const auto& rule : rules_) rule->on_remark(words);
}

void RuleList::catch_up() {
  for (const auto& rule : rules_) rule->catch_up();
}

void RuleList::tick() {
  // A recording's clears belong in the log too, so it is not called stale while it is being read.
  const bool still_reading =
      from_recording_ && pack_.latest() && pack_.age(now_) < pack_.stale_after();
  if (!still_reading) catch_up();
  for (const auto& rule : rules_) rule->on_tick();
  update_alarms();
}

void RuleList::finish() {
  for (const auto& rule : rules_) rule->finish();
}

Objection RuleList::work(const std::function<Objection()>& act) {
  catch_up();
  Objection objection = act();
  catch_up();
  update_alarms();
  save();
  return objection;
}

Objection RuleList::acknowledge(const std::string& person) {
  if (!is_a_name(person)) return no_operator;
  for (const Acknowledgement& made : alarms_.acknowledge(std::string{trimmed(person)}, now_))
    log_.add(made);
  save();
  return std::nullopt;
}

std::vector<Condition> RuleList::conditions(Moment now) const {
  std::vector<Condition> all;
  for (const auto& rule : rules_) std::ranges::move(rule->conditions(now), std::back_inserter(all));
  return all;
}

void RuleList::update_alarms() {
  if (!settings_.alarms) return;
  raise_all(conditions(now_));
  const Snapshot* const live = pack_.live(now_);
  if (!live) return;
  for (const auto& rule : rules_) {
    for (const std::string& key : rule->lingering(*live)) alarms_.keep_present(key, now_);
  }
  alarms_.retire(now_);
}

}  // namespace packwatch::ground
