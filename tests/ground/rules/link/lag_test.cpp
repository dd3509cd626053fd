#include <gmock/gmock.h>

#include "ground/rules/lag_meter.h"
#include "tests/support/station_cases.h"

namespace packwatch::test {
namespace {

using namespace ground;
using testing::HasSubstr;

TEST(LaggingLink, IsShownAsOldAndIsAnAlarmAndStillBringsTheTrip) {
  const std::string name = "lagging-link-looks-live";
  ScriptedPit pit = solar_pit(case_trace(name), case_crew(name));
  for (Millis time = 14_s; time <= 135_s; time += 1_s) {
    pit.run_to(time);
    const BannerView banner = pit.view().banner;
    ASSERT_EQ(banner.urgency, Urgency::stale) << time.si();
    ASSERT_THAT(banner.title, HasSubstr("LINK LAGGING")) << time.si();
  }
  EXPECT_EQ(pit.view().live.tiles[0].value, "–");
  EXPECT_THAT(pit.view().banner.detail, HasSubstr("sensor 3 at 60.0 °C"));
  EXPECT_EQ(alarms_of_kind(pit.log(), "lag").size(), 1);
  EXPECT_EQ(alarms_of_kind(pit.log(), "trip").size(), 1);
}

TEST(LaggingLink, IsStillLateAfterARestartOfTheStation) {
  ScriptedPit pit = solar_pit("time_s,temp_3_c\n0,25\n60,25\n", "10 lag\n40 ack\n40 restart\n");
  pit.run_to(41_s);
  EXPECT_THAT(pit.view().banner.title, HasSubstr("LINK LAGGING"));
}

TEST(LaggingLink, IsStillLateAfterItIsConnectedAgain) {
  LivePack pack;
  pack.hear(Snapshot{.time = 1_s}, {100_s});
  pack.hear(Snapshot{.time = 2_s}, {109_s});
  pack.start_link(false);
  pack.hear(Snapshot{.time = 3_s}, {110_s});
  EXPECT_EQ(pack.freshness({110_s}), Freshness::late);
}

TEST(LagMeter, ForgivesAClockThatIsATenthOfAPerCentSlowAllDay) {
  LagMeter meter;
  for (Millis time; time < 3600_s * 8; time += 100_ms) meter.hear(time - time / 1000, {time});
  EXPECT_LT(meter.lag(), 100_ms);
}

TEST(LagMeter, FallsToNothingWhenTheQueueHasDrained) {
  LagMeter meter;
  meter.hear(1_s, {100_s});
  meter.hear(2_s, {111_s});
  EXPECT_GT(meter.lag(), 9900_ms);
  meter.hear(13_s, {112_s});
  EXPECT_EQ(meter.lag(), 0_ms);
}

TEST(LagMeter, CarriesALagOverARebootUntilTheClocksKeepPace) {
  LagMeter meter;
  meter.hear(1_s, {100_s});
  meter.hear(2_s, {111_s});
  meter.hear_reboot();
  meter.hear(3_s, {112_s});
  EXPECT_GT(meter.lag(), 9_s);
  meter.hear(9_s, {118_s});
  EXPECT_EQ(meter.lag(), 0_ms);
}

}  // namespace
}  // namespace packwatch::test
