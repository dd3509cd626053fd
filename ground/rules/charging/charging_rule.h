#pragma once

#include "ground/rules/charging/charge_tracker.h"
#include "ground/rules/rule.h"

namespace packwatch::ground {

/// Follows and logs each charge, and says what is wrong with the one under way.
class ChargingRule final : public Rule {
 public:
  ChargingRule(RuleContext& context, const db::Reader& past);

  std::vector<Condition> conditions(Moment now) const override;
  void on_segment(const Segment& /*segment*/) override { tracker_.hear_reboot(); }
  void on_newest(const Snapshot& snapshot) override;
  void finish() override;

  const ChargeTracker& tracker() const { return tracker_; }

 private:
  ChargeTracker tracker_;
};

}  // namespace packwatch::ground
