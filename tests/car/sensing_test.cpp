// Safety rule 3: missing is never safe.
#include <gtest/gtest.h>

#include "tests/support/test_car.h"

namespace packwatch::test {
namespace {

using sim::World;

struct Loss {
  const char* name;
  void (*cause)(World&);
  Place place;
  int channel;
};

const std::array losses{
    Loss{"OpenCellLead", [](World& w) { w.cells[2].open = true; }, Place::cell, 3},
    Loss{"OpenThermistor", [](World& w) { w.sensors[1].open = true; }, Place::sensor, 2},
    Loss{"OpenCurrentSensor", [](World& w) { w.demand.open = true; }, Place::current_sensor, 0},
    Loss{"SilentMonitors", [](World& w) { w.monitors_silent = true; }, Place::cell, 1},
    Loss{"ImplausibleCell", [](World& w) { w.cells[3].value = 0.1; }, Place::cell, 4},
    Loss{"ImplausibleSensor", [](World& w) { w.sensors[0].value = 200; }, Place::sensor, 1},
};

class EveryLoss : public testing::TestWithParam<Loss> {};

TEST_P(EveryLoss, TripsWithinTheDeadlineAtAnyPhase) {
  for (const auto& [name, deadline] : {std::pair{"solar", 500_ms}, {"eco", 201_ms}}) {
    for (Millis phase; phase < snapshot_period; phase += cycle_period) {
      TestCar car{name};
      car.run_for(phase);
      GetParam().cause(car.world);
      EXPECT_TRUE(car.time_to_open(deadline)) << name << " at phase " << phase.count;
      car.run_for(300_ms);
      const Finding finding = car.trips().at(0).finding;
      EXPECT_EQ(finding.fault, Fault::sensor_lost);
      EXPECT_EQ(finding.place, GetParam().place);
      EXPECT_EQ(finding.channel, GetParam().channel);
    }
  }
}

TEST_P(EveryLoss, BlocksClosingAtStartUp) {
  const TestCar car{load_profile("solar"), GetParam().cause};
  EXPECT_EQ(car.status().latched, FaultSet{Fault::sensor_lost});
  for (const auto& snapshot : car.heard.live) EXPECT_FALSE(snapshot.status.any_contactor_closed());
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

TEST(Sensing, LimitsAreCheckedWhileTheCarIsSwitchedOff) {
  TestCar car{load_profile("solar"), [](World& world) { world.main_switch = false; }};
  car.world.cells[0].value = 4.3;
  car.run_for(1_s);
  EXPECT_EQ(car.status().latched, FaultSet{Fault::over_voltage});
}

}  // namespace
}  // namespace packwatch::test
