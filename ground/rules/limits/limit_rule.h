#pragma once

#include <map>
#include <optional>

#include "common/measures/margin.h"
#include "ground/rules/rule.h"

namespace packwatch::ground {

/// Readings that are near a limit, past it or untrusted, and what the car doubts of its own
/// measurements. It goes on after a trip, since a latched pack can still get worse.
class LimitRule final : public Rule {
 public:
  using Rule::Rule;

  std::vector<Condition> conditions(Moment now) const override;
  void on_newest(const Snapshot& snapshot) override;

 private:
  void add_limit(const Margin& nearest, const std::vector<Margin>& all, bool in_force,
                 std::vector<Condition>& found) const;
  void add_untrusted(std::vector<Condition>& found) const;
  void mark_what_the_trip_told(Fault fault, std::vector<Symptom>& symptoms) const;

  std::map<Fault, Millis> due_at_;  ///< When a limit that is reached must have tripped the car.
  Millis last_time_;
  std::optional<Millis> stale_since_;
  FaultSet recovered_;  ///< Latched, and since measured clear.
};

}  // namespace packwatch::ground
