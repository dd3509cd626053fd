#pragma once

#include "ground/rules/rule.h"
#include "ground/series/trend.h"

namespace packwatch::ground {

/// Keeps the last hour for the plots.
class TrendRule final : public Rule {
 public:
  using Rule::Rule;

  void on_description(const Segment& segment, const Description& car) override;
  void on_snapshot(const Snapshot& snapshot) override;
  void on_logged(const Snapshot& snapshot) override;

  const Trend& trend() const { return trend_; }

 private:
  Trend trend_;
};

}  // namespace packwatch::ground
