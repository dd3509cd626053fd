// The drivers on chips that take their time, with the parts that real boards put around them.
#include <gmock/gmock.h>

#include "common/text/data_files.h"
#include "tests/car/phases.h"
#include "tests/support/boots.h"
#include "tests/support/scratch.h"

namespace packwatch::test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(RealChips, AHealthyCarNeverTripsAtBoot) {
  std::vector<Profile> profiles{profile_with(72, 48, "ltc6813"), profile_with(192, 128)};
  for (const std::string& name : shipped_names("profiles")) profiles.push_back(load_profile(name));
  for (const Profile& profile : profiles) {
    const std::optional<sim::Image> image = image_under_test(profile);
    const int count = image ? 2 : 30;  // `./run bench boots` tries a hundred on each image.
    for (const Range<Millis> off_for : {cold, warm}) {
      const Boots boots = boot_again_and_again(profile, image ? &*image : nullptr, count, off_for);
      EXPECT_EQ(boots.closed, count) << profile.name();
      EXPECT_EQ(boots.trips, 0) << profile.name();
    }
  }
}

TEST(RealChips, ABoardThatStartsJustAsTheChipsFallAsleepDoesNotTrip) {
  for (Millis off = 1770_ms; off <= 1810_ms; off += phase_step()) {
    const Profile profile = load_profile("formula");
    const std::optional<sim::Image> image = image_under_test(profile);
    const Boots boots = boot_again_and_again(profile, image ? &*image : nullptr, 2, {off, off});
    EXPECT_EQ(boots.trips, 0) << off.count;
  }
}

TEST(RealChips, OneHotSensorReadsTrueInEveryBankOfEveryShortChain) {
  for (const int devices : {1, 3, 4}) {
    TestCar car{profile_with(18 * devices, 12 * devices, "ltc6813")};
    for (std::size_t hot = 0; hot < 12; ++hot) {
      car.set_sensors(0.5);
      const std::size_t sensor = car.world.sensors.size() - 1 - hot;
      car.world.sensors[sensor].value = 44;
      car.run_for(400_ms);
      const auto& read = car.heard.live.back().sensors;
      for (std::size_t i = 0; i < read.size(); ++i)
        ASSERT_EQ(read[i].value().count, i == sensor ? 440 : 5) << devices << " chips, " << i;
    }
  }
}

TEST(RealChips, AnOpenLeadBehindALargeFilterIsFoundInTime) {
  const Profile profile = profile_with(36, 6, "ltc6813", "lead_filter_nf = 100");
  for (const std::size_t lead : {0U, 9U, 17U, 35U}) {
    for (const Millis phase : {0_ms, 45_ms, 105_ms, 160_ms}) {
      TestCar car{profile};
      car.run_for(phase);
      car.world.cells[lead].open = true;
      EXPECT_TRUE(car.time_to_open(profile.config.sensing.lost_deadline)) << lead;
      car.run_for(300_ms);
      EXPECT_EQ(car.trips().at(0).finding.channel, lead + 1);
      EXPECT_EQ(car.trips().at(0).finding.reason, Reason::open);
    }
  }
}

TEST(RealChips, AFilterThatNoScanCanTestIsRefusedWithTheLargestThatCan) {
  EXPECT_THAT([] { profile_with(36, 6, "ltc6813", "lead_filter_nf = 1000"); },
              ThrowsMessage<std::runtime_error>(HasSubstr("Fit filters of 170 nF or less")));
  EXPECT_NO_THROW(profile_with(36, 6, "ltc6813", "lead_filter_nf = 170"));
  EXPECT_THAT([] { profile_with(36, 6, "bq76pl536a", "lead_filter_nf = 100"); },
              ThrowsMessage<std::runtime_error>(HasSubstr("no such setting")));
}

TEST(RealChips, ABq76pl536ReadsItsThermistorsOnAnotherNetwork) {
  TestCar car{
      profile_with(12, 4, "bq76pl536a", "thermistor_top_ohm = 1470\nthermistor_bottom_ohm = 1820")};
  for (const double degrees : {-15.0, 25.0, 44.0}) {
    car.set_sensors(degrees);
    car.run_for(400_ms);
    EXPECT_NEAR(car.heard.live.back().sensors[3].value().si(), degrees, 0.11);
  }
}

TEST(RealChips, NoiseAtAnyMomentOfStartUpCostsNoTrip) {
  for (const char* const name : {"solar", "eco", "formula"}) {
    TestCar car{name};
    for (Millis from; from < 400_ms; from += phase_step()) {
      car.world.power = false;
      car.run_for(2500_ms);
      car.world.power = true;
      car.run_for(from);
      car.world.monitors_silent = true;
      car.run_for(cycle_period);
      car.world.monitors_silent = false;
      car.run_for(1_s);
      ASSERT_TRUE(car.trips().empty()) << name << " from " << from.count;
    }
  }
}

TEST(RealChips, NoiseThatWouldPassLaterAlsoPassesAtStartUp) {
  for (const char* const name : {"solar", "eco", "formula"}) {
    TestCar car{name};
    car.world.power = false;
    car.run_for(2500_ms);
    car.world.power = car.world.monitors_silent = true;
    car.run_for(120_ms);
    car.world.monitors_silent = false;
    car.run_for(2_s);
    EXPECT_TRUE(car.trips().empty()) << name;
  }
}

/// Brings `trouble` on at each moment of two scans, with time between for every timer to drain.
void expect_passes_at_any_phase(const Profile& profile, Millis lasting,
                                const std::function<void(sim::World&)>& trouble) {
  for_each_phase(profile, profile.config.sensing.scan_period * 2, [&](TestCar& car, Millis phase) {
    car.run_for(phase);
    trouble(car.world);
    car.run_for(lasting);
    car.world = sim::World{profile};
    car.run_for(700_ms);
    EXPECT_TRUE(car.trips().empty());
  });
}

TEST(RealChips, AGlitchThatFallsOnATestOfTheLeadsPasses) {
  for (const Profile& profile : {load_profile("solar"), profile_with(12, 3)}) {
    expect_passes_at_any_phase(profile, 15_ms, [](sim::World& w) { w.cells[0].value = 0; });
    expect_passes_at_any_phase(profile, 15_ms, [](sim::World& w) { w.cells.back().open = true; });
  }
}

TEST(RealChips, ALoadThatSwingsEveryCellIsNoOpenLeadAndHidesNone) {
  for (const Millis period : {35_ms, 135_ms}) {
    TestCar car{"formula"};
    car.script = [&](Millis now, const sim::Observed&, sim::World& world) {
      const double sag = now.count % period.count < period.count / 3 ? 0.5 : 0;
      for (sim::Probe& cell : world.cells) cell.value -= sag;
    };
    EXPECT_FALSE(car.time_to_open(5_s)) << period.count;
    car.world.cells[4].open = true;
    EXPECT_TRUE(car.time_to_open(500_ms)) << period.count;
  }
}

TEST(RealChips, NeitherAStepInTheLoadNorAnOpenNeighbourDelaysTheTripOnAnOpenLead) {
  for (const bool neighbour : {false, true}) {
    const Profile profile = load_profile(neighbour ? "bench" : "formula");
    for_each_phase(profile, 300_ms, [&](TestCar& car, Millis after) {
      car.world.cells[4].open = true;
      car.script = [&, from = car.now() + after](Millis now, const sim::Observed&, sim::World& w) {
        if (now < from) return;
        w.cells[5].open = neighbour && (now - from).count % 135 < 45;
        for (sim::Probe& cell : w.cells) cell.value -= neighbour ? 0 : 0.55;
      };
      EXPECT_TRUE(car.time_to_open(500_ms));
    });
  }
}

TEST(RealChips, ALinkThatKeepsFailingInATestOfTheLeadsDoesNotKeepCellsBleeding) {
  TestCar car;
  int bleeding = 0;
  car.script = [&](Millis now, const sim::Observed& seen, sim::World& world) {
    world.monitors_stuck = (now.count + 185) % 500 >= 40;
    bleeding += seen.bleeding.any() ? 1 : 0;
  };
  car.run_for(10_s);
  EXPECT_LT(cycle_period * bleeding, 4_s);
}

TEST(RealChips, AStallThatIsTooShortForTheWatchdogPasses) {
  for (const char* const name : {"solar", "eco", "formula"})
    expect_passes_at_any_phase(load_profile(name), 40_ms, [](sim::World& w) { w.hung = true; });
}

TEST(RealChips, NoiseThatSpoilsEveryTestOfTheLeadsHidesNoOpenLead) {
  for (const char* const name : {"solar", "eco", "formula"}) {
    const Profile profile = load_profile(name);
    const Millis scan = profile.config.sensing.scan_period;
    for_each_phase(profile, scan, [&](TestCar& car, Millis phase) {
      car.script = [&](Millis now, const sim::Observed&, sim::World& world) {
        world.monitors_corrupt = (now + phase).count % scan.count < scan.count / 2;
      };
      car.world.cells[2].open = true;
      EXPECT_TRUE(car.time_to_open(profile.config.sensing.lost_deadline));
    });
  }
}

}  // namespace
}  // namespace packwatch::test
