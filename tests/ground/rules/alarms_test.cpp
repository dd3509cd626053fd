#include <gmock/gmock.h>

#include "db/reader.h"
#include "ground/rules/trips/trip_rule.h"
#include "ground/view/banner_view.h"
#include "ground/view/systems_view.h"
#include "tests/support/test_pit.h"

namespace packwatch::test {
namespace {

using namespace ground;
using testing::HasSubstr;

class Watching : public testing::Test, public TestPit {
 protected:
  const std::vector<Alarm>& alarms() const { return station->alarms().alarms(); }
};

TEST_F(Watching, AHealthyPackRaisesNothing) {
  run_for(30_s);
  EXPECT_TRUE(alarms().empty());
  EXPECT_EQ(banner().title, "PACK OK");
}

TEST_F(Watching, AWarningComesBeforeTheTripAndStaysUntilAcknowledged) {
  car.world.cells[16].value = 4.175;
  run_for(1_s);
  ASSERT_EQ(alarms().size(), 1);
  EXPECT_THAT(alarms()[0].raised.text, HasSubstr("cell 17 at 4.175 V, limit 4.190 V"));
  EXPECT_EQ(banner().urgency, Urgency::warning);

  car.world.cells[16].value = 3.6;
  run_for(60_s);
  EXPECT_EQ(station->alarms().sounding(), Severity::warning);
  EXPECT_TRUE(station->acknowledge(" ", now()));
  EXPECT_FALSE(station->acknowledge("Robert'); DROP TABLE alarms;--", now()));
  EXPECT_TRUE(alarms().empty());

  const Acknowledgement made = db::Reader{log()}.acknowledgements().at(0);
  EXPECT_EQ(made.person, "Robert'); DROP TABLE alarms;--");
  EXPECT_EQ(made.wall, now().wall);
}

TEST_F(Watching, AValueThatHoversAtTheWarningRaisesOneAlarm) {
  for (int i = 0; i < 20; ++i) {
    car.world.cells[0].value = i % 2 == 0 ? 4.171 : 4.169;
    run_for(1_s);
    station->acknowledge("operator", now());
  }
  EXPECT_EQ(db::Reader{log()}.alarms().size(), 1);
}

TEST_F(Watching, AWarningIsNotCalledGoneJustBecauseTheTripCame) {
  car.world.sensors[0].value = 50;
  run_for(20_s);
  for (const Alarm& alarm : alarms()) EXPECT_TRUE(alarm.present()) << alarm.raised.text;
}

TEST_F(Watching, AnUnacknowledgedTripOutlastsARestartAndIsNotRaisedTwice) {
  trip();
  const std::size_t raised = alarms().size();
  restart_station();
  run_for(5_s);
  EXPECT_EQ(alarms().size(), raised);
  EXPECT_EQ(station->alarms().sounding(), Severity::critical);
  EXPECT_THAT(banner().detail, HasSubstr("sensor 3 at 61.0 °C, limit 45.0 °C"));
}

TEST_F(Watching, OldDataIsNeverShownAsLive) {
  link_up = false;
  run_for(2_s);
  EXPECT_EQ(banner().urgency, Urgency::stale);
  EXPECT_THAT(banner().title, HasSubstr("NO LINK"));
  run_for(4_s);
  EXPECT_THAT(alarms().at(0).raised.text, HasSubstr("Link lost"));

  restart_station();
  EXPECT_EQ(banner().title, "NO DATA");
  station->start_links({"file"}, true);
  link_up = true;
  run_for(1_s);
  EXPECT_EQ(banner().title, "RECORDING, NOT LIVE");
}

TEST_F(Watching, AWeldedContactorIsNeverCalledIsolated) {
  car.world.welded = true;
  trip();
  EXPECT_EQ(banner().title, "FAULT, PACK NOT ISOLATED");
}

TEST_F(Watching, TheSupplementalBatteryWarnsAndIsLoggedAndIsNeverShownStale) {
  car.world.supplemental_voltage.value = 11;
  run_for(2_s);
  EXPECT_THAT(alarms().at(0).raised.text, HasSubstr("supplemental under-voltage"));
  EXPECT_EQ(systems_view(station->pack(), {}, now()).tiles.at(0).value, "11.00 V");
  trip();
  run_for(2_s);
  restart_station();
  EXPECT_EQ(station->rule<TripRule>().evidence().at_trip()->gauges.supplemental().voltage.value(),
            11'000_mV);
  EXPECT_EQ(systems_view(station->pack(), {}, now()).tiles.at(0).value, "–");
}

TEST(WatchingAPassiveCar, ALimitIsACriticalAlarmAndNeverCalledATrip) {
  TestPit pit{"lead-acid"};
  pit.car.set_cells(14.8);
  pit.run_for(3_s);
  EXPECT_EQ(pit.banner().title, "DRIVER MUST ACT");
  EXPECT_EQ(pit.station->alarms().sounding(), Severity::critical);
  EXPECT_FALSE(pit.station->rule<TripRule>().evidence().trip());
}

}  // namespace
}  // namespace packwatch::test
