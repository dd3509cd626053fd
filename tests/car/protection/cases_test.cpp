// Safety rule 7: rules hold in combination. Each trace in tests/fixtures/cases joins faults in a
// way that a car must get right.
#include <gtest/gtest.h>

#include "car/sim/trace.h"
#include "tests/support/scratch.h"
#include "tests/support/test_car.h"

namespace packwatch::test {
namespace {

using car::Contactor;
using enum EventKind;

/// A trace, played to its end.
struct Played {
  Played(const char* car, const std::string& name, Range<Millis> outage = {-1_s, -1_s})
      : profile(load_profile(car)) {
    const std::string file = source_file("tests/fixtures/cases/" + name + ".csv");
    sim::Trace trace{profile, file, bytes_of(file)};
    const std::optional<sim::Image> image = image_under_test(profile);
    const auto radio = [&](Bytes frame) {
      if (!outage.contains(cycle_period * std::ssize(seen))) heard.receive(frame);
    };
    sim::Simulation simulation{profile, trace, {radio, 1, image ? &*image : nullptr}};
    while (simulation.step()) seen.push_back(simulation.observed());
  }

  const sim::Observed& at(Millis time) const {
    return seen.at(static_cast<std::size_t>(time.count / cycle_period.count));
  }
  template <class Condition>
  Millis time_with(Condition condition, Millis from = {}) const {
    return cycle_period *
           std::count_if(seen.begin() + from.count / cycle_period.count, seen.end(), condition);
  }
  Millis time_connected(Millis from) const {
    return time_with(std::mem_fn(&sim::Observed::connected), from);
  }
  Event first(EventKind kind) const { return heard.of_kind(kind).at(0); }
  bool never(EventKind kind) const { return heard.of_kind(kind).empty(); }

  Profile profile;
  Heard heard;
  std::vector<sim::Observed> seen;
};

TEST(Case, PulsesOfRegenerationIntoAColdPackAddUp) {
  const Played run{"solar", "cold-regeneration"};
  EXPECT_EQ(run.first(trip).finding.fault, Fault::under_temperature_charge);
  EXPECT_LE(run.time_with([](const auto& car) { return car.current > 0; }), 1_s);
}

TEST(Case, PulsesOfOverCurrentAddUp) {
  const Played run{"solar", "pulsed-over-current"};
  EXPECT_EQ(run.first(trip).finding.fault, Fault::over_current_discharge);
  EXPECT_LE(run.time_with([](const auto& car) { return car.current < -120; }), 600_ms);
}

TEST(Case, BadChecksumsMakeNoTripLate) {
  const Played run{"formula", "late-trip-with-chip-errors"};
  EXPECT_EQ(run.first(trip).finding, (Finding{Fault::over_voltage, Place::cell, 2, 4300, 4190}));
  EXPECT_LE(run.first(trip).time, 3505_ms);
}

TEST(Case, TwoGlitchesPass) {
  const Played run{"solar", "two-glitches-trip"};
  EXPECT_TRUE(run.never(trip) && run.never(opened) && run.seen.back().connected);
}

TEST(Case, FailedPrechargeAddsUpThroughTheMainSwitch) {
  const Played run{"solar", "precharge-into-short"};
  EXPECT_EQ(run.first(trip).finding.fault, Fault::precharge_timeout);
  EXPECT_LE(run.time_with([](const auto& car) { return car.closed.has(Contactor::precharge); }),
            3100_ms);
  EXPECT_EQ(run.first(start_refused).finding.reason, Reason::fault);
}

TEST(Case, RelaysThatDroppedCloseAgainOnlyThroughPrecharge) {
  const Played run{"formula", "recloses-without-precharge"};
  EXPECT_EQ(run.first(opened).finding.reason, Reason::main_switch);
  Millis time = 4050_ms;
  while (!run.at(time + cycle_period).closed.has(Contactor::positive)) time += cycle_period;
  EXPECT_TRUE(run.at(time).closed.has(Contactor::precharge));
  EXPECT_GE(run.at(time).bus_voltage, 0.95 * 28 * 3.7);
}

TEST(Case, FormulaStaysOpenAfterItsSupplyDrops) {
  const Played run{"formula", "formula-restarts-itself"};
  EXPECT_TRUE(run.at(3900_ms).connected);
  EXPECT_EQ(run.time_connected(4100_ms), 0_ms);
  EXPECT_EQ(run.first(start_refused).finding.reason, Reason::new_start_needed);
}

TEST(Case, TheMasterControllerIsAStartRequest) {
  const Played run{"formula", "master-controller-latches"};
  EXPECT_TRUE(run.never(trip));
  EXPECT_TRUE(run.at(5900_ms).closed.empty());
  EXPECT_TRUE(run.at(7_s).connected);
}

TEST(Case, ABoardWithWornFlashDoesNotClose) {
  const Played run{"solar", "worn-flash-forgets"};
  EXPECT_EQ(run.time_with([](const auto& car) { return !car.closed.empty(); }, 4100_ms), 0_ms);
  EXPECT_TRUE(run.heard.live.back().status.latched.has(Fault::board_failure));
}

TEST(Case, ATripThatNobodyHeardIsReportedAfterAClearAndAPowerCycle) {
  const Played run{"solar", "trip-lost-for-good", {5_s, 20_s}};
  EXPECT_EQ(run.first(last_trip).finding,
            (Finding{Fault::over_temperature_discharge, Place::sensor, 1, 500, 450}));
  EXPECT_EQ(run.heard.gauges.count(Gauge::trip_count), 1);
  EXPECT_EQ(run.heard.gauges.count(Gauge::last_trip),
            static_cast<int>(Fault::over_temperature_discharge));
}

TEST(Case, EcoStaysAwakeOnAWeldedRelay) {
  const Played run{"eco", "sleeps-while-live"};
  EXPECT_TRUE(run.never(sleep) && run.seen.back().lamp);
}

TEST(Case, ADeadChargerDoesNotDrainEco) {
  const Played run{"eco", "dead-charger-drains-eco"};
  EXPECT_TRUE(run.at(9_s).connected);
  EXPECT_EQ(run.first(recovery_ended).finding.reason, Reason::falling);
  EXPECT_EQ(run.time_connected(10'200_ms), 0_ms);
  EXPECT_FALSE(run.never(sleep));
}

TEST(Case, EcoSaysOnceWhyItIgnoresTheCharger) {
  const Played run{"eco", "eco-on-the-bench"};
  EXPECT_EQ(run.first(clear_refused).finding.reason, Reason::speed_unknown);
  EXPECT_EQ(run.heard.of_kind(clear_refused).size(), 1);
}

TEST(Case, AFlatPackChargesWithItsFaultStillLatched) {
  const Played run{"solar", "flat-pack-never-charges"};
  EXPECT_EQ(run.at(5900_ms).current, 0);
  EXPECT_EQ(run.at(7_s).current, 10);
  EXPECT_EQ(run.at(10_s).current, 0);
  EXPECT_EQ(run.at(14_s).current, 10);
  EXPECT_EQ(run.time_with([](const auto& car) { return !car.lamp; }, 3_s), 0_ms);
  EXPECT_TRUE(run.never(cleared));
}

TEST(Case, AFlatSupplementalBatteryCharges) {
  const Played run{"solar", "supplemental-never-charges"};
  EXPECT_EQ(run.seen.back().supplemental_current, 3);
  EXPECT_TRUE(run.seen.back().lamp && !run.seen.back().connected);
}

TEST(Case, BleedingGoesOnAfterTheCutOff) {
  const Played run{"eco", "over-voltage-deadlock"};
  EXPECT_EQ(run.at(4_s).bleeding, CellMask{0b100});
  EXPECT_EQ(run.at(19_s).bleeding, CellMask{0b100});
}

TEST(Case, OneCountOfOffsetIsNoCharge) {
  const Played run{"formula", "one-count-of-offset"};
  EXPECT_TRUE(run.never(trip));
  EXPECT_EQ(run.heard.live.back().status.current.value(), 0_A);
}

}  // namespace
}  // namespace packwatch::test
