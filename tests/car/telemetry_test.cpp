#include <gtest/gtest.h>
#include <rapidcheck.h>

#include "car/sim/scenario.h"
#include "ground/link/decoder.h"
#include "tests/support/test_car.h"

namespace packwatch::test {
namespace {

struct Traffic {
  double bytes_per_snapshot = 0;
  std::size_t busiest_second = 0;
};

Traffic traffic_of(const std::string& scenario_name) {
  const Profile profile = load_profile("solar");
  sim::Scenario scenario{profile, sim::find_plot(profile, scenario_name), true, 1};
  std::map<std::int64_t, std::size_t> by_second;
  std::size_t snapshot_bytes = 0;
  FrameReader frames;
  ground::Decoder decoder;
  Heard heard;
  sim::Simulation simulation{profile, scenario, 0xFEDCBA98, [&](Bytes frame) {
                               by_second[simulation.now().count / 1000] += frame.size();
                               heard.receive(frame);
                               for (const std::uint8_t byte : frame) {
                                 const std::optional<Bytes> body = frames.push(byte);
                                 if (!body) continue;
                                 const ground::Packet packet = decoder.decode(*body).value();
                                 const auto* const part =
                                     std::get_if<ground::SnapshotPart>(&packet.body);
                                 if (part && part->snapshot.origin == Origin::live)
                                   snapshot_bytes += frame.size();
                               }
                             }};
  simulation.run();
  Traffic traffic{static_cast<double>(snapshot_bytes) / static_cast<double>(heard.live.size())};
  for (const auto& each : by_second) {
    traffic.busiest_second = std::max(traffic.busiest_second, each.second);
  }
  return traffic;
}

TEST(Telemetry, SolarFitsItsRadioWhileDrivingAndAfterATrip) {
  for (const char* const scenario : {"drive", "demo"}) {
    const Traffic traffic = traffic_of(scenario);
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
      probe = {value.si(), *rc::gen::resize(100, rc::gen::inRange(0, 20)) == 0};
      cells.push_back(probe.open ? Reading<Millivolts>{Validity::open} : value);
    }
    car.world.sensors.back().value = -12.3;
    car.run_for(3_s);
    RC_ASSERT(car.heard.live.back().cells == cells);
    RC_ASSERT(car.heard.live.back().sensors.back().value().count == -123);
  }));
}

TEST(Telemetry, TheLargestPackTripsOnItsLastCellAndSaysSo) {
  TestCar car{profile_with(192, 128)};
  car.world.cells.back().value = 4.19;
  EXPECT_TRUE(car.time_to_open(500_ms));
  car.run_for(200_ms);
  EXPECT_EQ(car.trips().at(0).finding.channel, 192);
}

TEST(Telemetry, AStationThatJoinsLateLearnsTheLimitsTheTripAndItsLeadUp) {
  TestCar car;
  car.run_for(20_s);
  car.world.sensors[6].value = 47;
  car.run_for(60_s);
  Heard late;
  car.also_to = [&](Bytes frame) { late.receive(frame); };
  car.run_for(20_s);

  ASSERT_TRUE(late.description && late.trip);
  EXPECT_EQ(late.description->digest, digest(car.profile.config));
  EXPECT_EQ(late.description->limits.size(), car.profile.config.limits.size());
  EXPECT_EQ(late.trip->finding, car.trips().at(0).finding);
  EXPECT_EQ(late.events.size(), car.heard.events.size());

  const auto frozen = std::ranges::find(late.repeated, Origin::at_trip, &ground::Snapshot::origin);
  ASSERT_NE(frozen, late.repeated.end());
  EXPECT_EQ(frozen->time, car.trips()[0].time);
  EXPECT_EQ(frozen->sensors[6].value(), 47_degC);
  std::set<Millis> lead_up;
  for (const ground::Snapshot& each : late.repeated) {
    if (each.time >= frozen->time - 10_s && each.origin == Origin::lead_up)
      lead_up.insert(each.time);
  }
  EXPECT_GE(lead_up.size(), 99);
}

}  // namespace
}  // namespace packwatch::test
