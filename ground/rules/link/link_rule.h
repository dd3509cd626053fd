#pragma once

#include "ground/rules/rule.h"

namespace packwatch::ground {

/// A car that has gone silent without having said that it was going to sleep, or whose time falls
/// behind the clock.
class LinkRule final : public Rule {
 public:
  using Rule::Rule;

  std::vector<Condition> conditions(Moment now) const override;
  void on_newest(const Snapshot& snapshot) override;

 private:
  std::optional<Millis> behind_since_;
};

}  // namespace packwatch::ground
