#include "tests/support/crewed_station.h"

#include <algorithm>
#include <functional>

#include "common/text/strings.h"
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
  if (action.verb == withdraw)
    return [=, id = step.id](auto& list) { return list.withdraw(id, object, "Looked again"); };
  return [=, id = step.id](auto& list) { return list.report_bad(id, object, "", operator_name); };
}

Act working(const ground::ChecklistView& list, const CrewAction& action) {
  if (action.verb == CrewAction::Verb::confirm) return confirming(list, action.object);
  const auto inspection = std::ranges::find_if(
      list.steps, [](const ground::StepView& step) { return !step.findings.items.empty(); });
  return inspection == list.steps.end() ? refusal(not_offered) : filling_in(*inspection, action);
}

}  // namespace

CrewedStation::CrewedStation() : links_{{{radio_name}}} { start_station(); }

void CrewedStation::start_station() {
  if (station_) station_->finish();
  station_.reset();
  station_ = std::make_unique<ground::Station>(ground::Station::Options{scratch_.path("run.db")});
  station_->start_links({radio_name}, false);
}

std::vector<ScriptedLink::Frame> CrewedStation::carry(Bytes frame) {
  std::vector<ScriptedLink::Frame> arrived = link_.carry(frame);
  for (const ScriptedLink::Frame& each : arrived) station_->receive(each.bytes, now());
  return arrived;
}

void CrewedStation::pass_cycle() {
  for (const Bytes frame : other_car_.step()) station_->receive(frame, now());
  time_ += cycle_period;
  if (time_.count % snapshot_period.count == 0) station_->tick(now());
}

std::string CrewedStation::log() {
  if (!station_->sync()) station_->finish();
  return station_->log_path();
}

ground::Objection CrewedStation::perform(const CrewAction& action) {
  using enum CrewAction::Verb;
  switch (action.verb) {
    case ack: return station_->acknowledge(operator_name, now());
    case show: break;
    case link_down: link_.up = false; break;
    case link_up: link_.up = true; break;
    case loss: link_.loss_percent = parse_number(action.object).value_or(0); break;
    case lag: link_.pace = ScriptedLink::Pace::half; break;
    case lag_holds: link_.pace = ScriptedLink::Pace::even; break;
    case lag_ends: link_.pace = ScriptedLink::Pace::triple; break;
    case other_car_on: other_car_.in_range = true; break;
    case other_car_off: other_car_.in_range = false; break;
    case restart: start_station(); break;
    default: return work_checklist(action);
  }
  return std::nullopt;
}

ground::Objection CrewedStation::work_checklist(const CrewAction& action) {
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
