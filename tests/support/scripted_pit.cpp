#include "tests/support/scripted_pit.h"

#include <stdexcept>
#include <utility>

namespace packwatch::test {

ScriptedPit::ScriptedPit(Profile profile, const std::string& trace, const std::string& crew)
    : profile_(std::move(profile)),
      trace_(profile_, "trace.csv", trace),
      car_(profile_, *this, {.radio = [this](Bytes sent) { pit_.carry(sent); }}),
      script_(parse_crew("crew.txt", crew)) {
  if (!trace_.warnings().empty()) throw std::runtime_error(trace_.warnings().front());
}

bool ScriptedPit::advance(Millis now, const sim::Observed& car, sim::World& world) {
  if (trace_.advance(now, car, world)) trace_heard_at_ = now;
  return true;
}

void ScriptedPit::run_to(Millis time) {
  for (;;) {
    for (; performed_ < script_.size() && script_[performed_].time <= elapsed(); ++performed_) {
      const CrewAction& action = script_[performed_];
      if (action.verb == CrewAction::Verb::show) shown_.push_back({elapsed(), view()});
      if (const ground::Objection objection = pit_.perform(action))
        refused_.push_back({action, *objection});
    }
    if (elapsed() >= time) return;
    car_.step();
    pit_.pass_cycle();
  }
}

void ScriptedPit::run() {
  while (elapsed() < trace_heard_at_ + 2_s || performed_ < script_.size())
    run_to(elapsed() + cycle_period);
}

}  // namespace packwatch::test
