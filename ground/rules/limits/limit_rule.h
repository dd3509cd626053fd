#pragma once

#include "ground/rules/rule.h"

namespace packwatch::ground {

/// Readings that are near a limit or untrusted, and what the car doubts of its own measurements.
class LimitRule final : public Rule {
 public:
  using Rule::Rule;

  std::vector<Condition> conditions(Moment now) const override;
  std::vector<std::string> lingering(const Snapshot& live) const override;
};

}  // namespace packwatch::ground
