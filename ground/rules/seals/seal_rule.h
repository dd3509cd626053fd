#pragma once

#include "ground/checklists/objection.h"
#include "ground/rules/rule.h"
#include "ground/rules/seals/seals.h"

namespace packwatch::ground {

/// A car that reports other limits than it was sealed with.
class SealRule final : public Rule {
 public:
  SealRule(RuleContext& context, const db::Reader& past);

  std::vector<Condition> conditions(Moment now) const override;
  void on_description(const Segment& segment, const Description& /*car*/) override {
    car_id_ = segment.car_id;
  }
  void on_tick() override;

  /// Seals the limits that the car reports now. Throws InputError.
  Objection seal_digest(const std::string& person, Moment now);

  /// The car's; null if it has none.
  const Seal* seal() const;
  /// Empty unless the seal is broken.
  std::string warning() const;

 private:
  Seals seals_;
  std::uint32_t car_id_ = 0;
  Millis read_at_;
};

}  // namespace packwatch::ground
