#include "tests/support/scripted_pit.h"

#include <algorithm>
#include <utility>

#include "ground/rules/clearing/clearing_rule.h"

namespace packwatch::test {
namespace {

constexpr const char* radio_name = "serial:/dev/ttyUSB0@57600";
constexpr const char* operator_name = "Operator";

/// The id of the step that has this item; empty if none has.
std::string step_with(const ground::Walkthrough& list, const std::string& item) {
  for (const ground::Step* step : list.steps()) {
    if (std::ranges::count(step->items, item, &ground::Item::id) > 0) return step->id;
  }
  return "";
}

ground::Objection mark_every_item_good(ground::Walkthrough& list) {
  for (const ground::Step* step : list.steps()) {
    for (const ground::Item& item : step->items) {
      if (ground::Objection objection = list.report_good(step->id, item.id, "")) return objection;
    }
  }
  return std::nullopt;
}

}  // namespace

ScriptedPit::ScriptedPit(Profile profile, const std::string& trace, const std::string& crew)
    : profile_(std::move(profile)),
      trace_(profile_, "trace.csv", trace),
      car_(profile_, *this, {.radio = [this](Bytes sent) { carry(sent); }}),
      script_(parse_crew("crew.txt", crew)) {
  start_station();
}

bool ScriptedPit::advance(Millis now, const sim::Observed& car, sim::World& world) {
  trace_is_over_ = !trace_.advance(now, car, world);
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
  while (!trace_is_over_ || performed_ < script_.size()) run_to(time_ + cycle_period);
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
  return station_->work<ground::ClearingRule>(now(), [&](ground::ClearingRule& rule) {
    using enum CrewAction::Verb;
    ground::Walkthrough& list = rule.walkthrough();
    const std::string& object = action.object;
    switch (action.verb) {
      case begin: return rule.clearing().begin_by_hand(operator_name, now());
      case confirm: return list.confirm(object, operator_name);
      case driver: return list.name_driver(object);
      case inspector: return list.name_inspector(object);
      case bad: return list.report_bad(step_with(list, object), object, "", operator_name);
      case withdraw: return list.withdraw(step_with(list, object), object, "Looked again");
      default: return mark_every_item_good(list);
    }
  });
}

}  // namespace packwatch::test
