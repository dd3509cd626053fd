#pragma once

#include <array>

#include "ground/rules/guided_tests/guided_test.h"
#include "ground/rules/rule.h"

namespace packwatch::ground {

/// Lets the car confirm the steps of the charging test and the discharging test.
class GuidedTestRule final : public Rule {
 public:
  /// Throws InputError.
  GuidedTestRule(RuleContext& context, const db::Reader& past);

  void catch_up() override;

  /// Test 0 is charging, and 1 discharging.
  GuidedTest& test(std::size_t which) { return tests_.at(which); }
  const GuidedTest& test(std::size_t which) const { return tests_.at(which); }

 private:
  GuidedTest resumed(const char* kind, const db::Reader& past);

  std::array<GuidedTest, 2> tests_;
};

}  // namespace packwatch::ground
