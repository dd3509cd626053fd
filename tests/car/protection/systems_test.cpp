// The supplemental battery, the driver's display, backup protection and passive monitoring.
#include <gmock/gmock.h>

#include "tests/support/test_car.h"

namespace packwatch::test {
namespace {

using sim::Probe;
using sim::World;
using testing::HasSubstr;

TEST(Supplemental, EachLimitTripsWithinTwoSecondsAndOneStepInsideDoesNot) {
  struct Case {
    Fault fault;
    Probe World::*probe;
    double limit;
    double inside;
    double amperes;
  };
  for (const Case& each :
       {Case{Fault::over_voltage, &World::supplemental_voltage, 13.8, 13.79, 0},
        Case{Fault::under_voltage, &World::supplemental_voltage, 10.5, 10.51, 0},
        Case{Fault::over_current_charge, &World::supplemental_demand, 8, 7.9, 0},
        Case{Fault::over_current_discharge, &World::supplemental_demand, -45, -44.9, 0},
        Case{Fault::over_temperature_charge, &World::supplemental_temperature, 35, 34, 2},
        Case{Fault::over_temperature_discharge, &World::supplemental_temperature, 40, 39, -2}}) {
    SCOPED_TRACE(name_of(each.fault));
    TestCar car;
    car.world.supplemental_demand.value = each.amperes;
    (car.world.*each.probe).value = each.inside;
    EXPECT_FALSE(car.time_to_open(5005_ms));
    (car.world.*each.probe).value = each.limit;
    EXPECT_TRUE(car.time_to_open(2_s));
    car.run_for(300_ms);
    EXPECT_EQ(car.status().latched, FaultSet{on_supplemental(each.fault)});
    EXPECT_EQ(car.seen().supplemental_current, 0);
  }
}

TEST(Supplemental, EachLostSensorTrips) {
  for (const auto probe : {&World::supplemental_voltage, &World::supplemental_demand,
                           &World::supplemental_temperature}) {
    TestCar car;
    (car.world.*probe).open = true;
    EXPECT_TRUE(car.time_to_open(500_ms));
    car.run_for(300_ms);
    EXPECT_EQ(car.trips().at(0).finding.place, Place::supplemental);
  }
}

TEST(Display, GetsEveryBatteryValueAndKnowsWhatIsUnknown) {
  TestCar car;
  car.world.cells[27].value = 3.712;
  car.world.sensors[11].value = -5.5;
  car.world.demand.value = -42.3;
  car.world.supplemental_voltage.value = 12.64;
  car.run_for(1_s);
  EXPECT_NEAR(car.display.value("Cell28").value(), 3.712, 1e-9);
  EXPECT_NEAR(car.display.value("Coldest").value(), -5.5, 1e-9);
  EXPECT_THAT(car.display.text(), HasSubstr("100.9 V  -42.3 A"));
  EXPECT_THAT(car.display.text(), HasSubstr("Supp. 12.640 V"));
  car.world.cells[4].open = true;
  car.run_for(1_s);
  EXPECT_FALSE(car.display.value("PackVoltage"));
  EXPECT_EQ(car.display.value("FirstFaultChannel"), 5);
}

TEST(Backup, IsolatesEcoWithTheFirmwareHungAndNoWatchdog) {
  const std::array<std::pair<void (*)(World&), Millis>, 4> causes{
      {{[](World& w) { w.cells[0].value = 4.2; }, 500_ms},
       {[](World& w) { w.cells[0].value = 2.9; }, 100_ms},
       {[](World& w) { w.sensors[0].value = 60; }, 20_ms},
       {[](World& w) { w.demand.value = 19; }, 20_ms}}};
  for (const auto& [cause, delay] : causes) {
    TestCar car{"eco"};
    car.world.hung = car.world.watchdog_dead = true;
    car.run_for(3_s);
    cause(car.world);
    car.run_for(delay - cycle_period);
    EXPECT_TRUE(car.seen().connected);
    car.run_for(20_ms);
    EXPECT_FALSE(car.seen().connected);
    EXPECT_TRUE(car.simulation().commanded_closed());
  }
}

TEST(Backup, TheMonitorChipsOwnThresholdsIsolateSolar) {
  for (const double volts : {4.21, 2.89}) {
    TestCar car;
    car.world.hung = car.world.watchdog_dead = true;
    car.world.cells[27].value = volts;
    car.run_for(750_ms);
    EXPECT_FALSE(car.seen().connected) << volts;
  }
}

TEST(Backup, TheChipsLatchHoldsThroughARefusedPressAndLetsGoAtTheClear) {
  TestCar car;
  car.world.cells[0].value = 4.21;
  car.world.speed.value = 20;
  car.run_for(1_s);
  car.world.cells[0].value = 3.6;
  car.press_button();
  EXPECT_TRUE(car.seen().backup_tripped);
  car.world.speed.value = 0;
  car.press_button();
  car.switch_off_and_on();
  EXPECT_EQ(car.status().state, State::closed);
}

TEST(Backup, WhenItActsFirstTheTripStillNamesTheCause) {
  TestCar car{"eco"};
  car.world.demand.value = 20;
  EXPECT_TRUE(car.time_to_open(30_ms));
  car.run_for(1_s);
  EXPECT_EQ(car.status().latched, FaultSet{Fault::over_current_charge});
}

TEST(Passive, ALimitLightsTheLampAndLeavesTheRestToTheDriver) {
  for (const auto& [name, volts, label] :
       {std::tuple{"nimh", 15.0, "120"}, {"lead-acid", 14.7, "117.6"}}) {
    TestCar car{name};
    car.set_cells(volts - 0.01);
    car.run_for(3_s);
    EXPECT_FALSE(car.seen().lamp);
    car.set_cells(volts);
    car.run_for(2_s);
    EXPECT_TRUE(car.seen().lamp && car.seen().connected);
    EXPECT_THAT(car.display.text(), HasSubstr(std::string{"STOP if pack ≥ "} + label));
    car.world.cells[2].open = true;
    EXPECT_TRUE(car.time_to_open(500_ms));
  }
}

TEST(Passive, ClearingAnotherFaultLeavesItsLampLit) {
  TestCar car{"lead-acid"};
  car.set_cells(10.4);
  car.world.cutoff = true;
  car.run_for(2_s);
  car.world.cutoff = false;
  car.press_button();
  EXPECT_EQ(car.status().state, State::open);
  EXPECT_TRUE(car.seen().lamp);
}

}  // namespace
}  // namespace packwatch::test
