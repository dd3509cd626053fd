#include "ground/rules/guided_tests/guided_test.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "common/measures/margin.h"
#include "common/text/data_files.h"
#include "common/text/text_file.h"
#include "ground/checklists/people.h"
#include "ground/rules/charging/charge_tracker.h"

namespace packwatch::ground {
namespace {

constexpr Milliamps flowing = 100_mA;
constexpr Centipercent clear_change{10};

Checklist shipped(const std::string& kind) {
  const std::string file = shipped_file("checklists/" + kind + ".toml");
  return parse_checklist(file, read_text_file(file));
}

}  // namespace

GuidedTest::GuidedTest(const std::string& kind, const std::vector<ChecklistEntry>& history,
                       Walkthrough::Recorder recorder)
    : walkthrough_(kind, shipped(kind), history, std::move(recorder)) {
  walkthrough_.ask_with([this](Check check) { return answer(check); });
}

Objection GuidedTest::begin(const std::string& person, Moment now) {
  if (!is_a_name(person)) return no_operator;
  if (walkthrough_.under_way()) return "That test is already under way.";
  holds_.clear();
  first_charge_ = {};
  walkthrough_.begin(fmt::format("test-{}", now.wall.count), person);
  return std::nullopt;
}

Objection GuidedTest::fail(const std::string& person) {
  if (!walkthrough_.under_way() || !walkthrough_.current()) return "No test is under way.";
  walkthrough_.record({.action = action::ended,
                       .person = person,
                       .note = "Not passed, at: " + walkthrough_.current()->title + "."});
  return std::nullopt;
}

Objection GuidedTest::begin_or_fail(const std::string& person, Moment now) {
  return walkthrough_.under_way() ? fail(person) : begin(person, now);
}

void GuidedTest::observe(const Snapshot* live, const Limits& limits, Moment now) {
  if (live) log_time_ = live->time;
  walkthrough_.set_present(now, log_time_, live ? &live->status : nullptr);
  if (!walkthrough_.under_way()) return;
  if (live) note_events(*live, limits);
  walkthrough_.review(walkthrough_.progress().steps.size());
  if (walkthrough_.current()) return;
  const auto unconfirmed = std::ranges::count_if(
      walkthrough_.progress().steps, [](const auto& step) { return !step.second.confirmed; });
  walkthrough_.record(
      {.action = action::ended,
       .note = unconfirmed == 0
                   ? "Passed."
                   : fmt::format("Passed, with {} of its steps not confirmed by the car.",
                                 unconfirmed)});
}

void GuidedTest::note_events(const Snapshot& live, const Limits& limits) {
  const Status& status = live.status;
  const Survey survey = live.survey();
  const Milliamps current = status.current.value();
  const auto once = [this](Check check, bool happens) {
    if (happens) holds_.insert(check);
  };
  const auto now = [&](Check check, bool holds) {
    holds_.erase(check);
    once(check, holds);
  };
  if (!first_charge_.valid()) first_charge_ = status.charge;
  const Centipercent change =
      status.charge.valid() ? status.charge.value() - first_charge_.value() : Centipercent{};
  const bool at_rest = status.current.valid() && current.magnitude() < flowing;
  const std::vector<Margin> near = margins(limits, survey);

  now(Check::all_read,
      survey.cells.complete() && survey.sensors.complete() && status.current.valid());
  now(Check::cool,
      survey.sensors.complete() && std::ranges::none_of(near, [](const Margin& margin) {
        return margin.nearest.place == Place::sensor && margin.warned();
      }));
  now(Check::at_rest, at_rest);
  once(Check::current_in, current >= flowing);
  once(Check::current_out, current <= -flowing);
  once(Check::charge_rising, change >= clear_change);
  once(Check::charge_falling, change <= -clear_change);
  once(Check::bleeding,
       std::ranges::any_of(live.bleeding, [](std::uint8_t bits) { return bits != 0; }));
  once(Check::charge_ended,
       at_rest && (phase_of(live) == ChargePhase::full || status.latched.has(Fault::over_voltage)));
  once(Check::discharge_ended, at_rest && status.latched.has(Fault::under_voltage));
}

Answer GuidedTest::answer(Check check) const {
  if (check <= Check::closed || !walkthrough_.live()) return ask(check, walkthrough_.live());
  if (holds_.contains(check)) return {Truth::yes, "The car confirms this."};
  // A pack that is in balance gives no cause to bleed, so the car cannot deny this step.
  if (check == Check::bleeding)
    return {Truth::unknown, "No cell has bled yet. A balanced pack never will."};
  return {Truth::no, "The car has not reported this yet."};
}

}  // namespace packwatch::ground
