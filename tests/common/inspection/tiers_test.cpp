#include <fmt/core.h>

#include <filesystem>

#include "tests/common/inspection/edited_profile.h"
#include "tests/support/programs.h"

namespace packwatch::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

struct SlowLimit {
  std::string ending;  ///< Of one of solar's limits, from its clear value to its deadline.
  std::string tier;    ///< Of a faster tier, up to its trip's value.
  double inside = 0;
  double beyond = 0;
};

EditedProfile slowed(const std::string& ending) {
  return EditedProfile{"solar"}
      .without("[recovery]")
      .with(ending, ending.substr(0, ending.rfind(' ')) + " 30000");
}

std::string tier_table(const SlowLimit& slow, double trip, const std::string& more = "") {
  const char unit = slow.tier.back();
  const std::string clear = slow.ending.substr(0, slow.ending.find('\n'));
  return fmt::format("[[limit]]\n{} = {}\nwarn_{}{}\n{}\nwithin_ms = 1000\n{}", slow.tier, trip,
                     unit, clear.substr(clear.find(' ')), clear, more);
}

const std::vector<SlowLimit>& slow_limits() {
  static const std::vector<SlowLimit> all{
      {"clear_v = 4.15\nwithin_ms = 500", "fault = 'over_voltage'\ntrip_v", 4.2, 4.25},
      {"clear_v = 3.10\nwithin_ms = 500", "fault = 'under_voltage'\ntrip_v", 2.65, 2.6},
      {"clear_c = 42\nwithin_ms = 1000", "fault = 'over_temperature_discharge'\ntrip_c", 60, 61},
      {"clear_c = 2\nwithin_ms = 1000", "fault = 'under_temperature_charge'\ntrip_c", 0, -1},
      {"clear_c = -18\nwithin_ms = 1000", "fault = 'under_temperature_discharge'\ntrip_c", -20,
       -21},
      {"clear_v = 13.4\nwithin_ms = 2000",
       "battery = 'supplemental'\nfault = 'over_voltage'\ntrip_v", 15, 15.1}};
  return all;
}

TEST(Tiers, ATierAt129DegreesBacksNothingAndStopsTheImage) {
  const std::string path = source_file("tests/fixtures/cases/check-passes-unsafe.toml");
  const Finished check = run_program("packwatch-cli", {"check", path});
  EXPECT_EQ(check.status, 1);
  EXPECT_THAT(check.output, HasSubstr(":151: error: over-temperature may last for 60 s, and the "
                                      "faster tier at 129 °C backs nothing"));
  const Scratch scratch;
  EXPECT_EQ(run_program("packwatch-sim", {"image", path, "--output", scratch.path("a.elf")}).status,
            1);
  EXPECT_FALSE(std::filesystem::exists(scratch.path("a.elf")));
}

TEST(Tiers, ASlowLimitNeedsAPromptTierInsideTheRating) {
  for (const SlowLimit& slow : slow_limits()) {
    SCOPED_TRACE(slow.ending);
    const EditedProfile car = slowed(slow.ending);
    const auto refused = ElementsAre(finding_at("within_ms = 30000", "may last for 30 s"));
    EXPECT_THAT(car.errors(), refused);
    EXPECT_THAT(car.plus(tier_table(slow, slow.beyond)).errors(), refused);
    EXPECT_THAT(car.plus(tier_table(slow, slow.inside)).errors(), IsEmpty());
  }
}

TEST(Tiers, AShortCircuitTierBacksASlowLimitOnlyInsideTheRating) {
  EXPECT_THAT(slowed("warn_a = 100\nclear_a = 5\nwithin_ms = 490").errors(), IsEmpty());
  EXPECT_THAT(slowed("warn_a = 80\nclear_a = 5\nwithin_ms = 490").errors(),
              ElementsAre(HasSubstr("tier at 190 A backs nothing")));
}

TEST(Tiers, ACellsLimitBacksTheStringsButNotTheOtherWayRound) {
  const EditedProfile string = slowed("clear_v = 116.2\nwithin_ms = 500");
  EXPECT_THAT(string.errors(), IsEmpty());
  EXPECT_THAT(string.with("4.15\nwithin_ms = 500", "4.15\nwithin_ms = 30000").errors(),
              Contains(HasSubstr("over-voltage of the string may last")));
}

TEST(Tiers, TheLimitThatAlwaysAppliesBacksTheChargingOneInsideItsRating) {
  const EditedProfile car = slowed("warn_c = 37\nclear_c = 38\nwithin_ms = 1000");
  EXPECT_THAT(car.errors(), IsEmpty());
  EXPECT_THAT(car.with("trip_c = 45", "trip_c = 46").errors(),
              ElementsAre(HasSubstr("46 °C backs nothing: it is beyond the rating of 45 °C")));
}

TEST(Tiers, ATierThatOnlyWarnsOrCannotBeReadIsRefused) {
  const SlowLimit& small = slow_limits().back();
  EXPECT_THAT(slowed(small.ending).plus(tier_table(small, 14, "passive = true")).errors(),
              ElementsAre(HasSubstr("may last for 30 s")));
  const SlowLimit& heat = slow_limits().at(2);
  EXPECT_THAT(slowed(heat.ending).plus(tier_table(heat, 55)).with("130]", "50]").errors(),
              Contains(finding_at("trip_c = 55", "outside the sensor's range")));
}

TEST(Tiers, APromptComparatorInsideTheRatingBacksALimit) {
  const auto errors_with = [](const std::string& comparator) {
    return slowed("clear_c = 42\nwithin_ms = 1000")
        .plus("[[backup]]\nfault = 'over_temperature_discharge'\n" + comparator)
        .errors();
  };
  EXPECT_THAT(errors_with("trip_c = 60\nafter_ms = 20"), IsEmpty());
  EXPECT_THAT(errors_with("trip_c = 80\nafter_ms = 20"), ElementsAre(HasSubstr("backs nothing")));
  EXPECT_THAT(errors_with("trip_c = 60\nafter_ms = 20000"), ElementsAre(HasSubstr("may last")));
}

TEST(Tiers, ATierBeyondWhatTheRulesAllowBacksNothingEither) {
  const auto tiered = [](const std::string& degrees) {
    return EditedProfile{"formula"}
        .with("formula-2025", "fsae-2026")
        .with("max_discharge_c = 60", "max_discharge_c = 80")
        .with("clear_c = 55\nwithin_ms = 1000", "clear_c = 55\nwithin_ms = 60000")
        .plus("[[limit]]\nfault = \"over_temperature_discharge\"\ntrip_c = " + degrees +
              "\nwarn_c = 53\nclear_c = 53\nwithin_ms = 1000");
  };
  const auto found = testing::Contains(finding_at("within_ms = 60000", "beyond the rules' 60 °C"));
  EXPECT_THAT(tiered("79").errors(), found);
  EXPECT_THAT(tiered("59").errors(), testing::Not(found));
}

TEST(Tiers, ALostReadingMayNotOutlastTheLimitsThatItHides) {
  const auto within = [](const std::string& ms) {
    return EditedProfile{"eco"}.with("lost_within_ms = 201", "lost_within_ms = " + ms);
  };
  const auto found = testing::Contains(finding_at("lost_within_ms", "Set it to 1000 or less"));
  EXPECT_THAT(within("10000").errors(), found);
  EXPECT_THAT(within("2000").warnings(), found);
  EXPECT_THAT(within("1000").warnings(), testing::Not(found));
}

TEST(Tiers, ABackupFarBeyondTheRatingIsAWarning) {
  EXPECT_THAT(EditedProfile{"eco"}.with("trip_v = 4.2\n", "trip_v = 5.2\n").warnings(),
              testing::Contains(finding_at("trip_v = 5.2", "far beyond the rating of 4.2 V")));
}

TEST(Tiers, WithNoRatingASlowLimitIsAWarning) {
  const EditedProfile car =
      EditedProfile{"bench"}.with("4.25\nwithin_ms = 500", "4.25\nwithin_ms = 9000");
  EXPECT_THAT(car.errors(), IsEmpty());
  EXPECT_THAT(car.warnings(), Contains(finding_at("within_ms = 9000", "may last for 9 s")));
}

}  // namespace
}  // namespace packwatch::test
