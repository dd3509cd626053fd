#include "ground/view/inspection_view.h"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "common/text/strings.h"
#include "ground/rules/inspection/inspection_rule.h"
#include "ground/rules/seals/seal_rule.h"
#include "ground/station/station.h"
#include "ground/wording/wording.h"

namespace packwatch::ground {
namespace {

std::vector<Phrase> test_lines(const InspectionRule& day) {
  constexpr std::array marks{"✓  ", "✕  ", "–  ", "○  "};
  std::vector<Phrase> lines;
  for (const TripTest& test : day.tests()) {
    const TestResult result =
        lines.size() < day.results().size() ? day.results()[lines.size()] : TestResult{};
    const std::string outcome = result.measured ? fmt::format(": {} at {}", name_of(result.verdict),
                                                              test.text(*result.measured))
                                                : "";
    lines.push_back({marks.at(static_cast<std::size_t>(result.verdict)) + test.title() + outcome,
                     result.verdict == Verdict::fail ? Urgency::fault : Urgency::normal});
  }
  return lines;
}

Phrase identity_of(const InspectionRule& day, const SealRule& seals) {
  Phrase identity{"", Urgency::idle};
  if (!seals.warning().empty()) {
    identity = {seals.warning() + ".", Urgency::warning};
  } else if (day.digest()) {
    const Seal* const seal = seals.seal();
    identity.text = fmt::format(
        "Digest {:016x}. {}", *day.digest(),
        seal ? fmt::format("Sealed by {} on {}.", seal->person, seal->when) : "Not sealed.");
  }
  if (day.digest() && !day.profile())
    identity.text += " Choose the car's profile, for its ratings.";
  return identity;
}

std::string procedure_of(const TripTest& test) {
  return fmt::format(
      "With the contactors closed{}, inject the nominal value and hold it for 10 s. "
      "Then {} it {} until {}.",
      info(test.fault).only_while_charging ? " and a charging current flowing" : "",
      test.direction() > 0 || &test.unit() == &ampere ? "raise" : "lower",
      test.second_tier ? "in one step" : "in steps of " + test.text(test.step()),
      test.passive ? "the dash lamp lights, and note the value on the sheet" : "the car isolates");
}

Phrase injected_value(const TripTest& test, double value) {
  return {
      value_text(static_cast<std::int32_t>(std::lround(value * test.unit().counts)), test.unit()),
      test.beyond(value, test.set_point) >= 0 ? Urgency::fault : Urgency::normal};
}

Phrase trip_phrase(const TripTest& test, const Trip* trip) {
  if (!trip) return {"No trip yet", Urgency::idle};
  return {"Tripped at " + value_text(trip->finding.value.value_or(0), test.unit()) + ", car time " +
          clock_text(trip->time.value_or(Millis{}))};
}

}  // namespace

InspectionView inspection_view(Station& station, Moment now) {
  auto& day = station.rule<InspectionRule>();
  const InspectionRule::News news = day.follow_the_car();
  InspectionView view{
      .tests = test_lines(day),
      .chosen = day.chosen(),
      .identity = identity_of(day, station.rule<SealRule>()),
      .title = {"Inspection day"},
      .procedure = {"Connect to the car. Each of its limits then becomes a test here.",
                    Urgency::idle},
      .asks_for_the_meter = news.trip_chose_its_test,
      .trouble = news.trouble};
  const TripTest* const test = day.test_in_hand();
  if (!test) return view;

  const std::optional<double> rating =
      day.profile() && !test->second_tier ? rating_of(*day.profile(), *test) : std::nullopt;
  view.title.text = test->title() + ": set to " + test->text(test->set_point) +
                    (rating ? ", rated " + test->text(*rating) : "");
  view.procedure.text = procedure_of(*test);
  view.tripped = trip_phrase(*test, day.trip_in_hand());

  const Snapshot* const live = station.pack().live(now);
  const std::optional<Located<double>> seen = live ? injected_channel(*test, *live) : std::nullopt;
  view.channel = {seen ? capitalised(place_text(test->place, seen->channel)) : "No live reading",
                  Urgency::idle};
  view.value = seen ? injected_value(*test, seen->value) : Phrase{"–"};
  return view;
}

}  // namespace packwatch::ground
