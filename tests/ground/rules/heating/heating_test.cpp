#include <gmock/gmock.h>

#include "tests/support/station_cases.h"

namespace packwatch::test {
namespace {

using namespace ground;
using testing::HasSubstr;

constexpr const char* heating_title = "PACK HEATING, KEEP BACK";

TEST(Heating, IsTheLoudestAlarmWithTheLiveValueAndWhatToDo) {
  ScriptedPit pit = solar_pit(case_trace("runaway-is-silent"), case_crew("runaway-is-silent"));
  pit.run_to(14_s);
  EXPECT_FALSE(pit.view().status.sounding);
  pit.run();
  const StationView& view = pit.shown().at(0).view;
  EXPECT_EQ(view.banner.title, heating_title);
  EXPECT_EQ(view.banner.detail, "Heating: sensor 3 at 122.0 °C, up 76.0 °C");
  EXPECT_THAT(view.banner.advice, HasSubstr("Treat it as a fire"));
  EXPECT_EQ(view.status.sounding, Severity::critical);
  EXPECT_TRUE(view.status.emergency);
}

TEST(Heating, SoundsAgainAfterEachAcknowledgementWhileItRises) {
  ScriptedPit pit = solar_pit(case_trace("runaway-is-silent"), "18 ack\n34 ack\n");
  pit.run_to(18'500_ms);
  EXPECT_FALSE(pit.view().status.sounding);
  pit.run_to(20_s);
  EXPECT_TRUE(pit.view().status.emergency);
  pit.run_to(44_s);
  EXPECT_FALSE(pit.view().status.sounding);
  EXPECT_EQ(pit.view().banner.title, heating_title);
}

TEST(Heating, IsSeenThroughAnOutageAndARestartOfTheStation) {
  for (const char* crew : {"2 link down\n36 link up\n", "8 ack\n36 ack\n37 restart\n"}) {
    ScriptedPit pit = solar_pit(case_trace("runaway-is-silent"), crew);
    pit.run_to(40_s);
    EXPECT_EQ(pit.view().banner.title, heating_title) << crew;
  }
}

TEST(Heating, StaysOnTheBannerWhenTheSensorOrTheLinkGoes) {
  ScriptedPit pit =
      solar_pit("time_s,temp_3_c\n0,25\n3,46\n6,90\n8,open\n20,open\n", "12 link down");
  pit.run_to(11_s);
  EXPECT_THAT(pit.view().banner.detail, HasSubstr("sensor 3 reached 90.0 °C, and then: lead open"));
  pit.run_to(20_s);
  EXPECT_THAT(pit.view().banner.title,
              testing::StartsWith(std::string{heating_title} + ". NO LINK"));
  EXPECT_EQ(pit.view().banner.urgency, Urgency::stale);
}

TEST(Heating, HoldsWhileThePackCoolsPastItsLimitAndSoundsWhenItRisesAgain) {
  ScriptedPit pit = solar_pit("time_s,temp_3_c\n0,25\n3,46\n6,60\n8,50\n16,54\n18,40\n", "9 ack");
  pit.run_to(15_s);
  EXPECT_EQ(pit.view().banner.detail, "Heating: sensor 3 at 50.0 °C, down from 60.0 °C");
  EXPECT_FALSE(pit.view().status.sounding);
  pit.run_to(17_s);
  EXPECT_TRUE(pit.view().status.emergency);
  pit.run_to(19_s);
  EXPECT_EQ(pit.view().banner.title, "FAULT, PACK ISOLATED");
}

TEST(Heating, ThatBurntItsSensorInAnOutageIsFoundInTheRefill) {
  ScriptedPit pit = solar_pit("time_s,temp_5_c\n0,25\n3,46\n11,70\n13,115\n15,open\n",
                              "8 ack\n10 link down\n19 link up");
  pit.run_to(25_s);
  EXPECT_EQ(pit.view().banner.detail, "Heating: sensor 5 reached 115.0 °C, and then: lead open");
  const TripView trip = pit.view().fault.trip;
  EXPECT_EQ(trip.present.sensors_heading.text, "Hottest: unknown. Sensor 5, lead open");
  EXPECT_EQ(trip.tiles.at(2).value, "unknown");
  EXPECT_EQ(trip.tiles.at(3).note, "");
}

TEST(Heating, ThatCameAndWentInAnOutageIsOneAlarmWithItsPeak) {
  ScriptedPit pit = solar_pit(
      "time_s,temp_5_c,reset_button\n0,25,0\n3,46,0\n11,60,0\n14,75,0\n17,30,0\n20,30,1\n20.2,30,"
      "0\n",
      "10 link down\n25 link up");
  pit.run_to(60_s);
  const std::vector<RaisedAlarm> alarms = alarms_of_kind(pit.log(), "heating");
  ASSERT_EQ(alarms.size(), 1);
  EXPECT_THAT(alarms[0].text, HasSubstr("sensor 5 reached 75.0 °C"));
}

TEST(Heating, OutlivesAClear) {
  ScriptedPit pit{load_profile("formula"),
                  "time_s,temp_3_c,link_6_open,reset_button\n0,35,0,0\n3,35,1,0\n5,35,0,0\n8,40.5,"
                  "0,0\n10,40.5,0,1\n10.2,41.5,0,0\n",
                  "9 ack"};
  pit.run_to(14_s);
  EXPECT_TRUE(pit.station().pack().latest()->status.latched.empty());
  EXPECT_EQ(pit.view().banner.title, heating_title);
}

TEST(Heating, IsRememberedByAStationThatRestartsWithNoLink) {
  ScriptedPit pit = solar_pit(case_trace("runaway-is-silent"), "34 ack\n35 link down\n36 restart");
  pit.run_to(37_s);
  EXPECT_EQ(pit.view().banner.title, std::string{heating_title} + ". NO LINK");
}

TEST(Heating, IsASensorThatLeapsOffItsScale) {
  ScriptedPit pit = solar_pit("time_s,temp_3_c\n0,25\n3,46\n6,135\n");
  pit.run_to(9_s);
  EXPECT_THAT(pit.view().banner.detail, HasSubstr("may now be off its scale"));
}

TEST(Heating, IsTheSupplementalBatteryRisingPastItsLimitToo) {
  ScriptedPit pit = solar_pit("time_s,supplemental_c\n0,25\n3,41\n8,50\n");
  pit.run_to(7_s);
  EXPECT_EQ(pit.view().banner.title, "FAULT, PACK ISOLATED");
  pit.run_to(11_s);
  EXPECT_EQ(pit.view().banner.title, "SUPPLEMENTAL HEATING, KEEP BACK");
}

TEST(Heating, IsNotTheStepToATripWhoseEventOvertookItsSnapshots) {
  ScriptedPit pit{load_profile("eco"), "time_s,temp_2_c\n0,25\n5,61\n", "1.7 lag"};
  pit.run_to(14_s);
  EXPECT_EQ(alarms_of_kind(pit.log(), "trip").size(), 1);
  EXPECT_THAT(alarms_of_kind(pit.log(), "heating"), testing::IsEmpty());
}

TEST(Heating, BarsTheInspection) {
  ScriptedPit pit =
      solar_pit("time_s,temp_3_c\n0,25\n3,46\n6,60\n",
                "9 confirm stopped\n9 confirm isolated\n9 driver Dan\n9 inspector Ines\n9 inspect");
  pit.run_to(10_s);
  EXPECT_THAT(pit.refused().at(0).objection, HasSubstr("The pack is heating"));
}

TEST(Heating, IsNotHeatSoakOrAColdPackBeingWarmed) {
  for (const char* trace : {"time_s,temp_3_c\n0,25\n3,45.2\n6,46.5\n9,46.5\n",
                            "time_s,temp_3_c\n0,25\n3,-25\n6,25\n9,25\n"}) {
    ScriptedPit pit = solar_pit(trace);
    pit.run();
    EXPECT_THAT(alarms_of_kind(pit.log(), "heating"), testing::IsEmpty()) << trace;
    EXPECT_EQ(pit.view().banner.title, "FAULT, PACK ISOLATED");
  }
}

}  // namespace
}  // namespace packwatch::test
