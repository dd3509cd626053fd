#include "ground/rules/rule_list.h"

#include <algorithm>
#include <iterator>
#include <tuple>
#include <utility>

#include "common/text/strings.h"
#include "db/reader.h"
#include "ground/checklists/people.h"

namespace packwatch::ground {
namespace {

constexpr Millis recalled = 3600_s;

}  // namespace

RuleList::RuleList(RuleSettings settings, db::Sink& log, const db::Reader& past,
                   void (*add_rules)(RuleList&, const db::Reader&))
    : RuleContext(std::move(settings), log, past) {
  add_rules(*this, past);
  const Millis end = past.end();
  past.for_each_snapshot(end - recalled, end, [this](const Snapshot& old) {
    for (const auto& rule : rules_) rule->on_logged(old);
  });
}

void RuleList::set_time(Moment now) {
  steady_ = now.steady;
  now_ = {from_recording_ ? now_.steady : now.steady, now.wall};
}

void RuleList::hear(const Segment& segment) {
  pack_.hear_reboot();
  for (const auto& rule : rules_) rule->on_segment(segment);
}

void RuleList::hear(const Segment& segment, const Description& car) {
  pack_.hear(car);
  for (const auto& rule : rules_) rule->on_description(segment, car);
}

void RuleList::hear(const Snapshot& snapshot, bool newest) {
  if (newest) {
    pass_time_in_the_file(snapshot.time);
    pack_.hear(snapshot, now_);
    read_at_ = steady_;
  }
  for (const auto& rule : rules_) rule->on_snapshot(snapshot);
  if (!newest) return;
  for (const auto& rule : rules_) rule->on_newest(*pack_.latest());
  if (from_recording_) {
    for (const auto& rule : rules_) rule->on_tick();
  }
  update_alarms();
}

void RuleList::hear(const GaugeReport& report) {
  pack_.hear(report);
  for (const auto& rule : rules_) rule->on_gauges(report);
}

void RuleList::hear(const Event& event) {
  if (pack_.latest() && event.time > pack_.latest()->time) pass_time_in_the_file(event.time);
  pack_.hear(event);
  for (const auto& rule : rules_) rule->on_event(event);
}

void RuleList::hear(const Trip& trip) {
  for (const auto& rule : rules_) rule->on_trip(trip);
}

void RuleList::hear_remark(Millis time, const std::string& words) {
  for (const auto& rule : rules_) rule->on_remark(time, words);
}

void RuleList::catch_up() {
  for (const auto& rule : rules_) rule->catch_up();
}

void RuleList::tick() {
  // A recording's clears belong in the log too, so it is not called stale while it is being read.
  const bool still_reading =
      from_recording_ && pack_.latest() && steady_ - read_at_ < pack_.stale_after();
  if (!still_reading) catch_up();
  if (from_recording_) return;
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
  std::vector<Condition> all = every_condition(now);
  std::erase_if(all, [this](const Condition& each) {
    return each.only_close() && !board().is_present(each.key);
  });
  std::ranges::stable_sort(all, std::greater{}, [](const Condition& each) {
    return std::tuple{each.voice, each.severity, !each.only_close()};
  });
  return all;
}

std::vector<Condition> RuleList::every_condition(Moment now) const {
  std::vector<Condition> all;
  for (const auto& rule : rules_) std::ranges::move(rule->conditions(now), std::back_inserter(all));
  return all;
}

// A gap in a file is the silence that a station would have sat through.
void RuleList::pass_time_in_the_file(Millis log_time) {
  if (!from_recording_) return;
  now_.steady = log_time;
  if (pack_.link_is_lost(now_)) update_alarms();
}

void RuleList::update_alarms() {
  std::vector<std::string> present;
  for (const Condition& condition : every_condition(now_)) {
    if (condition.voice == Condition::Voice::quiet) continue;
    raise(condition);
    present.push_back(condition.key);
  }
  const Snapshot* const latest = pack_.incoming(now_);
  if (!latest) return board().keep_also(present);
  for (const auto& rule : rules_)
    std::ranges::move(rule->lingering(*latest), std::back_inserter(present));
  board().keep_only(present, now_.steady);
}

}  // namespace packwatch::ground
