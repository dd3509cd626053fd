#include "ground/rules/rule_list.h"

#include <gmock/gmock.h>

#include "db/reader.h"
#include "tests/support/scratch.h"

namespace packwatch::test {
namespace {

using namespace ground;

struct SpeedingRule final : Rule {
  using Rule::Rule;
  std::vector<Condition> conditions(Moment now) const override {
    const Snapshot* const live = pack().live(now);
    if (!live || live->status.motion() != Motion::moving) return {};
    return {{"speeding", Severity::critical, "Too fast for the pit lane"}};
  }
};

struct FollowingRule final : Rule {
  explicit FollowingRule(RuleContext& context)
      : Rule(context), before(context.rule<SpeedingRule>()) {}
  const SpeedingRule& before;
};

TEST(RuleList, ARulesConditionIsOneLoggedAlarmUntilItIsAcknowledgedAndGone) {
  const Scratch scratch;
  db::Writer log{scratch.path("run.db")};
  RuleList rules{
      {}, log, db::Reader{scratch.path("run.db")}, [](RuleList& list, const db::Reader& past) {
        list.add<SpeedingRule>(past);
        list.add<FollowingRule>(past);
      }};
  const auto drive = [&](Millis time, double speed) {
    Snapshot snapshot{time};
    snapshot.status.speed = Reading{decltype(snapshot.status.speed.value())::from_si(speed)};
    snapshot.status.flags.set(Flag::stopped, speed == 0);
    rules.set_time({time});
    rules.hear(snapshot, true);
  };

  drive(1_s, 30);
  drive(2_s, 40);
  EXPECT_EQ(rules.alarms().sounding(), Severity::critical);
  EXPECT_FALSE(rules.acknowledge("Crew One"));
  EXPECT_EQ(rules.alarms().alarms().size(), 1);
  drive(10_s, 0);
  EXPECT_TRUE(rules.alarms().alarms().empty());
  EXPECT_EQ(db::Reader{scratch.path("run.db")}.alarms().size(), 1);
}

TEST(RuleList, ARuleThatAsksForALaterOneIsRefused) {
  const Scratch scratch;
  db::Writer log{scratch.path("run.db")};
  const auto backwards = [](RuleList& list, const db::Reader& past) {
    list.add<FollowingRule>(past);
    list.add<SpeedingRule>(past);
  };
  EXPECT_THROW((RuleList{{}, log, db::Reader{scratch.path("run.db")}, backwards}),
               std::logic_error);
}

}  // namespace
}  // namespace packwatch::test
