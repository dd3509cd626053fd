// Safety rule 5, and what happens when the processor itself goes wrong.
#include <gtest/gtest.h>

#include "tests/support/test_car.h"

namespace packwatch::test {
namespace {

using sim::World;

TEST(Board, AJammedRadioAndADeadCanBusChangeNoTripTime) {
  const auto trip_time = [](void (*prepare)(World&)) {
    TestCar car{load_profile("solar"), prepare};
    car.run_for(10_s);
    car.world.cells[9].value = 4.2;
    return car.time_to_open(500_ms).value();
  };
  const Millis healthy = trip_time([](World&) {});
  EXPECT_EQ(trip_time([](World& world) { world.radio_jammed = true; }), healthy);
  EXPECT_EQ(trip_time([](World& world) { world.can_dead = true; }), healthy);
}

TEST(Board, ATripDuringAJamIsReportedAfterIt) {
  TestCar car;
  car.world.radio_jammed = true;
  car.world.cells[9].value = 4.2;
  car.run_for(5_s);
  car.world.radio_jammed = false;
  car.run_for(1200_ms);
  EXPECT_EQ(car.trips().at(0).finding.channel, 10);
}

TEST(Board, TheClocksWrapThreeSecondsAfterStartChangesNothing) {
  const auto trip_time = [](Millis start) {
    TestCar car;
    car.run_for(start - car.now());
    car.world.demand.value = -130;
    const Millis taken = car.time_to_open(500_ms).value();
    car.run_for(200_ms);
    return std::pair{taken, car.trips().at(0).time - start};
  };
  EXPECT_EQ(trip_time(2800_ms), trip_time(4800_ms));
}

TEST(Board, TheWatchdogOpensAHungCarAndItStaysLatched) {
  TestCar car;
  car.world.hung = true;
  EXPECT_TRUE(car.time_to_open(60_ms));
  car.run_for(3_s);
  EXPECT_EQ(car.heard.of_kind(EventKind::boot).at(1).finding.reason, Reason::watchdog);
  EXPECT_EQ(car.status().latched, FaultSet{Fault::processor_reset});
  EXPECT_FALSE(car.seen().connected);
}

TEST(Board, AHardFaultOpensAtOnceAndIsReported) {
  TestCar car;
  car.world.hard_fault = true;
  EXPECT_EQ(car.time_to_open(60_ms), cycle_period);
  car.run_for(3_s);
  EXPECT_EQ(car.heard.of_kind(EventKind::boot).at(1).finding.reason, Reason::hard_fault);
  EXPECT_EQ(car.status().latched, FaultSet{Fault::processor_reset});
}

TEST(Board, ADeadCrystalIsAReportedFault) {
  const TestCar car{load_profile("eco"), [](World& world) { world.crystal_dead = true; }};
  EXPECT_EQ(car.trips().at(0).finding, (Finding{Fault::board_failure, Place::board, 1}));
}

TEST(Board, FlashThatCannotKeepAFaultIsItselfAFault) {
  TestCar car;
  car.world.flash_worn = car.world.cutoff = true;
  car.run_for(1_s);
  EXPECT_EQ(car.status().latched, (FaultSet{Fault::external_cutoff, Fault::board_failure}));
}

TEST(Board, FlashThatIsWornAtBootKeepsEveryCarOpen) {
  for (const char* const name : {"solar", "eco", "formula", "nimh"}) {
    const TestCar car{load_profile(name), [](World& world) { world.flash_worn = true; }};
    EXPECT_EQ(car.trips().at(0).finding, (Finding{Fault::board_failure, Place::board, 3})) << name;
    for (const auto& snapshot : car.heard.live)
      EXPECT_FALSE(snapshot.status.any_contactor_closed());
  }
}

TEST(Board, FlashThatWorksAgainIsGivenTheFaultThatItRefused) {
  TestCar car;
  car.world.flash_worn = car.world.cutoff = true;
  car.run_for(1_s);
  car.world.flash_worn = car.world.cutoff = false;
  car.run_for(1100_ms);
  car.cut_power();
  EXPECT_EQ(car.status().latched, (FaultSet{Fault::external_cutoff, Fault::board_failure}));
}

TEST(Board, APowerCutInAnyWordOfATripsRecordLeavesALatchAndInAnyOtherRecordNone) {
  for (int word = 1; word <= 12; ++word) {
    TestCar car{"eco"};
    car.world.cut_in_write.value = word;
    car.cut_power();
    car.world.cut_in_write.value = 0;
    car.run_for(1500_ms);
    ASSERT_EQ(car.status().state, State::closed) << word;

    car.world.cut_in_write.value = word;
    car.world.cutoff = true;
    car.run_for(100_ms);
    car.world = World{car.profile};
    car.run_for(1_s);
    EXPECT_EQ(car.status().state, State::fault) << word;
  }
}

TEST(Board, ADecayedRecordIsAFault) {
  TestCar car;
  car.world.store_damaged = true;
  car.cut_power();
  EXPECT_EQ(car.status().latched, FaultSet{Fault::latch_corrupt});
}

TEST(Board, TheChargeOutlastsAPowerCutUnlessThePackWasChanged) {
  for (const char* const name : {"eco", "bench"}) {
    TestCar car{name};
    car.set_cells(3.85);
    car.cut_power();
    const Centipercent before = car.status().charge.value();
    car.set_cells(3.87);
    car.cut_power();
    EXPECT_NEAR(car.status().charge.value().si(), before.si(), 1.5) << name;
    car.set_cells(4.15);
    car.cut_power();
    EXPECT_GT(car.status().charge.value().si(), 90) << name;
  }
}

TEST(Board, AnEraseWaitsForOpenContactorsAndCausesNoFault) {
  TestCar car{"eco"};
  car.world.cutoff = true;
  car.run_for(100_ms);
  car.world.cutoff = false;
  car.press_button();
  car.world.power = false;
  car.run_for(100_ms);
  sim::FlashModel& flash = car.simulation().flash();
  flash.write(1, 500, 0);  // What a power cut leaves of an old sector.

  car.world.power = true;
  car.run_for(3_s);
  EXPECT_EQ(flash.erases[1], 1);
  car.switch_off_and_on();
  EXPECT_EQ(car.status().state, State::closed);
  EXPECT_EQ(car.heard.of_kind(EventKind::boot).size(), 2);
}

}  // namespace
}  // namespace packwatch::test
