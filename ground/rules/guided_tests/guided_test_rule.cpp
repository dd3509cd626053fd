#include "ground/rules/guided_tests/guided_test_rule.h"

#include "db/reader.h"

namespace packwatch::ground {

GuidedTestRule::GuidedTestRule(RuleContext& context, const db::Reader& past)
    : Rule(context), tests_{resumed("charging_test", past), resumed("discharging_test", past)} {}

GuidedTest GuidedTestRule::resumed(const char* kind, const db::Reader& past) {
  return {kind, past.checklist_entries(),
          [this](const ChecklistEntry& entry) { context_.log().add(entry); }};
}

void GuidedTestRule::catch_up() {
  const Moment now = context_.now();
  for (GuidedTest& test : tests_) test.observe(pack().live(now), pack().limits(), now);
}

}  // namespace packwatch::ground
