#include <gmock/gmock.h>

#include "db/reader.h"
#include "ground/rules/charging/charging_rule.h"
#include "ground/rules/guided_tests/guided_test_rule.h"
#include "ground/view/banner_view.h"
#include "ground/view/charge_tiles.h"
#include "tests/support/test_pit.h"

namespace packwatch::test {
namespace {

using namespace ground;
using testing::HasSubstr;

class OnCharge : public testing::Test, public TestPit {
 protected:
  OnCharge() : TestPit("eco") {
    car.world.charger = true;
    car.world.demand.value = 3;
    run_for(90_s);
  }
  std::string alarms() const {
    std::string all;
    for (const Alarm& alarm : station->alarms().alarms()) all += alarm.raised.text + "\n";
    return all;
  }
};

TEST_F(OnCharge, ASessionOutlastsARestartOfTheStationAndEndsWithItsReason) {
  station->finish();
  restart_station();
  run_for(270_s);
  EXPECT_EQ(alarms(), "");
  car.world = sim::World{car.profile};
  run_for(2_s);
  station->finish();
  const std::vector<ChargeRecord> charges = db::Reader{log()}.charges();
  ASSERT_EQ(charges.size(), 1);
  EXPECT_NEAR(charges[0].amp_hours, 0.3, 0.003);
  EXPECT_NEAR(charges[0].watt_hours, 0.3 * 22.2, 0.07);
  EXPECT_EQ(charges[0].ended_because, "The charger was unplugged");
}

TEST_F(OnCharge, ARebootOfTheCarBeginsAnotherCharge) {
  car.cut_power();
  run_for(5_s);
  ASSERT_EQ(station->rule<ChargingRule>().tracker().charges().size(), 2);
  EXPECT_EQ(station->rule<ChargingRule>().tracker().charges()[0].ended_because,
            "The car restarted");
}

TEST_F(OnCharge, AnOutageAddsNoAmpHoursAndALostSensorEndsTheCharge) {
  const double before = station->rule<ChargingRule>().tracker().charges().at(0).amp_hours;
  link_up = false;
  run_for(120_s);
  link_up = true;
  run_for(1_s);
  EXPECT_NEAR(station->rule<ChargingRule>().tracker().charges()[0].amp_hours, before, 0.002);
  car.world.demand.open = true;
  run_for(1_s);
  EXPECT_EQ(station->rule<ChargingRule>().tracker().charges()[0].ended_because,
            "Trip: sensor lost");
}

TEST_F(OnCharge, AStallIsAnAlarm) {
  car.world.demand.value = 0;
  run_for(65_s);
  EXPECT_THAT(alarms(), HasSubstr("stalled"));
}

TEST_F(OnCharge, FastWarmingAndAGrowingSpreadAreAlarms) {
  car.world.sensors[1].value += 2.5;
  car.world.cells[0].value += 0.06;
  run_for(15_s);
  EXPECT_THAT(alarms(), testing::AllOf(HasSubstr("warming fast"), HasSubstr("drifting apart")));
}

TEST_F(OnCharge, AChargerThatDisagreesIsAnAlarm) {
  car.world.charger_status = CanFrame{elcon_status_id, true, 8, {0, 222, 0, 90}};
  run_for(5_s);
  EXPECT_THAT(alarms(), HasSubstr("says 22.2 V and 9.0 A, but the pack has 22.2 V and 3.0 A"));
}

TEST_F(OnCharge, ALostLinkIsCritical) {
  link_up = false;
  run_for(6_s);
  EXPECT_EQ(station->alarms().sounding(), Severity::critical);
}

TEST_F(OnCharge, AStopIsShownWithItsCause) {
  car.world.demand.value = 6;
  run_for(6_s);
  EXPECT_THAT(banner().detail, HasSubstr("more current than it was told"));
  EXPECT_THAT(station->rule<ChargingRule>().tracker().charges().at(0).ended_because,
              HasSubstr("Stopped"));
}

TEST_F(OnCharge, CurrentThatOutlastsAStopIsOneMoreChargeAndAnAlarm) {
  const std::vector<ChargeRecord>& charges = station->rule<ChargingRule>().tracker().charges();
  const double before = charges.at(0).amp_hours;
  car.world.demand.value = 6;
  run_for(60_s);
  ASSERT_EQ(charges.size(), 2);
  EXPECT_NEAR(charges[0].amp_hours + charges[1].amp_hours - before, 0.1, 0.002);
  EXPECT_THAT(alarms(), HasSubstr("6.0 A still flows in"));
  EXPECT_EQ(charge_tiles(station->rule<ChargingRule>().tracker(), station->pack(), now())[0].value,
            "Still flowing");
  car.world.demand.value = 0;
  run_for(125_s);
  ASSERT_EQ(charges.size(), 2);
  EXPECT_THAT(charges[1].ended_because, HasSubstr("after the car ended the charge"));
  EXPECT_THAT(alarms(), testing::Not(HasSubstr("stalled")));
}

TEST_F(OnCharge, CurrentIntoAFullPackIsOneMoreChargeAndAnAlarm) {
  car.set_cells(4.15);
  car.world.demand.value = 0;
  run_for(30_s);
  car.world.demand.value = 1;
  run_for(20_s);
  ASSERT_EQ(station->rule<ChargingRule>().tracker().charges().size(), 2);
  EXPECT_EQ(station->rule<ChargingRule>().tracker().charges()[0].ended_because, "Full");
  EXPECT_THAT(alarms(), HasSubstr("still flows in. The car ended the charge: the pack is full"));
}

TEST_F(OnCharge, ALoadWithTheChargerInEndsTheChargeOnce) {
  car.world.demand.value = -3;
  run_for(10_s);
  EXPECT_EQ(station->rule<ChargingRule>().tracker().charges().size(), 1);
}

TEST_F(OnCharge, TheGuidedTestIsConfirmedByTheCarAndLogged) {
  const auto confirm = [&](const char* step) {
    return station->work<GuidedTestRule>(now(), [&](GuidedTestRule& rule) {
      return rule.test(0).walkthrough().confirm(step, "operator");
    });
  };
  ASSERT_FALSE(station->work<GuidedTestRule>(
      now(), [&](GuidedTestRule& rule) { return rule.test(0).begin("operator", now()); }));
  EXPECT_FALSE(confirm("on") || confirm("cells"));
  run_for(10_s);
  EXPECT_FALSE(confirm("temperatures"));
  car.set_cells(4.0);
  car.world.cells[0].value = 4.1;
  run_for(3_s);
  EXPECT_TRUE(confirm("ended"));
  car.set_cells(4.15);
  car.world.demand.value = 0;
  run_for(30_s);
  EXPECT_FALSE(confirm("off"));
  station->finish();
  EXPECT_EQ(db::Reader{log()}.checklist_entries().back().note, "Passed.");
}

}  // namespace
}  // namespace packwatch::test
