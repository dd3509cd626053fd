#include <gmock/gmock.h>

#include "tests/station_judge/campaign.h"
#include "tests/station_judge/words.h"
#include "tests/support/scripted_pit.h"

namespace packwatch::station_judge {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

constexpr const char* half_a_minute = "time_s,voltage_v\n0,3.7\n30,3.7\n";

struct LogsInMemory : ::testing::Environment {
  void SetUp() override { keep_logs_in_memory(); }
};
const auto* const logs_in_memory = ::testing::AddGlobalTestEnvironment(new LogsInMemory);

Evidence heard_through(const Tape& tape, const char* crew) {
  return gather_evidence(tape, test::parse_crew("crew.txt", crew));
}

TEST(StationJudge, FindsNothingInASeededShareOfStories) {
  const Tally tally = try_stories(usual_cars(), 0, 480, 1);
  for (const auto& [kind, seeds] : tally.kinds)
    ADD_FAILURE() << kind << ". See ./run judge station --replay " << *seeds.begin();
  EXPECT_GT(tally.alarms, 480U);
  EXPECT_LT(tally.needless_per_hour(), 5);
}

TEST(StationJudge, TalliesTheSameWithAnyNumberOfJobs) {
  const Tally one = try_stories(usual_cars(), stories_per_tape - 3, 6, 1);
  const Tally two = try_stories(usual_cars(), stories_per_tape - 3, 6, 2);
  EXPECT_GT(one.simulated, 6_s * 30);
  EXPECT_EQ(one.simulated, two.simulated);
  EXPECT_EQ(one.alarms, two.alarms);
  EXPECT_EQ(one.kinds, two.kinds);
}

TEST(StationJudge, SeesWhatScriptedPitReplaysFromTheSameFiles) {
  const std::vector<Profile> profiles = usual_cars();
  for (const std::uint32_t seed : {3U, 25U, 41U}) {
    const Story story = tell_story(profiles, seed);
    const Tape tape = story.tape();
    test::ScriptedPit pit{*story.profile, story.car.csv(), story.crew_text()};
    for (const Look& look : gather_evidence(tape, story.ground).looks) {
      pit.run_to(look.time);
      ASSERT_EQ(pit.view().banner.title, look.banner.title) << seed << " at " << look.time.si();
      ASSERT_EQ(pit.view().banner.detail, look.banner.detail) << seed << " at " << look.time.si();
    }
  }
}

TEST(StationJudge, ShrinksAStoryToWhatItsFailureNeeds) {
  const Profile profile = load_profile("bench");
  const Story story{&profile,
                    {{{"speed_kmh", "40", 1_s, 3_s}, {"cutoff", "1", 4_s, 5_s}}, 30_s},
                    test::parse_crew("crew.txt", "1 ack\n2 loss 5\n6 restart\n7 ack\n")};
  const Story small = shrink(story, [](const Tape& tape, const Script& script) {
    return !tape.latches.empty() &&
           std::ranges::count(script, Verb::restart, &test::CrewAction::verb) > 0;
  });
  EXPECT_EQ(small.car.csv(), "time_s,cutoff\n0,\n4,1\n");
  EXPECT_EQ(small.crew_text(), "6 restart\n");
}

TEST(StationJudge, RefusesACarThatItsStoriesDoNotFit) {
  EXPECT_THAT(test::complaint_of([] { tell_car_story(load_profile("nimh"), 0); }),
              HasSubstr("does not fit the stories"));
}

TEST(StationJudge, TapesALatchAcrossAPowerCut) {
  const Tape tape{load_profile("bench"), "trace.csv",
                  "time_s,cutoff,power,reset_button\n0,0,1,0\n2,1,1,0\n3,0,0,0\n6,0,1,0\n"
                  "9,0,1,1\n9.2,0,1,0\n11,0,1,0\n"};
  ASSERT_EQ(tape.latches.size(), 1U);
  EXPECT_NEAR(tape.latches[0].from.si(), 2, 0.2);
  EXPECT_NEAR(tape.latches[0].cleared.si(), 9, 0.2);
  EXPECT_NEAR(tape.boots.rbegin()->second.si(), 6, 0.1);
}

TEST(StationJudge, ReadsChannelsAndValuesFromWords) {
  const char* const text = "Sensor 9 at -17.5 °C, limit 45.0 °C. Weak cell, cell 17 at 4.121 V";
  EXPECT_THAT(channels_in(text), ElementsAre(Channel{Place::cell, 17}, Channel{Place::sensor, 9}));
  EXPECT_THAT(values_in(text, Place::sensor), ElementsAre(-17.5, 45));
  EXPECT_THAT(values_in(text, Place::cell), ElementsAre(4.121));
}

TEST(ScriptedLink, LagGrowsHoldsAndDrains) {
  const Tape tape{load_profile("bench"), "trace.csv", half_a_minute};
  const Evidence evidence = heard_through(tape, "4 lag\n14 lag holds\n20 lag ends\n");
  EXPECT_NEAR(evidence.heard_by(14_s).si(), 9, 0.5);
  EXPECT_NEAR(evidence.heard_by(20_s).si(), 15, 0.5);
  EXPECT_NEAR(evidence.heard_by(24_s).si(), 24, 0.2);
}

TEST(ScriptedLink, LosesTheShareOfFramesThatItIsTold) {
  const Tape tape{load_profile("bench"), "trace.csv", half_a_minute};
  const auto arrived = static_cast<double>(heard_through(tape, "0 loss 30\n").arrivals.size());
  EXPECT_NEAR(arrived / static_cast<double>(tape.frames.size()), 0.7, 0.05);
  EXPECT_THAT(test::complaint_of([] { test::parse_crew("crew.txt", "1 loss 130\n"); }),
              HasSubstr("is not a percentage"));
}

TEST(ScriptedLink, CarriesAnotherCarWhileOursIsOutOfRange) {
  test::ScriptedPit pit{load_profile("solar"), half_a_minute, "3 link down\n4 other car on\n"};
  pit.run_to(4_s);
  const std::uint64_t ours = pit.station().counts().bytes;
  pit.run_to(5_s);
  EXPECT_GT(pit.station().counts().bytes, ours);
}

}  // namespace
}  // namespace packwatch::station_judge
