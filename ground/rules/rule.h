#pragma once

#include <string>
#include <vector>

#include "ground/rules/condition.h"
#include "ground/rules/rule_context.h"

namespace packwatch::ground {

/// One thing that the station watches for or keeps track of. A rule overrides only what it needs.
/// Each record reaches the rules in the order of ground/rules/CMakeLists.txt, after the log and
/// the live pack have had it.
///
/// A rule that carries on from what the log holds takes a `const db::Reader&` as its constructor's
/// second argument.
class Rule {
 public:
  explicit Rule(RuleContext& context) : context_(context) {}
  Rule(const Rule&) = delete;
  Rule& operator=(const Rule&) = delete;
  virtual ~Rule() = default;

  /// What is wrong now. It is asked after each newest snapshot and each tick, also with no link.
  virtual std::vector<Condition> conditions(Moment /*now*/) const { return {}; }
  /// The keys of alarms whose cause `latest` still shows, though it is no condition.
  virtual std::vector<std::string> lingering(const Snapshot& /*latest*/) const { return {}; }

  /// The board has started, or another car is heard.
  virtual void on_segment(const Segment& /*segment*/) {}
  virtual void on_description(const Segment& /*segment*/, const Description& /*car*/) {}
  /// Each one, in any order: live, refilled, or of a freeze frame.
  virtual void on_snapshot(const Snapshot& /*snapshot*/) {}
  /// Then, if it is later than every one before it, again with its gauges filled in.
  virtual void on_newest(const Snapshot& /*snapshot*/) {}
  virtual void on_gauges(const GaugeReport& /*report*/) {}
  virtual void on_event(const Event& /*event*/) {}
  /// It comes again for as long as the latch holds.
  virtual void on_trip(const Trip& /*trip*/) {}
  /// What another maker's BMS says in words.
  virtual void on_remark(Millis /*time*/, const std::string& /*words*/) {}

  /// At the start, the snapshots of the log's last hour, in time order.
  virtual void on_logged(const Snapshot& /*snapshot*/) {}
  /// Time has passed, so the pack may have gone stale. It comes before new bytes, before each
  /// tick, and on both sides of what a person does.
  virtual void catch_up() {}
  /// Several times a second or, in a file, after each snapshot.
  virtual void on_tick() {}
  /// The log is about to close.
  virtual void finish() {}

 protected:
  const LivePack& pack() const { return context_.pack(); }

  RuleContext& context_;
};

}  // namespace packwatch::ground
