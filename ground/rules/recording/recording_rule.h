#pragma once

#include "ground/rules/rule.h"

namespace packwatch::ground {

/// A log that cannot be written.
class RecordingRule final : public Rule {
 public:
  using Rule::Rule;

  std::vector<Condition> conditions(Moment now) const override;
};

}  // namespace packwatch::ground
