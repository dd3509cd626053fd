#include <gtest/gtest.h>

#include "car/management/elcon.h"
#include "car/sim/scenario.h"
#include "tests/support/test_car.h"

namespace packwatch::test {
namespace {

/// Runs a scenario until the car has finished with the charger, and a while longer.
struct Charge {
  Charge(const char* car, const char* name) : profile(load_profile(car)) {
    sim::Scenario scenario{profile, sim::find_plot(profile, name), true, 1};
    sim::Simulation simulation{profile, scenario, {[this](Bytes frame) { heard.receive(frame); }}};
    for (Millis after; after < 100_s && simulation.step();) {
      if (phase() >= ChargePhase::full) after += cycle_period;
      if (heard.live.size() > 1000) heard.live.erase(heard.live.begin() + 20, heard.live.end() - 1);
      heard.repeated.clear();
    }
    seen = simulation.observed();
  }
  ChargePhase phase() const {
    return static_cast<ChargePhase>(heard.gauges.count(Gauge::charge_phase).value_or(0));
  }
  static Millivolts spread(const Snapshot& snapshot) {
    return snapshot.survey().cells.highest->value - snapshot.survey().cells.lowest->value;
  }

  Profile profile;
  Heard heard;
  sim::Observed seen;
};

TEST(Charging, EcoCells80mVApartEndWithin30) {
  const Charge charge{"eco", "balance"};
  EXPECT_GE(Charge::spread(charge.heard.live.at(3)), 79_mV);
  EXPECT_EQ(charge.phase(), ChargePhase::full);
  EXPECT_LE(Charge::spread(charge.heard.live.back()), 30_mV);
  EXPECT_FALSE(charge.heard.trip);
}

TEST(Charging, EachCarChargesToFullWithNoTrip) {
  for (const char* const car : {"solar", "formula", "eco"}) {
    const Charge charge{car, "charge"};
    EXPECT_EQ(charge.phase(), ChargePhase::full) << car;
    EXPECT_GE(charge.heard.live.back().survey().cells.highest->value, 4135_mV) << car;
    EXPECT_FALSE(charge.heard.trip || charge.seen.charger_relay) << car;
  }
}

TEST(Charging, AnArrayThatObeysTheAllowedCurrentFillsThePackWithNoTrip) {
  const Charge charge{"solar", "array"};
  EXPECT_NEAR(charge.heard.live.back().survey().cells.highest->value.si(), 4.15, 0.005);
  EXPECT_FALSE(charge.heard.trip);
}

TEST(Charging, AChargerThatMisbehavesIsCutOffWithItsCause) {
  for (const auto& [name, cause] : {std::pair{"charger_silent", ChargeStop::charger_silent},
                                    {"charger_ignores", ChargeStop::charger_ignores_command},
                                    {"charger_restarts", ChargeStop::charger_restarted}}) {
    const Charge charge{"formula", name};
    EXPECT_EQ(charge.heard.gauges.count(Gauge::charge_stop), static_cast<int>(cause)) << name;
    EXPECT_EQ(charge.seen.current, 0) << name;
  }
}

TEST(Charging, TheAllowedCurrentEndsBeforeEitherTemperatureLimit) {
  TestCar car;
  const auto allowed_at = [&](double degrees) {
    car.set_sensors(degrees);
    car.run_for(2_s);
    return car.display.value("AllowedChargeCurrent").value();
  };
  EXPECT_NEAR(allowed_at(25), 76, 0.1);
  EXPECT_NEAR(allowed_at(37), 38, 0.1);
  EXPECT_EQ(allowed_at(39), 0);
  EXPECT_EQ(allowed_at(1), 0);
}

TEST(Elcon, CommandsMatchTheMakersExamples) {
  using Data = std::array<std::uint8_t, 8>;
  EXPECT_EQ(car::elcon_command(98'000_mV, 16_A).data, (Data{0x03, 0xD4, 0x00, 0xA0}));
  EXPECT_EQ(car::elcon_command(320'100_mV, 58'200_mA).data, (Data{0x0C, 0x81, 0x02, 0x46}));
  EXPECT_EQ(car::elcon_command(98'000_mV, 0_A).data[4], 1);
}

class Balancing : public testing::Test {
 protected:
  Balancing() {
    car.set_cells(3.9);
    car.world.cells[2].value = 4.0;
    car.world.charger = true;
    car.run_for(1_s);
  }
  TestCar car{"eco"};
};

TEST_F(Balancing, BleedsTheHighCellWithoutChangingItsReading) {
  EXPECT_EQ(car.seen().bleeding, CellMask{0b100});
  EXPECT_TRUE(car.heard.live.back().is_bleeding(2));
  EXPECT_EQ(car.heard.live.back().cells[2].value(), 4000_mV);
}

TEST_F(Balancing, ACellThatIsHighOnlyByItsResistanceIsLeftAlone) {
  car.set_cells(3.9);
  car.run_for(1_s);
  car.world.demand.value = 3;
  car.set_cells(3.91);
  car.world.cells[2].value = 4.0;
  car.run_for(3_s);
  EXPECT_TRUE(car.seen().bleeding.none());
}

TEST_F(Balancing, NeverBleedsWhenLowOrHotOrUnplugged) {
  const sim::World bleeding = car.world;
  for (const auto change :
       {+[](sim::World& w) { w.sensors[0].value = 42; }, +[](sim::World& w) { w.charger = false; },
        +[](sim::World& w) { w.cells.assign(6, {3.6}), w.cells[2].value = 3.79; }}) {
    change(car.world);
    car.run_for(500_ms);
    EXPECT_TRUE(car.seen().bleeding.none());
    car.world = bleeding;
    car.run_for(500_ms);
    EXPECT_TRUE(car.seen().bleeding.any());
  }
}

TEST_F(Balancing, StopsByItselfIfTheFirmwareHangs) {
  car.world.hung = car.world.watchdog_dead = true;
  car.run_for(2100_ms);
  EXPECT_TRUE(car.seen().bleeding.none());
}

TEST_F(Balancing, AnOverVoltageTripBleedsTheHighCellsDown) {
  car.world.charger = false;
  car.world.cells[4].value = 4.195;
  car.run_for(1_s);
  EXPECT_EQ(car.seen().bleeding, CellMask{0b10000});
  car.world.cells[4].value = 4.14;
  car.run_for(1_s);
  EXPECT_TRUE(car.seen().bleeding.none());
}

TEST_F(Balancing, ThatBleedingPausesWhileThePackIsHotOrUnreadableAndThenGoesOn) {
  car.world.charger = false;
  car.world.cells[4].value = 4.195;
  const sim::World tripped = car.world;
  for (const auto second_fault : {+[](sim::World& w) { w.sensors[0].value = 65; },
                                  +[](sim::World& w) { w.sensors[0].value = -25; },
                                  +[](sim::World& w) { w.sensors[0].open = true; }}) {
    second_fault(car.world);
    car.run_for(1_s);
    EXPECT_TRUE(car.seen().bleeding.none());
    car.world = tripped;
    car.run_for(1_s);
    EXPECT_EQ(car.seen().bleeding, CellMask{0b10000});
  }
}

}  // namespace
}  // namespace packwatch::test
