// Inputs that the simulated car cannot make.
#include "car/protection/protection.h"

#include <gtest/gtest.h>

#include "common/profile/profile.h"

namespace packwatch::car {
namespace {

/// Protection alone, with healthy readings that are always fresh.
struct Bare {
  explicit Bare(const char* name, Millis start = {})
      : config(load_profile(name).config), now(start) {
    inputs.shutdown = {{}, InsulationState::estimated_good, {}, Light::green};
  }

  /// The faults latched after `duration`.
  FaultSet run_for(Millis duration) {
    for (const Millis end = now + duration; now < end; now += cycle_period) {
      inputs.cells.fill({cell, now});
      inputs.sensors.fill({25_degC, now});
      inputs.current = {0_A, now};
      inputs.bus = {bus, now};
      inputs.scanned_at = scanning ? now : -1_ms;
      inputs.closed = protection.step(inputs, now).close;
      inputs.shutdown.light = light.value_or(inputs.closed.empty() ? Light::green : Light::red);
    }
    return protection.status().latched;
  }

  Config config;
  Protection protection{config, {}};
  Inputs inputs;
  Millis now;
  Reading<Millivolts> cell = 3700_mV;
  Reading<Millivolts> bus = 0_mV;
  std::optional<Light> light;
  bool scanning = true;
};

TEST(Protection, ADeadlineThatSpans2To32MillisecondsIsKept) {
  Bare car{"eco", Millis{1LL << 32} - 1100_ms};
  EXPECT_TRUE(car.run_for(1_s).empty());
  car.cell = 4190_mV;
  EXPECT_TRUE(car.run_for(155_ms).empty());
  EXPECT_EQ(car.run_for(10_ms), FaultSet{Fault::over_voltage});
}

TEST(Protection, AFirstScanThatNeverComesIsAFault) {
  Bare car{"eco"};
  car.scanning = false;
  car.cell = Validity::missing;
  EXPECT_TRUE(car.run_for(1_s).empty());
  EXPECT_EQ(car.run_for(200_ms), FaultSet{Fault::sensor_lost});
}

TEST(Protection, AnUnreadableBusIsNeitherChargedNorSafe) {
  Bare car{"formula"};
  car.inputs.main_switch = true;
  car.bus = Validity::missing;
  EXPECT_TRUE(car.run_for(3200_ms).has(Fault::precharge_timeout));
  EXPECT_TRUE(car.run_for(5_s).has(Fault::discharge_timeout));
}

TEST(Protection, ALightThatShowsTheWrongColourIsAFault) {
  for (const auto& [light, bus, on] : {std::tuple{Light::red, 0_mV, false},
                                       {Light::green, 56'000_mV, false},
                                       {Light::green, 0_mV, true}}) {
    Bare car{"formula"};
    car.light = light;
    car.bus = bus;
    car.inputs.main_switch = on;
    EXPECT_EQ(car.run_for(1_s), FaultSet{Fault::safety_hardware});
  }
}

TEST(Protection, AnUnreadableBusWarnsAndDoesNotTrip) {
  Bare car{"formula"};
  car.inputs.main_switch = true;
  car.run_for(500_ms);
  car.bus = 3700_mV * 28;
  car.run_for(1_s);
  car.bus = Validity::missing;
  car.run_for(3_s);
  EXPECT_EQ(car.protection.status().state, State::closed);
  EXPECT_TRUE(car.protection.status().flags.has(Flag::pack_voltage_disagrees));
}

TEST(Protection, NothingClosesWhileTheStoreIsBehind) {
  Bare car{"eco"};
  car.run_for(1_s);
  car.inputs.main_switch = car.inputs.unsaved = true;
  car.run_for(1_s);
  EXPECT_EQ(car.protection.status().state, State::open);
  car.inputs.unsaved = false;
  car.run_for(100_ms);
  EXPECT_EQ(car.protection.status().state, State::closed);
}

TEST(Protection, ARelayThatReportsClosedPreventsSleepAndEndsIt) {
  Supervisor flat{{.charger_reset = true}, {Fault::under_voltage}, false};
  for (const bool closed : {true, false, true}) {
    flat.step(
        {.closed = closed ? Contactors{Contactor::positive} : Contactors{}, .sleep_due = true});
    EXPECT_EQ(flat.asleep(), !closed);
  }
}

TEST(Protection, TheEventLogKeepsTheNewest) {
  EventLog log;
  for (int i = 0; i < 100; ++i) log.add({});
  EXPECT_EQ(log.oldest(), 37);
  EXPECT_EQ(log[log.oldest()].number, 37);
}

}  // namespace
}  // namespace packwatch::car
