// Safety rules 2 and 7: a flat battery is charged with its fault still latched, and only charged.
#include <gtest/gtest.h>

#include "tests/support/scratch.h"
#include "tests/support/test_car.h"

namespace packwatch::test {
namespace {

using sim::World;

/// A car with one flat module, and the charger plugged in.
struct FlatCar {
  explicit FlatCar(const std::string& name = "solar", double volts = 2.8) : car(name) {
    car.world.cells[4].value = volts;
    car.run_for(1_s);
    car.world.charger = true;
    car.world.demand.value = 10;
    car.run_for(100_ms);
  }
  /// Whether a press lets the charge in.
  bool press() {
    car.press_button();
    return car.seen().connected;
  }
  Reason ended_by() {
    car.run_for(300_ms);
    return car.heard.of_kind(EventKind::recovery_ended).at(0).finding.reason;
  }
  void push_cut_off() {
    car.world.cutoff = true;
    car.run_for(100_ms);
  }

  TestCar car;
};

TEST(Recovery, ChargesUntilASecondPressClearsAndTheDriverRestarts) {
  for (const char* const name : {"solar", "formula"}) {
    SCOPED_TRACE(name);
    FlatCar flat{name};
    TestCar& car = flat.car;
    EXPECT_FALSE(car.seen().connected);
    ASSERT_TRUE(flat.press());
    car.run_for(3_s);
    EXPECT_TRUE(car.seen().lamp && car.seen().charger_relay);
    EXPECT_EQ(car.status().state, State::fault);
    EXPECT_TRUE(car.status().flags.has(Flag::recovering));
    EXPECT_EQ(car.display.value("DischargeCurrentLimit"), 0);
    EXPECT_NEAR(car.display.value("ChargeCurrentLimit").value(),
                car.profile.config.cell.capacity.si() / 10, 0.1);

    EXPECT_TRUE(flat.press());
    EXPECT_EQ(car.last_refusal(), Reason::fault_present);
    car.world.cells[4].value = 3.15;
    car.run_for(300_ms);
    EXPECT_FALSE(flat.press());
    EXPECT_EQ(car.status().state, State::open);
    car.switch_off_and_on();
    EXPECT_EQ(car.status().state, State::closed);
    EXPECT_EQ(car.trips().size(), 1);
  }
}

TEST(Recovery, StartsAChargerThatTheTripHadStopped) {
  TestCar car;
  car.world.charger = true;
  car.run_for(2_s);
  car.world.cells[4].value = 2.95;
  car.run_for(2_s);
  EXPECT_FALSE(car.seen().charger_relay);
  car.press_button();
  car.run_for(2_s);
  EXPECT_TRUE(car.seen().charger_relay);
}

TEST(Recovery, EachConditionThatIsNotMetRefusesItByName) {
  const std::array<std::pair<void (*)(World&), Reason>, 6> hindrances{
      {{[](World& w) { w.charger = false; }, Reason::fault_present},
       {[](World& w) { w.speed.value = 3; }, Reason::car_moving},
       {[](World& w) { w.speed.open = true; }, Reason::speed_unknown},
       {[](World& w) { w.main_switch = false; }, Reason::switched_off},
       {[](World& w) { w.cells[9].value = 2.65; }, Reason::too_low_to_charge},
       {[](World& w) { w.sensors[0].value = -1; }, Reason::fault_present}}};
  for (const auto& [hinder, reason] : hindrances) {
    FlatCar flat;
    hinder(flat.car.world);
    flat.car.run_for(600_ms);
    EXPECT_FALSE(flat.press());
    EXPECT_EQ(flat.car.last_refusal(), reason);
  }
}

TEST(Recovery, EndsAtOnceWithAnyOfItsConditionsAndDoesNotResume) {
  struct Ending {
    void (*cause)(World&);
    Reason reason;
    Millis within;
  };
  for (const Ending& ending :
       {Ending{[](World& w) { w.demand.value = -0.5; }, Reason::discharge, 100_ms},
        Ending{[](World& w) { w.charger = false; }, Reason::charger, 50_ms},
        Ending{[](World& w) { w.main_switch = false; }, Reason::main_switch, 50_ms},
        Ending{[](World& w) { w.speed.value = 2; }, Reason::car_moving, 50_ms},
        Ending{[](World& w) { w.speed.open = true; }, Reason::speed_unknown, 510_ms},
        Ending{[](World& w) { w.cells[4].value = 2.77; }, Reason::falling, 200_ms},
        Ending{[](World& w) { w.cells[4].value = 2.65; }, Reason::too_low_to_charge, 200_ms},
        Ending{[](World& w) { w.cells[7].open = true; }, Reason::fault, 500_ms},
        Ending{[](World& w) { w.sensors[0].value = 40; }, Reason::fault, 1_s},
        Ending{[](World& w) { w.backup_misfires = true; }, Reason::dropped, 20_ms},
        Ending{[](World& w) { w.stuck_open = true; }, Reason::dropped, 20_ms}}) {
    FlatCar flat;
    ASSERT_TRUE(flat.press());
    const World before = flat.car.world;
    ending.cause(flat.car.world);
    EXPECT_TRUE(flat.car.time_to_open(ending.within));
    EXPECT_EQ(flat.ended_by(), ending.reason);
    flat.car.world = before;
    flat.car.run_for(1_s);
    EXPECT_TRUE(flat.car.seen().closed.empty());
  }
}

TEST(Recovery, APowerCutEndsIt) {
  FlatCar flat;
  ASSERT_TRUE(flat.press());
  flat.car.cut_power();
  EXPECT_TRUE(flat.car.seen().closed.empty() && flat.car.seen().lamp);
  EXPECT_TRUE(flat.press());
}

TEST(Recovery, EndsIfNoChargeFlows) {
  FlatCar flat;
  flat.car.world.demand.value = 0.3;
  ASSERT_TRUE(flat.press());
  EXPECT_GT(flat.car.time_to_open(30_s), 29_s);
  EXPECT_EQ(flat.ended_by(), Reason::no_charge);
}

TEST(Recovery, PulsesOfDischargeAddUpAndBlipsOfChargeDoNotKeepItGoing) {
  for (const auto& [steady, pulse, why] :
       {std::tuple{1.0, -100.0, Reason::discharge}, {-0.2, 1.0, Reason::no_charge}}) {
    FlatCar flat;
    ASSERT_TRUE(flat.press());
    flat.car.script = [steady = steady, pulse = pulse](Millis now, const sim::Observed&, World& w) {
      w.demand.value = now.count % 2000 < 30 ? pulse : steady;
    };
    EXPECT_TRUE(flat.car.time_to_open(why == Reason::discharge ? 4100_ms : 32_s));
    EXPECT_EQ(flat.ended_by(), why);
  }
}

TEST(Recovery, APackThatWasTooWarmOrTooColdForItsChargerIsChargedOnceItIsNot) {
  for (const double degrees : {43.0, -3.0}) {
    FlatCar flat;
    flat.car.set_sensors(degrees);
    flat.car.run_for(1500_ms);
    ASSERT_EQ(flat.car.trips().size(), 2);
    EXPECT_FALSE(flat.press());
    flat.car.set_sensors(25);
    flat.car.run_for(300_ms);
    ASSERT_TRUE(flat.press());
    flat.car.set_sensors(degrees);
    EXPECT_TRUE(flat.car.time_to_open(1_s));
  }
}

TEST(Recovery, EndsTwoMinutesAfterTheCellsLastRose) {
  FlatCar flat;
  ASSERT_TRUE(flat.press());
  flat.car.run_for(10_s);
  flat.car.world.cells[4].value += 0.003;
  EXPECT_GT(flat.car.time_to_open(120'200_ms), 119_s);
  EXPECT_EQ(flat.ended_by(), Reason::not_rising);
}

TEST(Recovery, ACutOffThatHasBeenReleasedDoesNotStandInItsWayButEndsItWhenPushedAgain) {
  FlatCar flat;
  flat.push_cut_off();
  EXPECT_FALSE(flat.press());
  EXPECT_EQ(flat.car.heard.events.back().finding.fault, Fault::external_cutoff);
  flat.car.world.cutoff = false;
  ASSERT_TRUE(flat.press());
  flat.push_cut_off();
  EXPECT_EQ(flat.ended_by(), Reason::fault);
}

TEST(Recovery, APackThatAlsoOverheatedIsNotCharged) {
  FlatCar flat;
  flat.car.set_sensors(50);
  flat.car.run_for(1_s);
  flat.car.set_sensors(25);
  flat.car.run_for(300_ms);
  EXPECT_FALSE(flat.press());
  EXPECT_EQ(flat.car.last_refusal(), Reason::second_fault);
}

TEST(Recovery, PrechargeIntoAShortStillTimesOutWhenThatFaultIsLatchedAlready) {
  FlatCar flat;
  flat.car.world.bus_shorted = true;
  for (int attempt = 0; attempt < 2; ++attempt) {
    flat.press();
    EXPECT_GT(flat.car.time_to_open(3_s), 2_s);
    flat.car.run_for(100_ms);
  }
  EXPECT_TRUE(flat.car.status().latched.has(Fault::precharge_timeout));
}

TEST(Recovery, WithNoFloorInTheProfileOnlyCellsThatRestInsideTheirLimitAreCharged) {
  FlatCar flat{source_file("tests/fixtures/release-e3fcb23/solar.toml"), 2.95};
  EXPECT_FALSE(flat.press());
  EXPECT_EQ(flat.car.last_refusal(), Reason::too_low_to_charge);
  flat.car.world.cells[4].value = 3.05;
  flat.car.run_for(300_ms);
  EXPECT_TRUE(flat.press());
}

class FlatSupplemental : public testing::Test {
 protected:
  FlatSupplemental() {
    car.world.supplemental_voltage.value = 10.2;
    car.run_for(2_s);
    car.world.supplemental_demand.value = 3;
  }
  bool press() {
    car.press_button();
    return car.seen().supplemental_connected;
  }
  TestCar car;
};

TEST_F(FlatSupplemental, ChargesWithThePackOpenAndIsThenCleared) {
  EXPECT_FALSE(car.seen().supplemental_connected);
  ASSERT_TRUE(press());
  EXPECT_TRUE(car.status().flags.has(Flag::supplemental_recovering));
  EXPECT_TRUE(car.seen().closed.empty() && car.seen().lamp);
  car.world.supplemental_voltage.value = 11.1;
  car.run_for(200_ms);
  press();
  car.switch_off_and_on();
  EXPECT_EQ(car.status().state, State::closed);
}

TEST_F(FlatSupplemental, IsLetGoWhenItDischarges) {
  ASSERT_TRUE(press());
  car.world.supplemental_demand.value = -1;
  car.run_for(200_ms);
  EXPECT_FALSE(car.seen().supplemental_connected);
}

TEST_F(FlatSupplemental, IsNotChargedFromItsFloor) {
  car.world.supplemental_voltage.value = 9.6;
  car.run_for(200_ms);
  EXPECT_FALSE(press());
  EXPECT_EQ(car.last_refusal(), Reason::too_low_to_charge);
}

TEST_F(FlatSupplemental, IsNotChargedOnceItHasOverheatedToo) {
  car.world.supplemental_temperature.value = 50;
  car.run_for(2_s);
  car.world.supplemental_temperature.value = 25;
  car.run_for(200_ms);
  EXPECT_FALSE(press());
  EXPECT_EQ(car.last_refusal(), Reason::second_fault);
}

TEST_F(FlatSupplemental, IsChargedAgainOnceItIsNoLongerTooWarmForThat) {
  car.world.supplemental_temperature.value = 37;
  car.press_button();
  car.run_for(3_s);
  ASSERT_TRUE(car.status().latched.has(Fault::supplemental_over_temperature_charge));
  car.world.supplemental_temperature.value = 25;
  car.run_for(300_ms);
  EXPECT_FALSE(car.seen().supplemental_connected);
  car.press_button();
  EXPECT_TRUE(car.seen().supplemental_connected);
}

TEST_F(FlatSupplemental, ComesFirstWhenBothBatteriesAreFlat) {
  car.world.cells[0].value = 2.95;
  car.world.charger = true;
  car.world.demand.value = 10;
  car.run_for(1_s);
  EXPECT_TRUE(press() && !car.seen().connected);
  car.world.supplemental_voltage.value = 11.1;
  car.run_for(200_ms);
  press();
  EXPECT_TRUE(car.seen().connected);
  car.world.cells[0].value = 3.2;
  car.run_for(200_ms);
  press();
  EXPECT_EQ(car.status().state, State::open);
}

}  // namespace
}  // namespace packwatch::test
