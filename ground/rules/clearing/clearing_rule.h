#pragma once

#include "ground/rules/clearing/clearing.h"
#include "ground/rules/rule.h"

namespace packwatch::ground {

/// Keeps the checklist of each trip, and warns of a car that is restarted against it.
class ClearingRule final : public Rule {
 public:
  /// Throws InputError.
  ClearingRule(RuleContext& context, const db::Reader& past);

  std::vector<Condition> conditions(Moment now) const override;
  void on_segment(const Segment& segment) override { clearing_.hear(segment); }
  void on_description(const Segment& segment, const Description& car) override;
  void on_snapshot(const Snapshot& snapshot) override { clearing_.hear(snapshot); }
  void on_newest(const Snapshot& snapshot) override;
  void on_logged(const Snapshot& snapshot) override {
    clearing_.logged().hear(snapshot, pack().limits());
  }
  void on_gauges(const GaugeReport& /*report*/) override { record_the_unheard(); }
  void on_event(const Event& event) override;
  void on_trip(const Trip& trip) override;
  void finish() override { record_the_unheard(); }
  void catch_up() override { observe(pack().live(context_.now())); }

  Clearing& clearing() { return clearing_; }
  const Clearing& clearing() const { return clearing_; }
  Walkthrough& walkthrough() { return clearing_.walkthrough(); }
  const Walkthrough& walkthrough() const { return clearing_.walkthrough(); }

 private:
  void observe(const Snapshot* live);
  void record_the_unheard();

  Clearing clearing_;
};

}  // namespace packwatch::ground
