#include "tests/support/scripted_pit.h"

#include <algorithm>
#include <functional>
#include <stdexcept>
#include <utility>

#include "ground/rules/clearing/clearing_rule.h"

namespace packwatch::test {
namespace {

constexpr const char* radio_name = "serial:/dev/ttyUSB0@57600";
constexpr const char* operator_name = "Operator";

constexpr const char* not_offered = "The screen does not offer that now.";

using Act = std::function<ground::Objection(ground::Walkthrough&)>;

Act refusal(const std::string& why) {
  return [why](ground::Walkthrough& /*list*/) { return why; };
}

bool can_press(const ground::ButtonView& button) { return !button.label.empty() && button.enabled; }

Act confirming(const ground::ChecklistView& list, const std::string& id) {
  const auto step = std::ranges::find(list.steps, id, &ground::StepView::id);
  if (step == list.steps.end()) return refusal("This checklist has no such step.");
  if (!can_press(step->confirm)) return refusal(not_offered);
  return [id](ground::Walkthrough& own) { return own.confirm(id, operator_name); };
}

/// For the verbs that need the inspection's form.
Act filling_in(const ground::StepView& step, const CrewAction& action) {
  using enum CrewAction::Verb;
  const ground::FindingsView& form = step.findings;
  const std::string object = action.object;
  if (!form.shown || !form.enabled) return refusal(not_offered);
  if (action.verb == driver) return [=](auto& list) { return list.name_driver(object); };
  if (action.verb == inspector)
    return [=](auto& list) { return list.name_inspector_if_given(object); };
  if (action.verb == inspect) {
    return [step](ground::Walkthrough& list) -> ground::Objection {
      for (const ground::ItemView& item : step.findings.items) {
        if (!can_press(item.good)) return not_offered;
        if (ground::Objection objection = list.report_good(step.id, item.id, item.note))
          return objection;
      }
      return std::nullopt;
    };
  }

  const auto item = std::ranges::find(form.items, object, &ground::ItemView::id);
  if (item == form.items.end()) return refusal("This checklist has no such item.");
  if (!can_press(item->bad) || item->bad.pressed != (action.verb == withdraw))
    return refusal(not_offered);
  const std::string note = action.verb == withdraw ? "Looked again" : "";
  return [=, id = step.id](auto& list) { return list.toggle_bad(id, object, note, operator_name); };
}

Act working(const ground::ChecklistView& list, const CrewAction& action) {
  if (action.verb == CrewAction::Verb::confirm) return confirming(list, action.object);
  const auto inspection = std::ranges::find_if(
      list.steps, [](const ground::StepView& step) { return !step.findings.items.empty(); });
  return inspection == list.steps.end() ? refusal(not_offered) : filling_in(*inspection, action);
}

}  // namespace

ScriptedPit::ScriptedPit(Profile profile, const std::string& trace, const std::string& crew)
    : profile_(std::move(profile)),
      trace_(profile_, "trace.csv", trace),
      car_(profile_, *this, {.radio = [this](Bytes sent) { carry(sent); }}),
      script_(parse_crew("crew.txt", crew)) {
  if (!trace_.warnings().empty()) throw std::runtime_error(trace_.warnings().front());
  start_station();
}

bool ScriptedPit::advance(Millis now, const sim::Observed& car, sim::World& world) {
  if (trace_.advance(now, car, world)) trace_heard_at_ = now;
  return true;
}

void ScriptedPit::start_station() {
  if (station_) station_->finish();
  station_.reset();
  station_ = std::make_unique<ground::Station>(ground::Station::Options{scratch_.path("run.db")});
  station_->start_links({radio_name}, false);
}

void ScriptedPit::carry(Bytes sent) {
  if (!link_up_) return;
  if (!lagging_) return station_->receive(sent, now());

  buffered_.insert(buffered_.end(), sent.begin(), sent.end());
  sent_in_lag_ += sent.size();
  const std::size_t carried = buffered_.size() - sent_in_lag_ / 2;
  station_->receive(Bytes{buffered_}.first(carried), now());
  buffered_.erase(buffered_.begin(), buffered_.begin() + static_cast<std::ptrdiff_t>(carried));
}

void ScriptedPit::step() {
  car_.step();
  time_ = car_.now();
  if (time_.count % snapshot_period.count == 0) station_->tick(now());
}

void ScriptedPit::run_to(Millis time) {
  for (;; step()) {
    for (; performed_ < script_.size() && script_[performed_].time <= time_; ++performed_) {
      if (const ground::Objection objection = perform(script_[performed_]))
        refused_.push_back({script_[performed_], *objection});
    }
    if (time_ >= time) return;
  }
}

void ScriptedPit::run() {
  while (time_ < trace_heard_at_ + 2_s || performed_ < script_.size()) run_to(time_ + cycle_period);
}

ground::StationView ScriptedPit::view() const {
  return station_view(*station_, {{{radio_name}}}, now());
}

std::string ScriptedPit::log() {
  if (!station_->sync()) station_->finish();
  return station_->log_path();
}

ground::Objection ScriptedPit::perform(const CrewAction& action) {
  using enum CrewAction::Verb;
  switch (action.verb) {
    case ack: return station_->acknowledge(operator_name, now());
    case show: shown_.push_back({time_, view()}); break;
    case link_down: link_up_ = false; break;
    case link_up: link_up_ = true; break;
    case lag: lagging_ = true; break;
    case restart: start_station(); break;
    default: return work_checklist(action);
  }
  return std::nullopt;
}

ground::Objection ScriptedPit::work_checklist(const CrewAction& action) {
  const ground::FaultView seen = fault_view(*station_, now());
  return station_->work<ground::ClearingRule>(
      now(), [&](ground::ClearingRule& rule) -> ground::Objection {
        if (action.verb != CrewAction::Verb::begin)
          return working(seen.checklist, action)(rule.walkthrough());
        return can_press(seen.begin) ? rule.clearing().begin_by_hand(operator_name, now())
                                     : not_offered;
      });
}

}  // namespace packwatch::test
