#pragma once

#include <array>

#include "common/event.h"
#include "common/fault.h"

namespace packwatch::car {

/// What one cycle's checks found.
class Verdict {
 public:
  void start_cycle() { due_ = reached_ = unclear_ = {}; }

  /// The condition has not been measured clear, with hysteresis.
  void mark_unclear(Fault fault) { unclear_.add(fault); }
  /// The condition holds now, though perhaps not yet for long enough to trip.
  void mark_reached(Fault fault) {
    reached_.add(fault);
    mark_unclear(fault);
  }
  /// The condition must trip now. The first finding of a cycle for each fault is kept.
  void mark_due(const Finding& finding) {
    if (!due_.has(finding.fault)) findings_[static_cast<std::size_t>(finding.fault)] = finding;
    due_.add(finding.fault);
    mark_reached(finding.fault);
  }

  /// Marks a condition that has no hysteresis: reached while it holds, and due once `overdue`.
  void mark(bool holds, bool overdue, const Finding& finding) {
    if (holds) mark_reached(finding.fault);
    if (overdue) mark_due(finding);
  }

  FaultSet due() const { return due_; }
  FaultSet reached() const { return reached_; }
  FaultSet unclear() const { return unclear_; }
  /// For a fault that is due.
  const Finding& finding(Fault fault) const { return findings_[static_cast<std::size_t>(fault)]; }

 private:
  FaultSet due_;
  FaultSet reached_;
  FaultSet unclear_;
  std::array<Finding, fault_table.size()> findings_{};
};

}  // namespace packwatch::car
