#pragma once

#include "ground/rules/rule.h"

namespace packwatch::ground {

/// What another maker's BMS says in words is an alarm.
class RemarkRule final : public Rule {
 public:
  using Rule::Rule;

  void on_remark(Millis time, const std::string& words) override;
};

}  // namespace packwatch::ground
