#pragma once

#include <optional>

#include "ground/rules/rule.h"

namespace packwatch::ground {

/// A board that restarts while the car is moving. It drops the contactors, and watches nothing
/// meanwhile.
class RebootRule final : public Rule {
 public:
  RebootRule(RuleContext& context, const db::Reader& past);

  void on_segment(const Segment& segment) override;
  void on_snapshot(const Snapshot& snapshot) override;

 private:
  void raise(Speed speed);

  std::optional<Segment> boot_;
  bool in_question_ = false;  ///< That boot followed another of the same car, and had no alarm.
  Speed speed_before_;
  bool heard_to_the_end_ = false;  ///< Of the boot before.
};

}  // namespace packwatch::ground
