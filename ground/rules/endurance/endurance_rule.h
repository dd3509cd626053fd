#pragma once

#include "ground/rules/endurance/endurance.h"
#include "ground/rules/rule.h"

namespace packwatch::ground {

/// Keeps count of what the car has lately used.
class EnduranceRule final : public Rule {
 public:
  using Rule::Rule;

  void on_newest(const Snapshot& snapshot) override { endurance_.hear(snapshot); }

  const Endurance& endurance() const { return endurance_; }

 private:
  Endurance endurance_;
};

}  // namespace packwatch::ground
