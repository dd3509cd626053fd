#include <gmock/gmock.h>

#include "tests/support/station_cases.h"

namespace packwatch::test {
namespace {

using namespace ground;
using testing::HasSubstr;

TEST(Reboot, AtSpeedIsACriticalAlarmThatKeepsPackOkAwayUntilItIsAcknowledged) {
  ScriptedPit pit = solar_pit(case_trace("reboot-at-speed"), "21 ack");
  pit.run_to(20_s);
  EXPECT_EQ(pit.view().banner.title, "ALARM");
  EXPECT_THAT(pit.view().banner.detail, HasSubstr("The board restarted at 80 km/h"));
  EXPECT_EQ(pit.view().status.sounding, Severity::critical);
  pit.run_to(22_s);
  EXPECT_THAT(pit.view().banner.title, HasSubstr("PACK OK"));
  EXPECT_EQ(db::Reader{pit.log()}.alarms().size(), 1);
}

TEST(Reboot, AtSpeedInAnOutageIsFoundInTheRefill) {
  ScriptedPit pit = solar_pit(case_trace("reboot-at-speed"), "5 link down\n30 link up");
  pit.run_to(45_s);
  EXPECT_EQ(alarms_of_kind(pit.log(), "reboot").size(), 1);
}

TEST(Reboot, OfACarThatStandsIsNoAlarm) {
  ScriptedPit pit =
      solar_pit("time_s,speed_kmh,power\n0,60,1\n4,0,1\n6,0,0\n7,0,1\n12,60,1\n15,60,1\n");
  pit.run();
  EXPECT_THAT(db::Reader{pit.log()}.alarms(), testing::IsEmpty());
}

}  // namespace
}  // namespace packwatch::test
