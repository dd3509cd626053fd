#pragma once

#include "ground/rules/health/pack_health.h"
#include "ground/rules/rule.h"

namespace packwatch::ground {

/// Weak cells and hot sensors.
class HealthRule final : public Rule {
 public:
  HealthRule(RuleContext& context, const db::Reader& past);

  std::vector<Condition> conditions(Moment now) const override;
  void on_segment(const Segment& /*segment*/) override { health_.hear_reboot(); }
  void on_description(const Segment& /*segment*/, const Description& car) override {
    health_.set_capacity(car.capacity);
  }
  void on_newest(const Snapshot& snapshot) override;
  void on_logged(const Snapshot& snapshot) override;
  void on_tick() override;

  /// As last judged.
  const std::vector<Concern>& concerns() const { return concerns_; }

 private:
  PackHealth health_;
  std::optional<Millis> last_logged_boot_;
  std::optional<Millis> heard_until_;
  Millis judged_at_;
  std::vector<Concern> concerns_;
};

}  // namespace packwatch::ground
