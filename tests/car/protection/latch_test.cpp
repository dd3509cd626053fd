// Safety rule 2: only the button on the car clears a fault.
#include <gtest/gtest.h>

#include "tests/support/test_car.h"

namespace packwatch::test {
namespace {

/// A car that overheated, tripped and has cooled.
class Latched : public testing::Test {
 protected:
  Latched() {
    car.set_sensors(50);
    car.run_for(2_s);
    car.set_sensors(25);
    car.run_for(1_s);
  }
  bool latched() const { return car.status().state == State::fault && !car.seen().connected; }

  TestCar car;
};

TEST_F(Latched, StaysLatchedOnceTheCauseHasGone) {
  car.run_for(60_s);
  car.switch_off_and_on();
  EXPECT_TRUE(latched());
  EXPECT_TRUE(car.seen().lamp);
}

TEST_F(Latched, StrobeFlashes90TimesAMinute) {
  int flashes = 0;
  for (const Millis end = car.now() + 60_s; car.now() < end;) {
    const bool was_lit = car.seen().strobe;
    car.run_for(cycle_period);
    flashes += static_cast<int>(car.seen().strobe && !was_lit);
  }
  EXPECT_EQ(flashes, 90);
}

TEST_F(Latched, APressClearsButOnlyANewStartRequestCloses) {
  car.press_button();
  car.run_for(10_s);
  EXPECT_EQ(car.status().state, State::open);
  EXPECT_FALSE(car.seen().lamp);
  EXPECT_TRUE(car.seen().closed.empty());
  car.switch_off_and_on();
  EXPECT_EQ(car.status().state, State::closed);
}

TEST_F(Latched, APowerCycleAfterTheClearIsNoStartRequest) {
  car.press_button();
  car.cut_power();
  EXPECT_EQ(car.status().state, State::open);
}

TEST_F(Latched, NoClearWhileMovingInEitherDirection) {
  for (const double speed : {0.5, -0.5, 80.0}) {
    car.world.speed.value = speed;
    car.run_for(500_ms);
    car.press_button();
    EXPECT_TRUE(latched());
    EXPECT_EQ(car.last_refusal(), Reason::car_moving);
  }
  EXPECT_EQ(car.heard.of_kind(EventKind::clear_refused).size(), 3);
}

TEST_F(Latched, UnknownSpeedIsNotStopped) {
  car.world.speed.open = true;
  car.run_for(1_s);
  car.press_button();
  EXPECT_TRUE(latched());
  EXPECT_EQ(car.last_refusal(), Reason::speed_unknown);
}

TEST_F(Latched, NoClearUntilTheValueIsBackPastItsHysteresis) {
  for (const double degrees : {50.0, 44.0, 42.2}) {
    car.world.sensors[5].value = degrees;
    car.run_for(200_ms);
    car.press_button();
    EXPECT_TRUE(latched());
    EXPECT_EQ(car.last_refusal(), Reason::fault_present);
  }
  car.world.sensors[5].value = 42;
  car.run_for(200_ms);
  car.press_button();
  EXPECT_EQ(car.status().state, State::open);
}

TEST_F(Latched, HeldButtonDoesNotClearOnceTheCarStops) {
  car.world.speed.value = 30;
  car.run_for(500_ms);
  car.world.reset_button = true;
  car.run_for(1_s);
  car.world.speed.value = 0;
  car.run_for(30_s);
  car.world.reset_button = false;
  car.run_for(1_s);
  EXPECT_TRUE(latched());
}

TEST_F(Latched, ButtonHeldThroughABootDoesNotClear) {
  car.world.power = false;
  car.world.reset_button = true;
  car.cut_power();
  EXPECT_TRUE(latched());
}

TEST_F(Latched, APowerCycleKeepsTheFaultAndItsValues) {
  const Finding first = car.trips().at(0).finding;
  car.cut_power();
  EXPECT_TRUE(latched());
  EXPECT_EQ(car.heard.of_kind(EventKind::still_latched).at(0).finding, first);
  car.press_button();
  EXPECT_EQ(car.status().state, State::open);
}

TEST_F(Latched, APowerCycleKeepsEveryFault) {
  car.world.cutoff = true;
  car.run_for(100_ms);
  car.cut_power();
  const std::vector<Event> kept = car.heard.of_kind(EventKind::still_latched);
  EXPECT_TRUE(kept.at(0).first);
  EXPECT_EQ(kept.at(1).finding.fault, Fault::external_cutoff);
  EXPECT_FALSE(kept.at(1).first);
}

TEST_F(Latched, APressInTheVeryCycleOfANewFaultIsRefused) {
  car.world.reset_button = true;
  car.run_for(10_ms);
  car.world.cutoff = true;
  car.run_for(500_ms);
  EXPECT_TRUE(latched());
  EXPECT_EQ(car.heard.of_kind(EventKind::clear_refused).at(0).time, car.trips().at(1).time);
}

TEST_F(Latched, AChargerClearsNothingOnThisCar) {
  car.world.charger = true;
  car.run_for(5_s);
  EXPECT_TRUE(latched());
}

TEST_F(Latched, TheCountOfTripsAndTheLastOneOutlastClearsAndPowerCycles) {
  car.press_button();
  car.world.cutoff = true;
  car.cut_power();
  car.world.cutoff = false;
  car.press_button();
  car.cut_power();
  car.cut_power();
  EXPECT_EQ(car.heard.gauges.count(Gauge::trip_count), 2);
  EXPECT_EQ(car.heard.of_kind(EventKind::last_trip).back().finding.fault, Fault::external_cutoff);
}

TEST(Eco, OnlyAFlatPackSleeps) {
  TestCar car{"eco"};
  car.world.sensors[0].value = 80;
  car.run_for(40_s);
  EXPECT_EQ(car.status().state, State::fault);
  EXPECT_TRUE(car.heard.of_kind(EventKind::sleep).empty());
}

/// `eco`, run flat.
class FlatEco : public testing::Test {
 protected:
  FlatEco() {
    car.set_cells(2.95);
    car.run_for(1_s);
  }
  TestCar car{"eco"};
};

TEST_F(FlatEco, SleepsInSilenceAfterReportingTheFault) {
  car.run_for(35_s);
  EXPECT_EQ(car.heard.events.back().kind, EventKind::sleep);
  const std::uint64_t bytes = car.heard.receiver.counts().bytes;
  car.run_for(10_s);
  EXPECT_EQ(car.heard.receiver.counts().bytes, bytes);
  EXPECT_FALSE(car.seen().lamp);
}

TEST_F(FlatEco, TheButtonIsRefusedAwakeOrAsleep) {
  car.set_cells(3.5);
  for (const Millis wait : {1_s, 40_s}) {
    car.run_for(wait);
    car.press_button();
    EXPECT_EQ(car.status().latched, FaultSet{Fault::under_voltage});
    EXPECT_EQ(car.heard.events.back().finding.reason, Reason::charger_needed);
  }
}

TEST_F(FlatEco, TheChargerWakesItResetsItAndCharges) {
  car.run_for(40_s);
  car.world.charger = true;
  car.world.demand.value = 2;
  car.run_for(2_s);
  EXPECT_EQ(car.heard.of_kind(EventKind::cleared).at(0).finding.reason, Reason::charger);
  EXPECT_DOUBLE_EQ(car.seen().current, 2);
}

TEST_F(FlatEco, TheChargersResetIsForChargingOnly) {
  car.world.charger = true;
  car.run_for(2_s);
  ASSERT_TRUE(car.seen().connected);
  car.world.demand.value = -5;
  EXPECT_TRUE(car.time_to_open(201_ms));
}

TEST_F(FlatEco, UnpluggingOpensUntilANewStartRequest) {
  car.world.charger = true;
  car.run_for(2_s);
  car.set_cells(3.7);
  car.run_for(1_s);
  car.world.charger = false;
  car.run_for(5_s);
  EXPECT_EQ(car.status().state, State::open);
  car.switch_off_and_on();
  EXPECT_EQ(car.status().state, State::closed);
}

TEST_F(FlatEco, TheBriefestUnpluggingStartsAChargerThatHadBeenStopped) {
  car.world.charger = true;
  car.run_for(3_s);
  car.world.demand.value = -5;
  car.run_for(2_s);
  car.world.demand.value = 0;
  ASSERT_FALSE(car.seen().charger_relay);
  car.world.charger = false;
  car.run_for(40_ms);
  car.world.charger = true;
  car.run_for(3_s);
  EXPECT_TRUE(car.seen().charger_relay);
}

TEST(Eco, AChargerThatWasInBeforeThePackWentFlatClearsNothing) {
  for (const bool switched_on : {false, true}) {
    TestCar car{"eco"};
    car.world.charger = true;
    car.world.main_switch = switched_on;
    car.run_for(1_s);
    car.set_cells(2.95);
    car.run_for(2_s);
    EXPECT_EQ(car.status().latched, FaultSet{Fault::under_voltage});
  }
}

TEST(Eco, TheChargerClearsNoOtherFault) {
  TestCar car{"eco"};
  car.world.cutoff = true;
  car.run_for(200_ms);
  car.world.cutoff = false;
  car.world.charger = true;
  car.run_for(2_s);
  EXPECT_EQ(car.status().latched, FaultSet{Fault::external_cutoff});
}

TEST(Refusal, AChargerIsToldOfAWeldThatTheBoardStartedWith) {
  TestCar car{"eco"};
  car.world.welded = true;
  car.set_cells(2.95);
  car.run_for(1_s);
  car.cut_power();
  car.world.charger = true;
  car.run_for(1_s);
  EXPECT_EQ(car.last_refusal(), Reason::second_fault);
}

TEST(Refusal, AStartIsRefusedAloudEvenInTheCycleOfATrip) {
  for (Millis phase; phase < 60_ms; phase += phase_step()) {
    TestCar car{"eco"};
    car.world.cutoff = true;
    car.world.main_switch = false;
    car.run_for(500_ms);
    car.world.cells[0].value = 4.3;
    car.run_for(110_ms + phase);
    car.world.main_switch = true;
    car.run_for(500_ms);
    EXPECT_EQ(car.heard.of_kind(EventKind::start_refused).size(), 1) << phase.count;
  }
}

TEST_F(FlatEco, TheChargersStartDoesNotLetTheCarDriveOff) {
  car.world.charger = true;
  car.run_for(2_s);
  car.set_cells(3.7);
  car.run_for(1_s);
  car.world.speed.value = 10;
  EXPECT_TRUE(car.time_to_open(200_ms));
  car.run_for(1_s);
  EXPECT_EQ(car.heard.events.back().finding.reason, Reason::car_moving);
  EXPECT_FALSE(car.seen().connected);
}

TEST_F(FlatEco, AChargerThatIsInWhenTheBoardStartsCountsOnce) {
  car.world.charger = true;
  car.world.demand.value = 2;
  car.run_for(2_s);
  car.cut_power();
  EXPECT_DOUBLE_EQ(car.seen().current, 2);
  car.world.demand.value = -2;
  car.run_for(3_s);
  EXPECT_EQ(car.status().latched, FaultSet{Fault::under_voltage});
  EXPECT_EQ(car.heard.of_kind(EventKind::cleared).size(), 2);
}

TEST_F(FlatEco, ACellThatFallsWhileTheCarIsSwitchedOffEndsTheWaiver) {
  car.world.charger = true;
  car.run_for(2_s);
  car.world.main_switch = false;
  car.world.monitors_silent = true;
  car.run_for(40_ms);
  car.world.monitors_silent = false;
  car.run_for(500_ms);
  ASSERT_TRUE(car.status().latched.empty());
  car.world.cells[1].value = 2.85;
  car.run_for(500_ms);
  EXPECT_EQ(car.heard.of_kind(EventKind::recovery_ended).at(0).finding.reason, Reason::falling);
  EXPECT_EQ(car.status().latched, FaultSet{Fault::under_voltage});
}

TEST_F(FlatEco, ADamagedCellIsNeverCharged) {
  car.world.cells[1].value = 1.8;
  car.world.charger = true;
  car.run_for(5_s);
  EXPECT_FALSE(car.seen().connected);
  EXPECT_EQ(car.last_refusal(), Reason::too_low_to_charge);
}

TEST_F(FlatEco, ACellThatCollapsesOnChargeTripsAgain) {
  car.world.charger = true;
  car.run_for(2_s);
  car.world.cells[1].value = 1.8;
  EXPECT_TRUE(car.time_to_open(201_ms));
}

TEST_F(FlatEco, WithTheChargerInItWaitsAwakeForTheCarToStop) {
  car.world.speed.value = 2;
  car.run_for(500_ms);
  car.world.charger = true;
  car.run_for(35_s);
  EXPECT_EQ(car.status().state, State::fault);
  EXPECT_TRUE(car.heard.of_kind(EventKind::sleep).empty());
  car.world.speed.value = 0;
  car.run_for(1_s);
  EXPECT_EQ(car.status().state, State::closed);
}

TEST_F(FlatEco, TheChargerDoesNotClearASecondFault) {
  car.set_sensors(65);
  car.run_for(1_s);
  car.set_sensors(25);
  car.world.charger = true;
  car.run_for(5_s);
  EXPECT_EQ(car.status().state, State::fault);
  EXPECT_EQ(car.last_refusal(), Reason::second_fault);
  car.press_button();
  EXPECT_EQ(car.status().state, State::open);
}

TEST_F(FlatEco, AChargerThatGivesNothingLosesItsWaiverUntilSomeoneTriesAgain) {
  car.world.charger = true;
  car.run_for(1_s);
  EXPECT_GT(car.time_to_open(30_s), 28_s);
  car.run_for(31_s);
  EXPECT_EQ(car.heard.events.back().kind, EventKind::sleep);
  car.world.demand.value = 2;
  car.press_button();
  EXPECT_DOUBLE_EQ(car.seen().current, 2);
}

TEST_F(FlatEco, TheWaiverIsOverOnceTheCellsHaveRecovered) {
  car.world.charger = true;
  car.run_for(1_s);
  car.set_cells(3.2);
  car.run_for(1_s);
  car.set_cells(2.99);
  EXPECT_TRUE(car.time_to_open(201_ms));
}

TEST_F(FlatEco, CellsThatRecoveredAtRestNeedNoWaiver) {
  car.set_cells(3.3);
  car.run_for(100_ms);
  car.world.charger = true;
  car.run_for(1_s);
  EXPECT_EQ(car.status().state, State::closed);
  EXPECT_TRUE(car.heard.of_kind(EventKind::recovery_began).empty());
}

TEST_F(FlatEco, ItStaysAwakeWithASecondFault) {
  car.world.cutoff = true;
  car.run_for(100_ms);
  car.world.cutoff = false;
  car.run_for(35_s);
  EXPECT_TRUE(car.seen().lamp);
}

}  // namespace
}  // namespace packwatch::test
