// Safety rule 4: limits are deadlines. The numbers here come from the cars' own documents, not
// from the profiles, so a slip in a profile fails too.
#include <gtest/gtest.h>
#include <rapidcheck.h>

#include "tests/car/phases.h"

namespace packwatch::test {
namespace {

enum class What { cell, string, current, charging_temperature, temperature };

struct Rule {
  const char* name;
  const char* car;
  Fault fault;
  What what;
  double limit;
  double one_step_inside;
  Millis deadline;
};

namespace book {
using enum Fault;
const std::array rules{
    Rule{"SolarCellHigh", "solar", over_voltage, What::cell, 4.19, 4.18, 500_ms},
    Rule{"SolarCellLow", "solar", under_voltage, What::cell, 3.00, 3.01, 500_ms},
    Rule{"SolarStringHigh", "solar", over_voltage, What::string, 117.6, 117.5, 500_ms},
    Rule{"SolarStringLow", "solar", under_voltage, What::string, 84.0, 84.1, 500_ms},
    Rule{"SolarCharge", "solar", over_current_charge, What::current, 95, 94.9, 500_ms},
    Rule{"SolarDischarge", "solar", over_current_discharge, What::current, -120, -119.9, 500_ms},
    Rule{"SolarHotCharge", "solar", over_temperature_charge, What::charging_temperature, 40, 39,
         1_s},
    Rule{"SolarColdCharge", "solar", under_temperature_charge, What::charging_temperature, 0, 1,
         1_s},
    Rule{"SolarHot", "solar", over_temperature_discharge, What::temperature, 45, 44, 1_s},
    Rule{"SolarCold", "solar", under_temperature_discharge, What::temperature, -20, -19, 1_s},
    Rule{"FormulaCellHigh", "formula", over_voltage, What::cell, 4.19, 4.18, 500_ms},
    Rule{"FormulaCellLow", "formula", under_voltage, What::cell, 3.00, 3.01, 500_ms},
    Rule{"FormulaDischarge", "formula", over_current_discharge, What::current, -400, -399.9,
         500_ms},
    Rule{"FormulaHotCharge", "formula", over_temperature_charge, What::charging_temperature, 45, 44,
         1_s},
    Rule{"FormulaHot", "formula", over_temperature_discharge, What::temperature, 58, 57, 1_s},
    Rule{"EcoCellHigh", "eco", over_voltage, What::cell, 4.19, 4.18, 201_ms},
    Rule{"EcoCellLow", "eco", under_voltage, What::cell, 3.00, 3.01, 201_ms},
    Rule{"EcoCharge", "eco", over_current_charge, What::current, 17, 16.9, 201_ms},
    Rule{"EcoDischargeSlow", "eco", over_current_discharge, What::current, -50, -49.9, 10_s},
    Rule{"EcoDischargeFast", "eco", over_current_discharge, What::current, -55, -49.9, 201_ms},
    Rule{"EcoHotCharge", "eco", over_temperature_charge, What::charging_temperature, 45, 44,
         201_ms},
    Rule{"EcoColdCharge", "eco", under_temperature_charge, What::charging_temperature, 0, 1,
         201_ms},
    Rule{"EcoHot", "eco", over_temperature_discharge, What::temperature, 60, 59, 201_ms},
    Rule{"EcoCold", "eco", under_temperature_discharge, What::temperature, -20, -19, 201_ms},
};
}  // namespace book

/// A string limit hides behind the cell limits, which an inspector would have to lift as well.
Profile profile_for(const Rule& rule) {
  Profile profile = load_profile(rule.car);
  if (rule.what != What::string) return profile;
  for (const auto& limit : std::exchange(profile.config.limits.voltage, {})) {
    if (limit.place == Place::string) profile.config.limits.voltage.push_back(limit);
  }
  return profile;
}

void inject(const Rule& rule, double value, TestCar& car) {
  sim::World& world = car.world;
  if (rule.what == What::cell) world.cells.back().value = value;
  if (rule.what == What::string) car.set_cells(value / static_cast<double>(world.cells.size()));
  if (rule.what == What::current) world.demand.value = value;
  if (rule.what == What::charging_temperature || rule.what == What::temperature) {
    world.demand.value = rule.what == What::charging_temperature ? 5 : -5;
    world.sensors.back().value = value;
  }
}

class EveryLimit : public testing::TestWithParam<Rule> {};

TEST_P(EveryLimit, TripsWithinItsDeadlineAtAnyPhase) {
  const Rule& rule = GetParam();
  for_each_phase(profile_for(rule), snapshot_period, [&](TestCar& car, Millis phase) {
    car.run_for(phase);
    ASSERT_TRUE(car.seen().connected);
    inject(rule, rule.limit, car);
    EXPECT_TRUE(car.time_to_open(rule.deadline));
    car.run_for(300_ms);
    ASSERT_EQ(car.trips().size(), 1);
    EXPECT_EQ(car.trips()[0].finding.fault, rule.fault);
  });
}

TEST_P(EveryLimit, OneStepInsideNeverTrips) {
  TestCar car{profile_for(GetParam())};
  inject(GetParam(), GetParam().one_step_inside, car);
  EXPECT_FALSE(car.time_to_open(25_s));
}

INSTANTIATE_TEST_SUITE_P(Shipped, EveryLimit, testing::ValuesIn(book::rules),
                         [](const auto& each) { return each.param.name; });

TEST(Deadline, AnyOvershootAfterAnyHistoryTripsInTime) {
  EXPECT_TRUE(rc::check([] {
    const Rule rule = *rc::gen::elementOf(book::rules);
    RC_PRE(rule.deadline <= 1_s);
    TestCar car{profile_for(rule)};
    const auto cycles = [](int most) {
      return cycle_period * *rc::gen::resize(100, rc::gen::inRange(0, most));
    };
    const double step = rule.limit - rule.one_step_inside;
    inject(rule, rule.one_step_inside, car);
    car.run_for(cycles(40));
    inject(rule, rule.limit, car);
    car.run_for(cycles(3));
    inject(rule, rule.one_step_inside, car);
    car.run_for(cycles(300));
    inject(rule, rule.limit + step * *rc::gen::inRange(0, 4), car);
    RC_ASSERT(car.time_to_open(rule.deadline).has_value());
  }));
}

TEST(Deadline, TwiceTheCurrentLimitOpensWithin20ms) {
  for (const auto& [name, amperes] : {std::pair{"solar", 190},
                                      {"solar", -240},
                                      {"eco", 34},
                                      {"eco", -100},
                                      {"bench", 50},
                                      {"bench", -50},
                                      {"formula", 180},
                                      {"formula", -800}}) {
    TestCar car{name};
    car.world.demand.value = amperes;
    EXPECT_TRUE(car.time_to_open(20_ms)) << name << " at " << amperes << " A";
  }
}

TEST(Deadline, JustInsideTheFastTierGetsTheSlowTiersTime) {
  TestCar car{"eco"};
  car.world.demand.value = -54.9;
  EXPECT_GE(car.time_to_open(10_s), 9900_ms);
}

TEST(Deadline, BriefGlitchesPass) {
  TestCar car;
  for (int i = 0; i < 20; ++i) {
    car.world.cells[4].value = 4.5;
    car.run_for(100_ms);
    car.world.cells[4].value = 3.6;
    EXPECT_FALSE(car.time_to_open(2_s));
  }
}

TEST(Deadline, FlickerOverTheLimitTrips) {
  TestCar car;
  for (int i = 0; i < 10; ++i) {
    car.world.cells[4].value = 4.5;
    car.run_for(50_ms);
    car.world.cells[4].value = 3.6;
    car.run_for(400_ms);
  }
  EXPECT_TRUE(car.status().latched.has(Fault::over_voltage));
}

TEST(Deadline, ChargingTemperatureLimitsLeaveADischargingPackAlone) {
  TestCar car;
  car.world.demand.value = -20;
  car.set_sensors(43);
  EXPECT_FALSE(car.time_to_open(10_s));
  car.world.demand.value = 20;
  EXPECT_TRUE(car.time_to_open(1_s));
}

TEST(Deadline, ATripNamesTheChannelTheValueAndTheLimit) {
  TestCar car;
  car.world.cells[16].value = 4.213;
  car.run_for(1_s);
  EXPECT_EQ(car.trips().at(0).finding, (Finding{Fault::over_voltage, Place::cell, 17, 4213, 4190}));
}

TEST(Deadline, EveryFaultIsKeptAndTheFirstIsMarked) {
  TestCar car;
  car.world.sensors[0].value = 50;
  car.run_for(2_s);
  car.world.cells[0].value = 2.9;
  car.run_for(1_s);
  EXPECT_EQ(car.status().latched,
            (FaultSet{Fault::over_temperature_discharge, Fault::under_voltage}));
  EXPECT_TRUE(car.trips().at(0).first);
  EXPECT_FALSE(car.trips().at(1).first);
}

}  // namespace
}  // namespace packwatch::test
