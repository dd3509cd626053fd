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
  EXPECT_EQ(view.banner.detail, "Heating after the trip: sensor 3 at 122.0 °C, up 76.0 °C");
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

TEST(Heating, EndsWhenThePackCoolsAndComesBackWhenItHeatsAgain) {
  ScriptedPit pit = solar_pit("time_s,temp_3_c\n0,25\n3,46\n6,60\n8,50\n16,54\n18,54\n", "9 ack");
  pit.run_to(15_s);
  EXPECT_EQ(pit.view().banner.detail, "Over-temperature: sensor 3 at 50.0 °C, limit 45.0 °C");
  EXPECT_FALSE(pit.view().status.sounding);
  pit.run_to(17_s);
  EXPECT_TRUE(pit.view().status.emergency);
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
