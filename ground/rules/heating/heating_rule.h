#pragma once

#include <map>
#include <optional>
#include <vector>

#include "ground/rules/heating/heat_watch.h"
#include "ground/rules/rule.h"

namespace packwatch::ground {

/// A pack that gets hotter after its trip. With the contactors open, that heat is its own. What
/// the car sends late is put in its place, and the watch goes over that time again.
class HeatingRule final : public Rule {
 public:
  HeatingRule(RuleContext& context, const db::Reader& past);

  std::vector<Condition> conditions(Moment now) const override;
  void on_segment(const Segment& segment) override;
  void on_description(const Segment& segment, const Description& car) override;
  void on_snapshot(const Snapshot& snapshot) override;
  void on_newest(const Snapshot& snapshot) override;
  void on_logged(const Snapshot& snapshot) override;
  void on_trip(const Trip& trip) override;
  void finish() override;

  bool is_heating(const Finding& finding) const;
  bool any_heating() const { return watch_.any_heating(); }

 private:
  void hear_in_order(const Snapshot& snapshot, bool latched);
  void hear_late(Millis time, HeatWatch::Look look);
  void go_over_it_again();
  const HeatWatch::Spell* told_of(const HeatWatch::Spell& spell) const;
  void note_as_told(const HeatWatch::Spell& spell);
  void tell_of_the_ended();
  std::string words_for(const Finding& finding) const;

  std::optional<std::uint32_t> car_id_;
  HeatWatch::Marks marks_;  ///< Kept through a reboot, until the car gives its limits again.
  HeatWatch watch_;
  HeatWatch before_;                         ///< As it stood before the looks.
  std::map<Millis, HeatWatch::Look> looks_;  ///< As far back as the car can refill.
  /// Of the newest snapshot. The live pack also marks one from just before a trip that overtook it.
  bool sent_as_latched_ = false;
  Millis heard_until_{-1};
  Millis forgotten_until_{-1};
  bool is_behind_ = false;         ///< The watch has not heard every look.
  std::optional<Millis> late_at_;  ///< When a look last came late, until it has been told of.
  Millis gone_over_at_;
  std::vector<HeatWatch::Spell> ended_;
  std::vector<HeatWatch::Spell> told_;
};

}  // namespace packwatch::ground
