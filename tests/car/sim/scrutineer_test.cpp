#include "car/sim/scrutineer/scrutineer.h"

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "tests/support/programs.h"

namespace packwatch::test {
namespace {

using testing::HasSubstr;

struct Rehearsal {
  explicit Rehearsal(std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), {"scrutineer", "--json"});
    if (std::getenv("PACKWATCH_TEST_IMAGE")) arguments.emplace_back("--emulate");
    const Finished run = run_program("packwatch-sim", arguments);
    status = run.status;
    std::istringstream lines{run.output};
    for (std::string line; std::getline(lines, line);)
      results.push_back(nlohmann::json::parse(line));
  }

  std::vector<std::string> failed() const {
    std::vector<std::string> names;
    for (const nlohmann::json& result : results) {
      if (result["verdict"] == "fail") names.push_back(result["test"]);
    }
    return names;
  }

  int status = 0;
  std::vector<nlohmann::json> results;
};

class Scrutineer : public testing::TestWithParam<const char*> {};

TEST_P(Scrutineer, PassesWithinOneStepOfEachSetPointAndInsideEachRating) {
  const Rehearsal rehearsal{{GetParam()}};
  EXPECT_EQ(rehearsal.status, 0);
  EXPECT_THAT(rehearsal.failed(), testing::IsEmpty());
  int measured = 0;
  for (const nlohmann::json& result : rehearsal.results) {
    if (result["measured"].is_null()) continue;
    ++measured;
    const std::string test = result["test"];
    const double step =
        test.ends_with("voltage") ? 0.01 : (test.starts_with("over_current") ? 0.1 : 1);
    const double direction = test.starts_with("under") || test == "over_current_discharge" ? -1 : 1;
    EXPECT_NEAR(result["measured"].get<double>(), result["set_point"].get<double>(), step * 1.001)
        << result;
    EXPECT_LE(result["measured"].get<double>() * direction,
              result["rated"].get<double>() * direction)
        << result;
  }
  EXPECT_GE(measured, 8);
}

INSTANTIATE_TEST_SUITE_P(Cars, Scrutineer, testing::Values("solar", "eco", "formula"),
                         [](const auto& car) { return car.param; });

TEST(Rehearsal, FailsAMiscalibratedSensorByItsChannel) {
  const Rehearsal rehearsal{{"eco", "--miscalibrate", "cell_4=-0.05"}};
  EXPECT_EQ(rehearsal.status, 1);
  // The comparator that needs no processor shares the sense lead, and is as wrong.
  ASSERT_THAT(rehearsal.failed(), testing::ElementsAre("over_voltage"));
  EXPECT_EQ(rehearsal.results[0]["channel"], 4);
  EXPECT_NEAR(rehearsal.results[0]["measured"].get<double>(), 4.24, 0.011);
}

TEST(Rehearsal, FailsAWeldedContactorAndSaysSoOnTheForms) {
  const Scratch scratch;
  const Rehearsal rehearsal{{"solar", "--welded", "--output", scratch.path("forms.pdf")}};
  EXPECT_EQ(rehearsal.status, 1);
  EXPECT_THAT(rehearsal.failed(),
              testing::IsSupersetOf({"over_voltage", "over_current_charge", "external_cutoff"}));
  EXPECT_THAT(pdf_text(scratch.path("forms.pdf")),
              testing::AllOf(HasSubstr("SIMULATED"), HasSubstr("FAIL"), HasSubstr("stayed closed"),
                             HasSubstr("73.70 kg")));
}

TEST(Rehearsal, FailsACarThatIsSlowerThanItsLimitSays) {
  const Profile car = load_profile("eco");
  sim::Rig rig{car, nullptr, {}};
  const std::vector<TripTest> tests = trip_tests(car.config.limits);
  const auto slow = std::ranges::find(tests, 9990_ms, &TripTest::deadline);
  ASSERT_NE(slow, tests.end());
  TripTest test = *slow;
  test.deadline = 7_s;
  const TestResult result = sim::find_trip_point(rig, {}, test);
  EXPECT_EQ(result.verdict, Verdict::fail);
  EXPECT_NEAR(result.delay_s.value_or(0), 10, 0.2);
}

TEST(Rehearsal, PassesNoLimitThatLacksItsRating) {
  const Scratch scratch;
  const Rehearsal rehearsal{
      {scratch.write("mine.toml", replaced(bytes_of(source_file("car/profiles/eco.toml")),
                                           "\nmax_v", "\n# max_v"))}};
  EXPECT_EQ(rehearsal.status, 1);
  EXPECT_EQ(rehearsal.results.at(0)["verdict"], "n/a");
}

TEST(Rehearsal, ChargesASmallBatteryBelowItsOwnTrip) {
  Profile car = load_profile("solar");
  for (auto& limit : car.config.limits.current) {
    if (limit.fault == on_supplemental(Fault::over_current_charge))
      limit.trip = limit.warn = limit.clear = 2_A;
  }
  sim::Rig rig{car, nullptr, {}};
  const std::vector<TripTest> tests = trip_tests(car.config.limits);
  const auto test =
      std::ranges::find(tests, on_supplemental(Fault::over_temperature_charge), &TripTest::fault);
  ASSERT_NE(test, tests.end());
  EXPECT_EQ(sim::find_trip_point(rig, {}, *test).verdict, Verdict::pass);
}

}  // namespace
}  // namespace packwatch::test
