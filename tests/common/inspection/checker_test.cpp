#include "common/inspection/checker.h"

#include <gmock/gmock.h>

#include <filesystem>

#include "common/inspection/retest.h"
#include "common/text/data_files.h"
#include "tests/support/programs.h"

namespace packwatch::test {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

std::string edited(const std::string& car, const std::string& from, const std::string& to) {
  return replaced(bytes_of(source_file("car/profiles/" + car + ".toml")), from, to);
}

std::vector<std::string> findings_after(const std::string& car, const std::string& from,
                                        const std::string& to) {
  const CheckReport report = check_profile_text("mine.toml", edited(car, from, to));
  std::vector<std::string> lines;
  lines.reserve(report.findings.size());
  for (const CheckFinding& finding : report.findings) lines.push_back(report.text(finding));
  return lines;
}

void expect_error(const std::string& car, const std::string& from, const std::string& to,
                  const std::string& words) {
  EXPECT_THAT(findings_after(car, from, to),
              Contains(AllOf(HasSubstr(": error: "), HasSubstr(words))));
}

TEST(Check, TheSolarFormAsFiledFailsWithEachOfItsErrors) {
  const Finished run =
      run_program("packwatch-cli", {"check", source_file("tests/fixtures/solar-as-filed.toml")});
  EXPECT_EQ(run.status, 1);
  for (const char* const words :
       {":13: error: charge current trips at 120 A, beyond the 112 A",
        "charge_a claims 112 A, but the cells give 95.2 A (56 × 1.7 A)",
        "max_v claims 119 V, but the cells give 117.6 V (28 × 4.2 V)",
        ":19: error: supplemental charge current trips at 45 A, beyond the rating of 8 A",
        ":11: error: a string-level limit of 117.6 V cannot see one bad module",
        ":12: error: a string-level limit of 84 V"}) {
    EXPECT_THAT(run.output, HasSubstr(words));
  }
}

TEST(Check, EveryShippedProfilePasses) {
  ASSERT_EQ(shipped_names("profiles").size(), 6);
  for (const std::string& name : shipped_names("profiles"))
    EXPECT_EQ(check_profile(name).errors(), 0) << name;
}

TEST(Check, OnlySensorErrorPastARatingIsAWarning) {
  EXPECT_THAT(findings_after("eco", "trip_v = 4.19", "trip_v = 4.2"),
              Contains(HasSubstr("warning: over-voltage trips at 4.2 V, and a sensor error")));
  expect_error("eco", "trip_v = 4.19", "trip_v = 4.21", "Move it to 4.19 V");
}

TEST(Check, ALimitThatOnlyWarnsDoesNotExcuseTheOneThatIsolates) {
  expect_error("eco", "trip_v = 4.19",
               "passive = true\ntrip_v = 4.18\nwarn_v = 4.17\nclear_v = 4.15\nwithin_ms = "
               "1000\n[[limit]]\nfault = "
               "\"over_voltage\"\ntrip_v = 4.3",
               "trips at 4.3 V, beyond");
}

TEST(Check, SettingsThatQuietlyUndoAProtectionAreFound) {
  expect_error("solar", "charging_from_a = 0.5", "charging_from_a = 50",
               "would not hold below 50 A");
  expect_error("solar", "charge_a = 1.7", "charge_a = 1700", "no 3.4 Ah cell allows");
  expect_error("solar", "\"li-ion\"", "\"lifepo4\"", "no lifepo4 cell allows");
  expect_error("solar", "max_discharge_c = 60", "max_discharge_c = 140", "Give it in °C");
  EXPECT_THAT(findings_after("solar", "\nwithin_ms = 1000", "\nwithin_ms = 600000"),
              Contains(HasSubstr("may last for 600 s")));
  EXPECT_THAT(complaint_of([] {
                findings_after("solar", "charged_in_car", "rechargeable = false\ncharged_in_car");
              }),
              HasSubstr("is rechargeable"));
  EXPECT_THAT(findings_after("solar", "\nwithin_ms = 500", "\nwithin_ms = 60000"),
              Contains(HasSubstr("may last for 60 s")));
  EXPECT_EQ(run_program("packwatch-cli",
                        {"seal", source_file("tests/fixtures/solar-as-filed.toml"), "--by", "Ada"})
                .status,
            1);
}

TEST(Check, EachKindOfMistakeIsFound) {
  expect_error("solar", "max_v = 4.2\n", "", "lack max_v");
  expect_error("solar", "within_ms = 1000", "within_ms = 100", "sampling cannot meet");
  expect_error("solar", "[-45, 130]", "[-45, 44]", "outside the sensor's range");
  expect_error("solar", "current_range_a = 300", "current_range_a = 200", "range ends before");
  expect_error("solar", "chemistry = \"lead-acid\"", "chemistry = \"lifepo4\"",
               "no rechargeable lithium");
  expect_error("solar", "trip_v = 13.8", "passive = true\ntrip_v = 13.8", "only warns the driver");
  expect_error("solar", "voltage_v = 250", "voltage_v = 80", "fuse is rated for 80 V");
  expect_error("solar", "current_a = 125", "current_a = 500", "cannot protect cells");
  expect_error("solar", "current_a = 250", "current_a = 100", "relay carries 100 A");
  expect_error("nimh", "\"over_temperature_discharge\"", "\"over_temperature_charge\"",
               "American Solar Challenge 2019: this battery is protected from over-temperature");
  expect_error("lead-acid", "chemistry = \"lead-acid\"", "chemistry = \"nicd\"",
               "no limit on over-temperature");
  expect_error("formula", "cells_per_sensor = 2", "cells_per_sensor = 1",
               "28 sensors touch 28 of 168 cells");
  expect_error("formula", "percent = 95", "percent = 90", "precharged to 95 %");
  expect_error("formula", "within_ms = 1000", "within_ms = 1500", "opens within 1000 ms");
  expect_error("eco", "car_id = 2", "car_id = 2\nrules = \"solar-2019\"",
               "the charger clears under-voltage");
}

TEST(Check, AHybridPackMeetsEachChemistrysRatingsAndRules) {
  expect_error("solar", "[sensing]",
               "[[other_cells]]\nchemistry = \"lifepo4\"\nseries = 4\nmax_v = 3.65\n[sensing]",
               "4.19 V, beyond the rating of 3.65 V");
  expect_error("lead-acid", "[sensing]",
               "[[other_cells]]\nchemistry = \"nimh\"\nseries = 2\n[sensing]",
               "no limit on over-temperature");
}

TEST(Check, WhatCannotBeReadGetsItsLineAndARemedy) {
  EXPECT_THAT(complaint_of([] { findings_after("solar", "min_v = 2.65", "min_v = 4.3"); }),
              AllOf(testing::ContainsRegex("mine.toml:2[0-9]:"), HasSubstr("not below max_v")));
  EXPECT_THAT(complaint_of([] { findings_after("solar", "max_v = 4.2", "max_mv = 4200"); }),
              HasSubstr("Write max_v"));
  EXPECT_THAT(complaint_of([] { findings_after("solar", "max_v = 4.2", "max_v = 4200"); }),
              HasSubstr("out of range"));
  EXPECT_THAT(complaint_of([] { findings_after("solar", "solar-2019", "solar-2031"); }),
              AllOf(HasSubstr("formula-2025"), HasSubstr("solar-2019")));
}

TEST(Check, ErrorsStopTheImageAndWarningsDoNot) {
  const Scratch scratch;
  const auto status_with = [&](const std::string& trip) {
    return run_program("packwatch-sim",
                       {"image", scratch.write("mine.toml", edited("eco", "trip_v = 4.19", trip)),
                        "--output", scratch.path("car.elf")})
        .status;
  };
  EXPECT_EQ(status_with("trip_v = 4.25"), 1);
  EXPECT_FALSE(std::filesystem::exists(scratch.path("car.elf")));
  EXPECT_EQ(status_with("trip_v = 4.2"), 0);
}

std::vector<std::string> repeated_after(const std::string& from, const std::string& to) {
  std::vector<std::string> titles;
  for (const Retest& each : tests_to_repeat(load_profile("solar"),
                                            parse_profile("mine.toml", edited("solar", from, to))))
    titles.push_back(each.title);
  return titles;
}

TEST(Compare, ListsOnlyTheTestsThatAChangeAffects) {
  EXPECT_THAT(repeated_after("trip_c = 45", "trip_c = 46"), ElementsAre("Over-temperature"));
  EXPECT_THAT(repeated_after("trip_v = 13.8", "trip_v = 14"),
              ElementsAre("Supplemental over-voltage"));
  EXPECT_THAT(repeated_after("strobe_per_minute = 90", "strobe_per_minute = 80"),
              ElementsAre("Strobe"));
  EXPECT_EQ(repeated_after("current_range_a = 300", "current_range_a = 400").size(), 4);
  EXPECT_THAT(repeated_after("trip_v = 3.00", "trip_v = 2.8"),
              ElementsAre("Under-voltage", "Under-voltage of the string"));
  EXPECT_THAT(repeated_after("warn_c = 41", "warn_c = 40"), ElementsAre());
}

}  // namespace
}  // namespace packwatch::test
