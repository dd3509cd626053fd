#include <gtest/gtest.h>

#include "tests/support/test_car.h"

namespace packwatch::test {
namespace {

using car::Contactor;
using sim::World;

TEST(Switching, PositiveClosesOnlyOnceTheBusIsPrecharged) {
  TestCar car{load_profile("solar"), [](World& world) { world.main_switch = false; }};
  car.world.main_switch = true;
  double bus_before = 0;
  for (int cycles = 0; !car.seen().closed.has(Contactor::positive); ++cycles) {
    ASSERT_LT(cycles, 1000);
    bus_before = car.seen().bus_voltage;
    car.run_for(cycle_period);
  }
  EXPECT_GE(bus_before, 0.95 * car.world.pack_voltage());
  car.run_for(500_ms);
  EXPECT_EQ(car.seen().closed, (car::Contactors{Contactor::negative, Contactor::positive}));
}

TEST(Switching, AShortedBusTimesPrechargeOut) {
  TestCar car{load_profile("solar"), [](World& world) { world.bus_shorted = true; }};
  car.run_for(2_s);
  EXPECT_EQ(car.status().latched, FaultSet{Fault::precharge_timeout});
  EXPECT_NEAR(car.trips().at(0).time.si(), 3.3, 0.1);
  EXPECT_TRUE(car.heard.of_kind(EventKind::closed).empty());
}

TEST(Switching, ABusSensorThatReadsHighDoesNotSkipPrecharge) {
  for (const auto& [name, fault] :
       {std::pair{"solar", Fault::precharge_timeout}, {"formula", Fault::safety_hardware}}) {
    TestCar car{load_profile(name), [](sim::World& world) { world.bus_offset.value = 100; }};
    car.run_for(3_s);
    EXPECT_TRUE(car.heard.of_kind(EventKind::closed).empty()) << name;
    EXPECT_EQ(car.trips().at(0).finding.fault, fault) << name;
  }
}

TEST(Switching, ABusThatIsStillChargedIsHeldInPrechargeAndCostsNoFailedTime) {
  TestCar car;
  car.script = [](Millis, const sim::Observed& seen, sim::World& world) {
    world.bus_offset.value = world.pack_voltage() - seen.bus_voltage;
  };
  for (int flick = 0; flick < 8; ++flick) {
    car.world.main_switch = false;
    car.run_for(100_ms);
    car.world.main_switch = true;
    car.run_for(600_ms);
    ASSERT_FALSE(car.seen().closed.has(car::Contactor::positive));
  }
  car.run_for(400_ms);
  EXPECT_EQ(car.status().state, State::closed);
}

TEST(Switching, AWeldedContactorLatchesAndRefusesTheClear) {
  TestCar car;
  car.world.welded = true;
  car.switch_off_and_on();
  EXPECT_EQ(car.trips().at(0).finding, (Finding{Fault::contactor_welded, Place::contactor, 3}));
  car.press_button();
  EXPECT_EQ(car.last_refusal(), Reason::fault_present);
}

TEST(Switching, AContactorThatDoesNotCloseLatches) {
  const TestCar car{load_profile("eco"), [](World& world) { world.stuck_open = true; }};
  EXPECT_EQ(car.status().latched, FaultSet{Fault::contactor_failed});
}

TEST(Switching, TheCutOffLightsTheLampAndIsNotBlamedOnTheContactors) {
  TestCar car;
  car.world.cutoff = true;
  car.run_for(1_s);
  car.world.cutoff = false;
  car.run_for(1_s);
  EXPECT_EQ(car.status().latched, FaultSet{Fault::external_cutoff});
  EXPECT_TRUE(car.seen().lamp);
  EXPECT_FALSE(car.seen().connected);
}

TEST(Switching, TheMainSwitchOpensWithoutAFault) {
  TestCar car;
  car.switch_off_and_on();
  EXPECT_EQ(car.heard.of_kind(EventKind::opened).at(0).finding.reason, Reason::main_switch);
  EXPECT_EQ(car.status().state, State::closed);
}

TEST(Switching, APackOverItsLimitNeverCloses) {
  const TestCar car{load_profile("solar"), [](World& world) { world.cells[0].value = 4.19; }};
  EXPECT_EQ(car.status().latched, FaultSet{Fault::over_voltage});
  for (const auto& snapshot : car.heard.live) EXPECT_FALSE(snapshot.status.any_contactor_closed());
}

TEST(Switching, FailedPrechargeAddsUpThroughPowerCuts) {
  for (const Millis powered : {500_ms, 2500_ms}) {
    TestCar car{load_profile("solar"), [](World& world) { world.main_switch = false; }};
    car.run_for(3_s);
    car.world.bus_shorted = car.world.main_switch = true;
    Millis fed;
    car.script = [&](Millis now, const sim::Observed& seen, World& world) {
      world.power = now.count % (powered + 100_ms).count < powered.count;
      if (seen.closed.has(Contactor::precharge)) fed += cycle_period;
    };
    car.run_for(15_s);
    EXPECT_EQ(car.trips().at(0).finding.fault, Fault::precharge_timeout);
    EXPECT_LE(fed, 3200_ms);
  }
}

TEST(Switching, ASumOfCellsWithAHoleInItIsNoTargetForPrecharge) {
  TestCar car{load_profile("formula"), [](World& world) { world.bus_shorted = true; }};
  for (std::size_t cell = 1; cell < 28; ++cell) car.world.cells[cell].value = 0.1;
  car.run_for(100_ms);
  car.set_cells(3.7);
  EXPECT_TRUE(car.time_to_open(1200_ms));
}

TEST(Switching, AnyNumberOfStartsThatSucceedIsNoFault) {
  TestCar car;
  for (int start = 0; start < 20; ++start) {
    car.world.main_switch = start % 2 == 1;
    car.run_for(900_ms);
  }
  EXPECT_EQ(car.heard.of_kind(EventKind::closed).size(), 11);
  EXPECT_TRUE(car.trips().empty());
}

TEST(Switching, AContactorThatDropsForAMomentIsLetGoAndLatches) {
  for (const char* const name : {"solar", "eco"}) {
    TestCar car{name};
    car.world.stuck_open = true;
    EXPECT_TRUE(car.time_to_open(10_ms));
    car.world.stuck_open = false;
    car.run_for(1_s);
    EXPECT_EQ(car.trips().at(0).finding, (Finding{.fault = Fault::contactor_failed,
                                                  .place = Place::contactor,
                                                  .channel = 3,
                                                  .reason = Reason::dropped}));
    EXPECT_EQ(car.heard.of_kind(EventKind::closed).size(), 1);
  }
}

TEST(Switching, ACutOffThatIsJustLongEnoughToDropTheRelaysIsNamed) {
  TestCar car;
  car.world.cutoff = true;
  car.run_for(10_ms);
  car.world.cutoff = false;
  car.run_for(1_s);
  EXPECT_EQ(car.status().latched, FaultSet{Fault::external_cutoff});
}

}  // namespace
}  // namespace packwatch::test
