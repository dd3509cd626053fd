#pragma once

#include "ground/rules/rule.h"

namespace packwatch::ground {

/// A car that has gone silent, without having said that it was going to sleep.
class LostLinkRule final : public Rule {
 public:
  using Rule::Rule;

  std::vector<Condition> conditions(Moment now) const override;
};

}  // namespace packwatch::ground
