#pragma once

#include <optional>
#include <vector>

#include "ground/rules/rule.h"

namespace packwatch::ground {

/// Data that is not whole: a cell, a sensor or the current that says nothing while the rest is
/// heard, or a car that has not given its limits.
class SilenceRule final : public Rule {
 public:
  using Rule::Rule;

  std::vector<Condition> conditions(Moment now) const override;
  void on_segment(const Segment& /*segment*/) override;
  void on_newest(const Snapshot& snapshot) override;

 private:
  struct Channel {
    std::optional<Millis> heard_at;
    Millis missed_for;  ///< Counted only while snapshots come.
  };

  void hear(Channel& channel, bool heard, Millis time) const;

  std::vector<Channel> cells_;
  std::vector<Channel> sensors_;
  Channel current_;
  std::optional<Millis> last_time_;
};

}  // namespace packwatch::ground
