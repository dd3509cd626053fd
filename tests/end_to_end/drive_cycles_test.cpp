// Real recordings, through the real programs. Skipped if the data is not beside the checkout.
#include <gtest/gtest.h>

#include <cmath>

#include "tests/support/programs.h"

namespace packwatch::test {
namespace {

class DriveCycle : public testing::TestWithParam<const char*> {
 protected:
  void SetUp() override {
    if (drive_cycle("25degC_US06").empty()) GTEST_SKIP() << "No recordings in ../shared";
  }
  Scratch scratch;
};

TEST_F(DriveCycle, EcoTripsOnRegenerationAndStaysLatched) {
  const auto log = simulate_and_record(scratch, {"eco", "--trace", drive_cycle("25degC_US06")});
  const ListedEvent trip = events_in(log, "trip").at(0);
  EXPECT_EQ(trip.fault, "over_voltage");
  EXPECT_GE(trip.time, 27.000);
  EXPECT_LE(trip.time, 27.201);
  for (const Row& row : export_of(log)) {
    ASSERT_EQ(row.at("state") == "fault", std::stod(row.at("time_s")) >= trip.time);
  }
}

TEST_F(DriveCycle, EcoFrom600sTripsWhenTheCellsRunFlatAndNotBefore) {
  std::string csv = bytes_of(drive_cycle("25degC_US06"));
  const std::size_t header = csv.find('\n');
  csv.erase(header, csv.find("\n600") - header);
  const auto log = simulate_and_record(scratch, {"eco", "--trace", scratch.write("t.csv", csv)});
  const ListedEvent trip = events_in(log, "trip").at(0);
  EXPECT_EQ(trip.fault, "under_voltage");
  EXPECT_GE(trip.time, 2993.000);
  EXPECT_LE(trip.time, 2993.201);
}

TEST_F(DriveCycle, TheImageGivesTheSameEventsAndReadingsAsTheHostBuild) {
  std::string csv = bytes_of(drive_cycle("25degC_US06"));
  const std::string trace = scratch.write("t.csv", csv.substr(0, csv.find("\n300")));
  for (const char* const car : {"eco", "bench"}) {
    const Scratch host;
    const Scratch image;
    const auto expected = simulate_and_record(host, {car, "--trace", trace});
    const auto emulated = simulate_and_record(image, {car, "--trace", trace, "--emulate"});
    EXPECT_EQ(run_program("packwatch-cli", {"events", emulated}).output,
              run_program("packwatch-cli", {"events", expected}).output);
    EXPECT_TRUE(export_of(emulated) == export_of(expected));
  }
}

TEST_P(DriveCycle, BenchNeverTripsAndItsExportMatchesWithin2mV) {
  const auto log = simulate_and_record(scratch, {"bench", "--trace", drive_cycle(GetParam())});
  EXPECT_TRUE(events_in(log, "trip").empty());

  const std::vector<Row> recorded = rows_of(bytes_of(drive_cycle(GetParam())));
  const auto time_of = [&](std::size_t row) {
    return std::stod(recorded[row].at("time_s")) - std::stod(recorded[0].at("time_s"));
  };
  const std::vector<Row> exported = export_of(log);
  EXPECT_NEAR(static_cast<double>(exported.size()), time_of(recorded.size() - 1) * 10, 2);
  std::size_t held = 0;
  for (const Row& row : exported) {
    const double time = std::stod(row.at("time_s"));
    while (held + 1 < recorded.size() && time_of(held + 1) <= time + 1e-7) ++held;
    for (const char* const cell : {"cell_1_v", "cell_6_v"}) {
      ASSERT_NEAR(std::stod(row.at(cell)), std::stod(recorded[held].at("voltage_v")), 0.002)
          << time;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Panasonic18650PF, DriveCycle,
                         testing::Values("0degC_Cycle_1", "0degC_US06", "10degC_Cycle_1",
                                         "10degC_US06", "25degC_Cycle_1", "25degC_Cycle_2",
                                         "25degC_HWFTa", "25degC_US06", "25degC_US06_10Hz",
                                         "n10degC_US06"),
                         [](const auto& each) { return each.param; });

}  // namespace
}  // namespace packwatch::test
