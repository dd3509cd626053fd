// Safety rule 3: missing is never safe.
#include <gtest/gtest.h>

#include "tests/car/phases.h"

namespace packwatch::test {
namespace {

using sim::World;

struct Loss {
  const char* name;
  void (*cause)(World&);
  Place place;
  int channel;  ///< This and the place are 0 where they depend on the chain.
};

const std::array losses{
    Loss{"OpenCellLead", [](World& w) { w.cells[2].open = true; }, Place::cell, 3},
    Loss{"OpenThermistor", [](World& w) { w.sensors[1].open = true; }, Place::sensor, 2},
    Loss{"OpenCurrentSensor", [](World& w) { w.demand.open = true; }, Place::current_sensor, 0},
    Loss{"SilentMonitors", [](World& w) { w.monitors_silent = true; }, Place::cell, 1},
    Loss{"ShortedThermistor", [](World& w) { w.sensors[1].shorted = true; }, Place::sensor, 2},
    Loss{"ShortedCurrentSensor", [](World& w) { w.demand.shorted = true; }, Place::current_sensor,
         0},
    Loss{"OpenTopLead", [](World& w) { w.cells.back().open = true; }, Place::cell, 0},
    Loss{"StuckBus", [](World& w) { w.monitors_stuck = true; }, Place::cell, 1},
    Loss{"BadChecksums", [](World& w) { w.monitors_corrupt = true; }, Place::cell, 0},
    Loss{"MissingDevice", [](World& w) { w.monitor_missing = true; }, Place::cell, 0},
    Loss{"FrozenDevice", [](World& w) { w.monitor_frozen = true; }, Place::none, 0},
    Loss{"ImplausibleCell", [](World& w) { w.cells[3].value = 0.1; }, Place::cell, 4},
    Loss{"ImplausibleSensor", [](World& w) { w.sensors[0].value = 200; }, Place::sensor, 1},
};

class EveryLoss : public testing::TestWithParam<Loss> {};

void expect_trips_in_time(const Loss& loss) {
  for (const auto& [name, deadline] :
       {std::pair{"solar", 500_ms}, {"eco", 201_ms}, {"formula", 500_ms}}) {
    const Profile profile = load_profile(name);
    // Two scans, since the tests of the leads alternate.
    const Millis scans = profile.config.sensing.scan_period * 2;
    for_each_phase(profile, scans, [&, within = deadline](TestCar& car, Millis phase) {
      car.run_for(phase);
      loss.cause(car.world);
      EXPECT_TRUE(car.time_to_open(within));
      car.run_for(200_ms);
      const Finding finding = car.trips().at(0).finding;
      EXPECT_EQ(finding.fault, Fault::sensor_lost);
      EXPECT_TRUE(loss.place == Place::none || finding.place == loss.place);
      EXPECT_TRUE(loss.channel <= 1 || finding.channel == loss.channel) << finding.channel;
    });
  }
}

TEST_P(EveryLoss, TripsWithinTheDeadlineAtAnyPhase) { expect_trips_in_time(GetParam()); }

TEST_P(EveryLoss, BlocksClosingAtStartUpAndClearsOnceRepaired) {
  for (const char* const name : {"solar", "eco", "formula"}) {
    SCOPED_TRACE(name);
    TestCar car{load_profile(name), GetParam().cause};
    EXPECT_EQ(car.status().latched, FaultSet{Fault::sensor_lost});
    for (const auto& snapshot : car.heard.live)
      EXPECT_FALSE(snapshot.status.any_contactor_closed());
    car.world = World{car.profile};
    car.run_for(4_s);
    car.press_button();
    EXPECT_EQ(car.status().state, State::open);
  }
}

TEST(Sensing, AChipThatResetsTripsAndIsThenSetUpAgain) {
  const Loss reset{"", [](World& w) { w.monitor_reset = true; }, Place::cell, 0};
  expect_trips_in_time(reset);
  for (const char* const name : {"solar", "formula"}) {
    TestCar car{name};
    reset.cause(car.world);
    car.run_for(4_s);
    EXPECT_TRUE(car.status().present.empty()) << name;
  }
}

TEST(Sensing, ASingleCorruptReplyIsRetriedAndNothingIsLost) {
  for (const char* const name : {"solar", "eco", "formula"}) {
    TestCar car{name};
    for (int i = 0; i < 200; ++i) {
      car.world.monitor_glitch = i % 2 == 0;
      car.run_for(115_ms);
    }
    EXPECT_TRUE(car.trips().empty()) << name;
    for (const auto& snapshot : car.heard.live)
      ASSERT_TRUE(snapshot.pack_voltage().valid()) << name;
  }
}

TEST(Sensing, AnyOpenLeadIsFoundOnAnyChipAndNamed) {
  for (const char* const monitor : {"ltc6811", "ltc6813", "bq76pl536a"}) {
    for (std::size_t lead = 0; lead < 17; ++lead) {
      TestCar car{profile_with(17, 3, monitor)};
      car.world.cells[lead].open = true;
      car.run_for(700_ms);
      EXPECT_EQ(car.trips().at(0).finding.channel, lead + 1) << monitor;
      EXPECT_EQ(car.trips().at(0).finding.reason, Reason::open) << monitor;
    }
  }
}

TEST(Sensing, TheLongestChainOfEachChipReadsEveryChannel) {
  for (const auto& [monitor, sensors] :
       {std::pair{"ltc6811", 128}, {"ltc6813", 128}, {"bq76pl536a", 64}}) {
    TestCar car{profile_with(192, sensors, monitor)};
    for (std::size_t i = 0; i < 192; ++i)
      car.world.cells[i].value = 3.5 + static_cast<double>(i) / 1000;
    for (std::size_t i = 0; i < car.world.sensors.size(); ++i)
      car.world.sensors[i].value = static_cast<double>(i) / 2 - 20;
    car.run_for(2_s);
    const Snapshot& last = car.heard.live.back();
    EXPECT_EQ(last.status.state, State::closed) << monitor;
    for (int i = 0; i < 192; ++i)
      EXPECT_EQ(last.cells[static_cast<std::size_t>(i)].value().count, 3500 + i);
    for (int i = 0; i < sensors; ++i)
      EXPECT_EQ(last.sensors[static_cast<std::size_t>(i)].value().count, 5 * i - 200);
  }
}

INSTANTIATE_TEST_SUITE_P(Sensing, EveryLoss, testing::ValuesIn(losses),
                         [](const auto& each) { return each.param.name; });

TEST(Sensing, ALostSensorCannotShowThatAnotherFaultHasGone) {
  TestCar car;
  car.world.sensors[0].value = 50;
  car.run_for(2_s);
  car.world.sensors[0] = {25, true};
  car.run_for(1_s);
  EXPECT_EQ(car.status().present,
            (FaultSet{Fault::over_temperature_discharge, Fault::sensor_lost}));
}

TEST(Sensing, ADividerAtFullScaleIsNoMeasurement) {
  TestCar tap{"nimh"};
  tap.world.cells[0].value = 20;
  EXPECT_TRUE(tap.time_to_open(tap.profile.config.sensing.lost_deadline));
  tap.run_for(300_ms);
  EXPECT_EQ(tap.trips().at(0).finding.reason, Reason::implausible);

  TestCar bus{load_profile("solar"), [](World& world) { world.bus_offset.value = 1000; }};
  bus.run_for(3_s);
  EXPECT_TRUE(bus.heard.of_kind(EventKind::closed).empty());
  EXPECT_EQ(bus.trips().at(0).finding.fault, Fault::precharge_timeout);
}

TEST(Sensing, LimitsAreCheckedWhileTheCarIsSwitchedOff) {
  TestCar car{load_profile("solar"), [](World& world) { world.main_switch = false; }};
  car.world.cells[0].value = 4.3;
  car.run_for(1_s);
  EXPECT_EQ(car.status().latched, FaultSet{Fault::over_voltage});
}

}  // namespace
}  // namespace packwatch::test
