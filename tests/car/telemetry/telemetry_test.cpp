#include <gtest/gtest.h>
#include <rapidcheck.h>

#include "tests/support/test_car.h"
#include "tests/support/traffic.h"

namespace packwatch::test {
namespace {

TEST(Telemetry, SolarFitsItsRadioWhileDrivingAndAfterATrip) {
  for (const char* const scenario : {"drive", "demo"}) {
    const Traffic traffic = traffic_of("solar", scenario);
    EXPECT_LE(traffic.bytes_per_snapshot, 100) << scenario;
    EXPECT_LT(traffic.busiest_second, 2500) << scenario;
  }
}

TEST(Telemetry, EverySnapshotGoesOutAt10HzThroughATrip) {
  TestCar car;
  car.run_for(12_s);
  car.world.cells[0].value = 4.3;
  car.run_for(30_s);
  const auto& live = car.heard.live;
  ASSERT_GT(live.size(), 430);
  for (std::size_t i = 1; i < live.size(); ++i) ASSERT_EQ(live[i].time - live[i - 1].time, 100_ms);
}

TEST(Telemetry, AnyPackArrivesToTheMillivolt) {
  EXPECT_TRUE(rc::check([] {
    TestCar car{profile_with(*rc::gen::inRange(1, 193), *rc::gen::inRange(1, 129))};
    std::vector<Reading<Millivolts>> cells;
    for (sim::Probe& probe : car.world.cells) {
      const Millivolts value{*rc::gen::resize(100, rc::gen::inRange(600, 5400))};
      probe = {value.si(), false, *rc::gen::resize(100, rc::gen::inRange(0, 20)) == 0};
      cells.push_back(probe.shorted ? Reading<Millivolts>{Validity::implausible} : value);
    }
    car.world.sensors.back().value = -12.3;
    car.run_for(3_s);
    RC_ASSERT(car.heard.live.back().cells == cells);
    RC_ASSERT(car.heard.live.back().sensors.back().value().count == -123);
  }));
}

TEST(Telemetry, TheLargestPackTripsOnItsLastCellAndSaysSo) {
  TestCar car{profile_with(192, 128)};
  car.world.cells.back().value = 4.3;
  EXPECT_TRUE(car.time_to_open(500_ms));
  car.run_for(200_ms);
  EXPECT_EQ(car.trips().at(0).finding.channel, 192);
}

TEST(Telemetry, AStationThatJoinsLateLearnsTheLimitsTheTripAndItsLeadUp) {
  TestCar car;
  car.run_for(20_s);
  car.world.sensors[6].value = 47;
  car.run_for(20_s);
  Heard late;
  car.also_to = [&](Bytes frame) { late.receive(frame); };
  car.run_for(70_s);

  ASSERT_TRUE(late.description && late.trip);
  EXPECT_EQ(late.description->digest, digest(car.profile.config));
  EXPECT_EQ(late.description->limits.size(), car.profile.config.limits.size());
  EXPECT_EQ(late.trip->finding, car.trips().at(0).finding);
  EXPECT_EQ(late.events.size(), car.heard.events.size());

  const auto frozen = std::ranges::find(late.repeated, Origin::at_trip, &Snapshot::origin);
  ASSERT_NE(frozen, late.repeated.end());
  EXPECT_EQ(frozen->time, car.trips()[0].time);
  EXPECT_EQ(frozen->sensors[6].value(), 47_degC);
  std::set<Millis> lead_up;
  for (const Snapshot& each : late.repeated) {
    if (each.time >= frozen->time - 10_s && each.origin == Origin::lead_up)
      lead_up.insert(each.time);
  }
  EXPECT_GE(lead_up.size(), 99);
}

}  // namespace
}  // namespace packwatch::test
