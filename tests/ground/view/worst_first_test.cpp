#include <gmock/gmock.h>

#include "tests/support/station_cases.h"

namespace packwatch::test {
namespace {

using namespace ground;
using testing::HasSubstr;

TEST(MarginTile, NamesTheMainBatteryUnlessTheSupplementalIsInTrouble) {
  ScriptedPit pit = solar_pit(case_trace("margin-names-the-wrong-battery"));
  pit.run_to(10_s);
  const Tile margin = pit.view().live.tiles[5];
  EXPECT_EQ(margin.value, "0.069 V");
  EXPECT_THAT(margin.note, HasSubstr("cell 17"));

  ScriptedPit flat = solar_pit("time_s,supplemental_v\n0,10.9\n5,10.9\n");
  flat.run_to(4_s);
  EXPECT_THAT(flat.view().live.tiles[5].note, HasSubstr("Supplemental under-voltage"));
}

TEST(FaultTabView, LeadsWithTheWorstPresentFaultAndShowsWhereThePackIsHeading) {
  ScriptedPit pit = solar_pit(case_trace("fault-tab-hides-heat"));
  pit.run_to(10_s);
  EXPECT_THAT(pit.view().fault.trip.way_out.text, HasSubstr("the cause is gone"));
  pit.run_to(20_s);
  const TripView trip = pit.view().fault.trip;
  EXPECT_EQ(trip.what.text, "Over-temperature: sensor 3 at 70.0 °C, limit 45.0 °C");
  EXPECT_THAT(trip.other_faults.text, HasSubstr("Over-voltage: cell 5"));
  EXPECT_EQ(trip.tiles.at(3).note, "not yet reached");
  EXPECT_EQ(trip.freeze_frame.value().sensors.bars.at(2).number, "25.0");
  EXPECT_EQ(trip.present.sensors.bars.at(2).number, "70.0");
  EXPECT_EQ(trip.present.sensors_heading.text, "Hottest: sensor 3 at 70.0 °C, UP 45.0 °C in 10 s");
  EXPECT_THAT(trip.way_out.text, HasSubstr("none while the pack is heating"));
}

TEST(FaultTabView, SaysWhatTheButtonStillNeeds) {
  ScriptedPit pit = solar_pit("time_s,temp_3_c,speed_kmh\n0,25,40\n3,46,40\n6,43,40\n");
  pit.run_to(8_s);
  EXPECT_THAT(pit.view().fault.trip.way_out.text,
              HasSubstr("first needs the car to stop; sensor 3 down to 42.0 °C. Then inspect"));
}

TEST(FaultTabView, DoesNotCallAnOldTemperatureThePresentOne) {
  ScriptedPit pit = solar_pit(case_trace("fault-tab-hides-heat"), "10 link down");
  pit.run_to(20_s);
  const PresentView present = pit.view().fault.trip.present;
  EXPECT_THAT(present.sensors_heading.text, HasSubstr("unknown"));
  EXPECT_THAT(present.sensors.old_because, HasSubstr("NOT LIVE"));
}

TEST(BannerOfALatchedPack, GivesTheLiveValueOnceTheCauseHasGone) {
  ScriptedPit pit = solar_pit("time_s,temp_3_c\n0,25\n3,46\n5,30\n");
  pit.run_to(7_s);
  EXPECT_EQ(pit.view().banner.detail,
            "Tripped. Over-temperature: sensor 3 at 46.0 °C, limit 45.0 °C. Now 30.0 °C");
}

TEST(BannerOfALatchedPack, PutsTheRiskOfAShockBeforeAStopButton) {
  ScriptedPit pit{load_profile("formula"), case_trace("later-faults-are-silent")};
  pit.run_to(20_s);
  EXPECT_THAT(pit.view().banner.detail,
              testing::StartsWith("Insulation fault: 9 kΩ. Tripped on shutdown"));
  EXPECT_THAT(pit.view().fault.trip.advice.text, HasSubstr("The bus is still live"));
}

TEST(PackOk, IsNotSaidOfAPackWithACellThatStandsApart) {
  ScriptedPit pit = solar_pit("time_s,voltage_v,cell_9_v\n0,3.7,3.62\n");
  pit.run_to(4_s);
  EXPECT_EQ(pit.view().banner.title, "NO ALARM");
  EXPECT_THAT(pit.view().banner.detail, HasSubstr("Cell 9: 3.620 V, 80 mV below the rest"));
}

TEST(PackOk, IsNotSaidWhileAnAlarmWaits) {
  ScriptedPit pit = solar_pit("time_s,temp_3_c\n0,25\n3,43\n5,25\n", "20 ack");
  pit.run_to(19_s);
  EXPECT_EQ(pit.view().banner.title, "ALARM TO ACKNOWLEDGE");
  pit.run_to(20_s);
  EXPECT_EQ(pit.view().banner.title, "PACK OK");
}

}  // namespace
}  // namespace packwatch::test
