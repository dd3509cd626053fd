// The Formula Student car's shutdown circuit.
#include <gtest/gtest.h>

#include "tests/support/test_car.h"

namespace packwatch::test {
namespace {

class Formula : public testing::Test {
 protected:
  using enum ShutdownLink;

  Formula() { car.run_for(1_s); }
  Finding first_trip() const { return car.trips().at(0).finding; }
  Finding last_trip() const { return car.trips().at(car.trips().size() - 1).finding; }
  static Finding at(Fault fault, ShutdownLink link) {
    return {fault, Place::link, static_cast<std::uint16_t>(link)};
  }
  void expect_recovers() {
    car.world = sim::World{car.profile};
    car.run_for(11_s);
    EXPECT_TRUE(car.status().present.empty());
    car.press_button();
    car.switch_off_and_on();
    EXPECT_EQ(car.status().state, State::closed);
    EXPECT_FALSE(car.seen().bms_lamp || car.seen().insulation_lamp);
  }

  TestCar car{"formula"};
};

TEST_F(Formula, EverySwitchOpensTheRelaysAndIsNamed) {
  for (const ShutdownLink link :
       {brake_over_travel, stop_left, stop_right, stop_cockpit, crash_sensor, interlock}) {
    car.world.opened = {link};
    car.run_for(15_ms);
    EXPECT_TRUE(car.seen().closed.empty());
    car.run_for(300_ms);
    EXPECT_EQ(last_trip(), at(Fault::shutdown_open, link));
    car.press_button();
    EXPECT_EQ(car.status().latched, FaultSet{Fault::shutdown_open});
    expect_recovers();
  }
}

TEST_F(Formula, TheMasterSwitchIsNoFaultAndTheLightFollowsTheBus) {
  EXPECT_EQ(car.seen().light, Light::red);
  car.world.main_switch = false;
  car.run_for(200_ms);
  EXPECT_EQ(car.seen().light, Light::red);
  car.run_for(10_s);
  EXPECT_EQ(car.heard.gauges.count(Gauge::light), static_cast<int>(Light::green));
  EXPECT_TRUE(car.trips().empty());
}

TEST_F(Formula, LowInsulationLatchesBothInHardwareAndInFirmware) {
  car.world.insulation.value = 62;
  EXPECT_FALSE(car.time_to_open(5_s));
  car.world.insulation.value = 40;
  EXPECT_TRUE(car.time_to_open(500_ms));
  car.run_for(1_s);
  EXPECT_EQ(first_trip().fault, Fault::insulation);
  EXPECT_NEAR(first_trip().value.value(), 40, 1);
  car.world.insulation.value = 5000;
  car.run_for(5_s);
  EXPECT_TRUE(car.seen().insulation_lamp && car.seen().bms_lamp);
  expect_recovers();
}

TEST_F(Formula, AMonitorThatReportsAnErrorOrFallsSilentTripsWithin500ms) {
  car.world.insulation.shorted = true;
  EXPECT_TRUE(car.time_to_open(500_ms));
  expect_recovers();
  car.world.insulation.open = true;
  EXPECT_TRUE(car.time_to_open(500_ms));
  car.run_for(300_ms);
  EXPECT_EQ(last_trip().place, Place::insulation_monitor);
  EXPECT_EQ(last_trip().fault, Fault::sensor_lost);
}

TEST_F(Formula, HardBrakingOpensTheCircuitOnlyUnderPower) {
  car.world.braking_hard = true;
  car.world.demand.value = -45;
  EXPECT_FALSE(car.time_to_open(3_s));
  car.world.demand.value = -50;
  EXPECT_TRUE(car.time_to_open(520_ms));
  car.run_for(300_ms);
  EXPECT_EQ(first_trip(), at(Fault::brake_plausibility, brake_plausibility));
  expect_recovers();
}

TEST_F(Formula, ADeadBrakeDeviceIsCaught) {
  car.world.safety_links_stuck = car.world.braking_hard = true;
  car.world.demand.value = -100;
  car.run_for(1_s);
  EXPECT_EQ(first_trip(), at(Fault::safety_hardware, brake_plausibility));
}

TEST_F(Formula, NoiseHidesNoDeadBrakeDevice) {
  car.world.safety_links_stuck = car.world.braking_hard = true;
  car.world.demand.value = -80;
  car.script = [](Millis now, const sim::Observed&, sim::World& world) {
    world.monitors_corrupt = now.count % 400 < 20;
    world.demand.open = now.count % 300 < 10;
  };
  EXPECT_TRUE(car.time_to_open(1_s));
  car.run_for(200_ms);
  EXPECT_EQ(first_trip(), at(Fault::safety_hardware, brake_plausibility));
}

TEST_F(Formula, ACurrentSensorThatFailsUnderBrakingIsNotBlamedOnTheBrakeDevice) {
  car.world.braking_hard = true;
  car.world.demand.value = -80;
  car.run_for(300_ms);
  car.world.demand = {.shorted = true};
  car.run_for(2_s);
  EXPECT_EQ(car.status().latched, FaultSet{Fault::sensor_lost});
}

TEST_F(Formula, ADeadInsulationLatchIsCaught) {
  car.world.safety_links_stuck = true;
  car.world.insulation.value = 10;
  car.run_for(3_s);
  EXPECT_EQ(last_trip(), at(Fault::safety_hardware, insulation));
}

TEST_F(Formula, ADeadBmsLatchIsCaught) {
  car.world.safety_links_stuck = true;
  car.set_sensors(60);
  car.run_for(4_s);
  EXPECT_EQ(last_trip(), at(Fault::safety_hardware, bms));
}

TEST_F(Formula, AnUnlitLightIsAFault) {
  car.world.light_broken = true;
  car.run_for(1_s);
  EXPECT_EQ(first_trip(), (Finding{Fault::safety_hardware, Place::light}));
}

TEST_F(Formula, ABusThatStaysLiveForFiveSecondsIsAFault) {
  car.world.discharge_broken = true;
  car.world.main_switch = false;
  car.run_for(4900_ms);
  EXPECT_TRUE(car.trips().empty());
  car.run_for(300_ms);
  EXPECT_EQ(first_trip().fault, Fault::discharge_timeout);
}

TEST_F(Formula, ABusThatIsStillLiveRefusesAPressHoweverLatelyTheBoardStarted) {
  car.world.discharge_broken = true;
  car.world.main_switch = false;
  car.run_for(6_s);
  car.cut_power();
  car.press_button();
  EXPECT_EQ(car.last_refusal(), Reason::fault_present);
  EXPECT_EQ(car.status().latched, FaultSet{Fault::discharge_timeout});
}

TEST_F(Formula, TheBmsLampOutlastsAPowerCycle) {
  car.set_sensors(60);
  car.run_for(2_s);
  car.cut_power();
  car.run_for(5_s);
  EXPECT_TRUE(car.seen().bms_lamp);
  EXPECT_FALSE(car.seen().insulation_lamp);
  EXPECT_EQ(car.trips().size(), 1);
  expect_recovers();
}

TEST_F(Formula, AFlickerOfAStartingLinkIsNoFaultAndGoesThroughPrechargeAgain) {
  for (const ShutdownLink link : {master_controller, tractive_master}) {
    car.world.opened = {link};
    EXPECT_TRUE(car.time_to_open(10_ms));
    car.world.opened = {};
    car.run_for(80_ms);
    EXPECT_TRUE(car.seen().closed.has(car::Contactor::precharge));
    car.run_for(1_s);
    EXPECT_EQ(car.status().state, State::closed);
  }
  EXPECT_TRUE(car.trips().empty());
}

TEST_F(Formula, AMasterSwitchThatChattersIsNotBlamedOnTheRelays) {
  car.world.main_switch = false;
  car.run_for(100_ms);
  car.world.main_switch = true;
  car.run_for(25_ms);
  for (int cycle = 0; cycle < 100; ++cycle) {
    car.world.main_switch = cycle % 4 == 3;
    car.run_for(cycle_period);
  }
  car.run_for(1_s);
  EXPECT_EQ(car.status().state, State::closed);
}

TEST_F(Formula, AfterASupplyDropEitherSwitchGivesTheNewStartRequest) {
  car.cut_power();
  car.cut_power();
  EXPECT_EQ(car.status().state, State::open);
  car.world.opened = {master_controller};
  car.run_for(100_ms);
  car.world.opened = {};
  car.run_for(1_s);
  EXPECT_EQ(car.status().state, State::closed);
  car.cut_power();
  car.switch_off_and_on();
  EXPECT_EQ(car.status().state, State::closed);
}

TEST(FormulaSae, NoCellIsBledWhileTheShutdownCircuitIsOpen) {
  Profile profile = load_profile("formula");
  profile.config.balancing.value().needs_closed_circuit = true;
  TestCar car{profile};
  car.set_cells(4.0);
  car.world.cells[2].value = 4.1;
  car.world.charger = true;
  car.run_for(1_s);
  EXPECT_EQ(car.seen().bleeding, CellMask{0b100});
  car.world.main_switch = false;
  car.run_for(60_ms);
  EXPECT_TRUE(car.seen().bleeding.none());
  car.world.main_switch = true;
  car.world.cells[2].value = 4.2;
  car.run_for(2_s);
  EXPECT_EQ(car.status().latched, FaultSet{Fault::over_voltage});
  EXPECT_TRUE(car.seen().bleeding.none());
}

}  // namespace
}  // namespace packwatch::test
