// Pulses add up, gaps in the readings count, and noise passes.
#include <gtest/gtest.h>

#include "tests/support/test_car.h"

namespace packwatch::test {
namespace {

using sim::World;

/// `change` acts for the first `length` of every `period`.
void pulse(TestCar& car, Millis length, Millis period, void (*change)(World&)) {
  car.script = [=, start = car.now()](Millis now, const sim::Observed&, World& world) {
    if ((now - start).count % period.count < length.count) change(world);
  };
}

TEST(Timers, PulsesTripInTheEndUnlessTheyTakeUnderATwentiethOfTheTime) {
  for (const auto& [period, trips] : {std::pair{2_s, true}, {4_s, true}, {6500_ms, false}}) {
    TestCar car;
    pulse(car, 300_ms, period, [](World& world) { world.demand.value = -150; });
    EXPECT_EQ(car.time_to_open(20_s).has_value(), trips) << period.count;
  }
}

TEST(Timers, NoiseAtAnyMomentMakesNoTripLate) {
  for (const auto& [name, deadline] :
       {std::pair{"solar", 500_ms}, {"eco", 201_ms}, {"formula", 500_ms}}) {
    for (Millis start = -deadline / 5; start < deadline; start += deadline / 5) {
      TestCar car{name};
      const Millis reached = car.now() + 105_ms;
      const Range<Millis> noise{reached + start, reached + start + deadline / 4};
      car.script = [=](Millis now, const sim::Observed&, World& world) {
        if (now >= reached) world.cells[1].value = 4.195;
        world.monitors_corrupt = noise.contains(now);
      };
      EXPECT_TRUE(car.time_to_open(105_ms + deadline)) << name << " from " << start.count;
    }
  }
}

TEST(Timers, ACurrentSensorThatFlickersMakesNoTripLate) {
  TestCar car;
  car.world.demand.value = -130;
  pulse(car, 5_ms, 50_ms, [](World& world) { world.demand.open = true; });
  EXPECT_TRUE(car.time_to_open(490_ms));

  TestCar cold;
  cold.set_sensors(-5);
  cold.world.demand.value = 10;
  pulse(cold, 20_ms, 110_ms, [](World& world) { world.demand.open = true; });
  EXPECT_TRUE(cold.time_to_open(1_s));
}

TEST(Timers, AGlitchIsNotBlamedForTheLossOfAnotherChannel) {
  TestCar car{"formula"};
  car.world.cells[0].value = 4.3;
  car.world.sensors[0].value = 70;
  car.run_for(100_ms);
  car.world.cells[5].value = 0.1;
  car.world.sensors[5].open = true;
  car.run_for(100_ms);
  car.world.cells[0].value = 3.7;
  car.world.sensors[0].value = 25;
  car.run_for(2_s);
  EXPECT_EQ(car.status().latched, FaultSet{Fault::sensor_lost});
}

TEST(Timers, ACellThatRunsOffTheScaleTripsOnItsLimitInTime) {
  TestCar car{"formula"};
  car.world.cells[3].value = 4.4;
  car.run_for(200_ms);
  car.world.cells[3].value = 6;
  EXPECT_TRUE(car.time_to_open(300_ms));
  car.run_for(300_ms);
  EXPECT_EQ(car.trips().at(0).finding, (Finding{Fault::over_voltage, Place::cell, 4, 4400, 4190}));
}

TEST(Timers, BurstsOfNoisePassButAChainThatIsMostlyNoiseTrips) {
  const auto noise = [](World& world) { world.monitors_corrupt = true; };
  for (const char* const name : {"solar", "eco", "formula"}) {
    TestCar car{name};
    pulse(car, 10_ms, 1005_ms, noise);
    EXPECT_FALSE(car.time_to_open(21_s)) << name;
    pulse(car, 100_ms, 200_ms, noise);
    EXPECT_TRUE(car.time_to_open(2_s)) << name;
  }
}

TEST(Timers, ASupplyThatDipsUnderAnOverloadDoesNotCloseTheCarOntoItAgain) {
  for (const auto& [rest, closes] : {std::pair{0_s, false}, {61_s, true}}) {
    TestCar car;
    car.world.demand.value = -235;
    car.run_for(100_ms);
    car.world.demand.value = 0;
    car.run_for(rest);
    car.cut_power();
    EXPECT_EQ(car.seen().connected, closes);
    EXPECT_EQ(car.heard.of_kind(EventKind::start_refused).empty(), closes);
    car.switch_off_and_on();
    EXPECT_TRUE(car.seen().connected);
  }
}

TEST(Timers, AStallBeforeAnOverloadCountsOnce) {
  TestCar car{"eco"};
  car.world.hung = true;
  car.run_for(30_ms);
  car.world.hung = false;
  car.world.demand.value = -61;
  const Millis taken = car.time_to_open(201_ms - 30_ms).value();
  EXPECT_GT(taken, 145_ms);
}

TEST(Timers, AChannelThatWasOverItsLimitCountsThroughItsLossThoughAnotherWasWorse) {
  TestCar car{"formula"};
  car.world.sensors[13].value = 59;
  car.world.sensors[23].value = 70;
  car.run_for(200_ms);
  car.world.sensors[13].open = true;
  car.world.sensors[23].value = 25;
  car.run_for(1_s);
  EXPECT_TRUE(car.status().latched.has(Fault::over_temperature_discharge));
}

TEST(Timers, AClearGivesALimitItsWholeTimeAgain) {
  TestCar car;
  car.world.demand.value = -130;
  const std::optional<Millis> first = car.time_to_open(500_ms);
  car.world.demand.value = 0;
  car.run_for(100_ms);
  car.press_button();
  car.switch_off_and_on();
  car.world.demand.value = -130;
  EXPECT_EQ(car.time_to_open(500_ms), first.value());
}

}  // namespace
}  // namespace packwatch::test
