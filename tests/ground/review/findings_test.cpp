#include <gmock/gmock.h>

#include "ground/review/analysis.h"
#include "ground/review/cell_trends.h"
#include "ground/view/banner_view.h"
#include "tests/support/planted_pack.h"
#include "tests/support/programs.h"
#include "tests/support/test_pit.h"

namespace packwatch::test {
namespace {

using namespace ground;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class WeakModule : public testing::Test {
  void SetUp() override {
    if (drive_cycle("25degC_US06").empty()) GTEST_SKIP() << "The shared data is absent.";
  }
};

TEST_F(WeakModule, IsNamedWithItsAilmentAndNoOtherIs) {
  for (std::uint32_t seed = 1; seed <= 4; ++seed) {
    const int cell = static_cast<int>(seed) * 7;
    const std::string number = " " + std::to_string(cell);
    EXPECT_THAT((PlantedDay{seed, cell, {.resistance = 1.5}}.warnings()),
                ElementsAre("high_resistance" + number));
    EXPECT_THAT((PlantedDay{seed, cell, {.capacity = 0.9}}.warnings()),
                ElementsAre("low_capacity" + number));
    EXPECT_THAT((PlantedDay{seed, cell, {.leak_a = 1}}.warnings()),
                ElementsAre("self_discharge" + number));
  }
}

TEST_F(WeakModule, FiftyHealthyPacksGetNoWarning) {
  for (std::uint32_t seed = 101; seed <= 150; ++seed)
    EXPECT_THAT(PlantedDay{seed}.warnings(), IsEmpty()) << "seed " << seed;
}

TEST_F(WeakModule, ShowsInTheFindingsAndTheTrendsOfItsLogs) {
  const Scratch scratch;
  std::vector<std::string> logs;
  for (const double resistance : {1.0, 1.6}) {
    db::Writer writer{logs.emplace_back(scratch.path("=" + std::to_string(logs.size()) + ".db"))};
    PlantedDay{2, 17, {.resistance = resistance}}.play(
        [&](const Snapshot& snapshot) { writer.add(snapshot); });
  }
  EXPECT_THAT(
      run_program("packwatch-cli", {"findings", logs[1], "--json"}).output,
      HasSubstr(R"("severity":"warning","kind":"high_resistance","place":"cell","channel":17)"));
  const std::vector<Row> rows =
      rows_of(run_program("packwatch-cli", {"trends", logs[0], logs[1]}).output);
  ASSERT_EQ(rows.size(), 56);
  EXPECT_EQ(rows[33].at("cell"), "17");
  EXPECT_NEAR(std::stod(rows[32].at("resistance_vs_median_pct")), 0, 15);
  EXPECT_NEAR(std::stod(rows[33].at("resistance_vs_median_pct")), 60, 8);
}

std::vector<RunFinding> findings_of(TestPit& pit, const std::string& kind) {
  pit.station->finish();
  std::vector<RunFinding> found = analyse(db::Reader{pit.log()}).findings;
  std::erase_if(found, [&](const RunFinding& each) { return each.kind != kind; });
  return found;
}

TEST(Findings, TheStationWarnsOfAWeakModuleBeforeItTripsTheCar) {
  TestPit pit;
  for (int step = 0; step < 120; ++step) {
    const double current = -10.0 - 15 * (step * 7 % 5);
    pit.car.world.demand.value = current;
    pit.car.set_cells(3.7 + current * 0.001);
    pit.car.world.cells[8].value += current * 0.001;
    pit.run_for(2_s);
  }
  EXPECT_THAT(pit.car.trips(), IsEmpty());
  ASSERT_EQ(pit.station->alarms().alarms().size(), 1);
  EXPECT_THAT(pit.station->alarms().alarms()[0].raised.text, HasSubstr("Cell 9"));
  EXPECT_THAT(pit.banner().detail, HasSubstr("Cell 9"));
}

TEST(Findings, ATripHasItsLeadUpAndHowItWasCleared) {
  TestPit pit;
  pit.car.world.demand.value = -40;
  pit.run_for(12_s);
  pit.trip();
  pit.car.press_button();
  pit.run_for(2_s);
  const std::vector<RunFinding> trips = findings_of(pit, "trip");
  ASSERT_EQ(trips.size(), 1);
  EXPECT_EQ(trips[0].channel, 3);
  EXPECT_THAT(trips[0].detail, testing::AllOf(HasSubstr("it read 25.0 °C"), HasSubstr("giving 40."),
                                              HasSubstr("without the checklist")));
  EXPECT_THAT(findings_of(pit, "near_miss"), IsEmpty());
}

TEST(Findings, ANearMissAHotSensorAndEnergyAreTold) {
  TestPit pit;
  pit.car.world.demand.value = -36;
  pit.car.world.sensors[4].value = 36;
  pit.run_for(99_s);
  pit.car.world.cells[1].value = 3.05;
  pit.run_for(1_s);
  EXPECT_THAT(findings_of(pit, "near_miss").at(0).detail, HasSubstr("Cell 2 at 3.050 V"));
  EXPECT_EQ(findings_of(pit, "runs_hot").at(0).channel, 5);
  EXPECT_THAT(findings_of(pit, "energy").at(0).detail, HasSubstr("1.00 Ah out"));
}

TEST(Findings, ASensorThatDropsOutIsNamed) {
  TestPit pit;
  for (int time = 0; time < 3; ++time) {
    pit.car.world.sensors[6].open = true;
    pit.run_for(100_ms);
    pit.car.world.sensors[6].open = false;
    pit.run_for(3_s);
  }
  const std::vector<RunFinding> found = findings_of(pit, "drops_out");
  ASSERT_EQ(found.size(), 1);
  EXPECT_EQ(found[0].channel, 7);
}

TEST_F(WeakModule, IsStillNamedAfterAChargeThatTheStationDidNotHear) {
  const Scratch scratch;
  {
    db::Writer writer{scratch.path("run.db")};
    Millis start;
    for (const std::uint32_t boot : {1U, 2U}) {
      writer.add(Segment{.start = start, .boot_id = boot});
      Millis end;
      PlantedDay{1, 9, {.capacity = 0.85}}.play([&](Snapshot snapshot) {
        if (snapshot.time > 7200_s) return;
        end = snapshot.time += start;
        writer.add(std::move(snapshot));
      });
      start = end + 1_s;
    }
  }
  const RunFinding first = analyse(db::Reader{scratch.path("run.db")}).findings.at(0);
  EXPECT_EQ(first.kind, "low_capacity");
  EXPECT_EQ(first.channel, 9);
}

TEST(Findings, ANearMissBetweenTheSecondsOfARefilledOutageIsTold) {
  TestPit pit;
  pit.link_up = false;
  pit.run_for(20'300_ms);
  const double usual = std::exchange(pit.car.world.cells[1].value, 3.05);
  pit.run_for(300_ms);
  pit.car.world.cells[1].value = usual;
  pit.run_for(20_s);
  pit.link_up = true;
  pit.run_for(90_s);
  EXPECT_THAT(findings_of(pit, "near_miss").at(0).detail, HasSubstr("Cell 2 at 3.050 V"));
}

TEST(Findings, TheSupplementalBatteryCanHaveANearMiss) {
  TestPit pit;
  pit.car.world.supplemental_voltage.value = 10.8;
  pit.run_for(5_s);
  EXPECT_THAT(findings_of(pit, "near_miss").at(0).title, HasSubstr("upplemental"));
}

TEST(Findings, ALatchThatOutlastsARebootIsOneTripWhetherOrNotTheTripWasHeard) {
  for (const bool heard : {true, false}) {
    TestPit pit;
    pit.link_up = heard;
    pit.trip();
    pit.car.cut_power();
    pit.link_up = true;
    pit.run_for(5_s);
    pit.car.press_button();
    pit.run_for(2_s);
    const std::vector<RunFinding> trips = findings_of(pit, "trip");
    ASSERT_EQ(trips.size(), 1) << heard;
    EXPECT_EQ(trips[0].channel, 3);
    EXPECT_THAT(trips[0].detail, HasSubstr("without the checklist")) << heard;
  }
}

}  // namespace
}  // namespace packwatch::test
