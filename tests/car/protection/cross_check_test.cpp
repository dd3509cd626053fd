// The current sensor's zero, the warnings, and what the car does to stay clear of a trip.
#include <gtest/gtest.h>

#include "tests/support/test_car.h"

namespace packwatch::test {
namespace {

using sim::World;

// A LEM DHAB S/134 is off by up to 1.3 A, and 1 % between the two supplies adds 3.75 A on solar.
TEST(CurrentZero, TheWorstOffsetOfARealSensorMovesNoTripPoint) {
  for (const double offset : {5.05, -5.05}) {
    TestCar car{load_profile("solar"), [=](World& world) { world.current_offset.value = offset; }};
    car.set_sensors(43);
    EXPECT_FALSE(car.time_to_open(2_s));
    car.world.demand.value = -119.8;
    EXPECT_FALSE(car.time_to_open(2_s));
    car.world.demand.value = -120.1;
    EXPECT_TRUE(car.time_to_open(500_ms));
  }
}

TEST(CurrentZero, MoreThanTheSensorsErrorIsAFaultAndTheCarNeverCloses) {
  TestCar car{load_profile("solar"), [](World& world) { world.current_offset.value = -6.2; }};
  EXPECT_EQ(car.trips().at(0).finding, (Finding{.fault = Fault::sensor_lost,
                                                .place = Place::current_sensor,
                                                .reason = Reason::implausible}));
  EXPECT_TRUE(car.heard.of_kind(EventKind::closed).empty());
  car.press_button();
  EXPECT_EQ(car.last_refusal(), Reason::fault_present);
  car.world.current_offset.value = 0;
  car.run_for(200_ms);
  car.press_button();
  EXPECT_EQ(car.status().state, State::open);
}

TEST(CurrentZero, ACurrentThroughAClosedOrAWeldedRelayIsNeverTakenForTheZero) {
  TestCar car{"eco"};
  car.world.demand.value = -1;
  car.run_for(2_s);
  car.world.welded = true;
  car.world.main_switch = false;
  car.run_for(2_s);
  EXPECT_EQ(car.status().current.value(), -1_A);
}

std::vector<Reason> warnings(const TestCar& car) {
  std::vector<Reason> reasons;
  for (const Event& event : car.heard.of_kind(EventKind::warning))
    reasons.push_back(event.finding.reason);
  return reasons;
}

TEST(CrossCheck, CellsThatSagWithNoCurrentWarnOnceAndDoNotTrip) {
  TestCar car;
  car.set_cells(3.55);
  car.run_for(10_s);
  EXPECT_EQ(warnings(car), std::vector{Reason::current_reads_nothing});
  EXPECT_TRUE(car.status().flags.has(Flag::current_reads_nothing) && car.seen().connected);
  car.world.demand.value = -60;
  car.run_for(3_s);
  EXPECT_FALSE(car.status().flags.has(Flag::current_reads_nothing));
}

TEST(CrossCheck, OneLowCellALoadAndTheRestAfterAChargeAreNoWarning) {
  TestCar car;
  for (const auto step : {+[](World& w) { w.cells[0].value = 3.2; },
                          +[](World& w) { w.cells.assign(28, {3.6}), w.cells[0].value = 4.1; },
                          +[](World& w) { w.cells[0].value = 3.6; },
                          +[](World& w) { w.cells.assign(28, {3.4}), w.demand.value = -90; },
                          +[](World& w) { w.cells.assign(28, {3.8}), w.demand.value = 60; },
                          +[](World& w) { w.cells.assign(28, {3.7}), w.demand.value = 0; }}) {
    step(car.world);
    car.run_for(3_s);
  }
  EXPECT_TRUE(warnings(car).empty());
}

TEST(CrossCheck, ABusThatDisagreesWithTheCellsWarnsAndDoesNotTrip) {
  TestCar car{"formula"};
  car.world.bus_offset.value = 2.9;
  car.run_for(3_s);
  EXPECT_TRUE(warnings(car).empty());
  car.world.bus_offset.value = -3.7;
  car.run_for(3_s);
  EXPECT_EQ(warnings(car), std::vector{Reason::pack_voltage_disagrees});
  EXPECT_TRUE(car.status().flags.has(Flag::pack_voltage_disagrees) && car.seen().connected);
}

TEST(CrossCheck, ABusThatIsOffTheScaleWarnsToo) {
  TestCar car;
  car.world.bus_offset.value = 100;
  car.run_for(3_s);
  EXPECT_TRUE(car.status().flags.has(Flag::pack_voltage_disagrees));
}

TEST(AllowedCharge, ALeadAcidBlockMayStandAboveItsRestVoltage) {
  TestCar car{"lead-acid"};
  car.set_cells(13.2);
  car.run_for(2_s);
  EXPECT_GT(car.seen().allowed_current, 5);
  car.set_cells(14.3);
  car.run_for(2_s);
  EXPECT_EQ(car.seen().allowed_current, 0);
}

TEST(CrossCheck, ACarWithNoPrechargeIsNotTakenToMeasureItsBus) {
  TestCar car{"eco"};
  car.world.bus_offset.value = -22;
  car.run_for(3_s);
  EXPECT_TRUE(warnings(car).empty());
}

TEST(AllowedDischarge, FallsAsALimitNearsAndIsNothingAfterATrip) {
  TestCar car;
  const auto allowed = [&](double degrees, double lowest_cell) {
    car.world.sensors[3].value = degrees;
    car.world.cells[3].value = lowest_cell;
    car.run_for(500_ms);
    return car.display.value("DischargeCurrentLimit").value();
  };
  EXPECT_NEAR(allowed(25, 3.6), 95, 0.1);
  EXPECT_NEAR(allowed(-5, 3.6), 95, 0.1);
  EXPECT_NEAR(allowed(42, 3.6), 47.5, 0.1);
  EXPECT_EQ(allowed(44, 3.6), 0);
  EXPECT_NEAR(allowed(25, 3.2), 31.1, 0.2);  // 100 mV, across four times 0.8 mΩ
  EXPECT_EQ(allowed(25, 3.1), 0);
  car.world.cutoff = true;
  EXPECT_EQ(allowed(25, 3.6), 0);
}

TEST(AllowedDischarge, AMotorControllerThatObeysItNeverTripsASaggingPack) {
  TestCar car{"formula"};
  car.script = [&](Millis, const sim::Observed& seen, World& world) {
    world.demand.value = -std::min(600.0, car.display.value("DischargeCurrentLimit").value_or(0));
    for (sim::Probe& cell : world.cells) cell.value = 3.25 + seen.current * 0.001;
  };
  EXPECT_FALSE(car.time_to_open(5_s));
  EXPECT_NEAR(car.seen().current, -150, 5);
}

TEST(Fan, RunsWithHysteresisAndWhileASensorIsLost) {
  TestCar car;
  const auto runs_at = [&](double degrees) {
    car.world.sensors[2].value = degrees;
    car.run_for(300_ms);
    return car.seen().fan;
  };
  EXPECT_FALSE(runs_at(31.9));
  EXPECT_TRUE(runs_at(32));
  EXPECT_TRUE(runs_at(29.1));
  EXPECT_FALSE(runs_at(29));
  car.world.sensors[0].open = true;
  car.run_for(1_s);
  EXPECT_TRUE(runs_at(25));
}

}  // namespace
}  // namespace packwatch::test
