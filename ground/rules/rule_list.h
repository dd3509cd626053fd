#pragma once

#include <functional>
#include <type_traits>

#include "ground/checklists/objection.h"
#include "ground/rules/rule.h"

namespace packwatch::ground {

/// Every rule, with the live pack that they read and the alarms that they raise.
class RuleList final : public RuleContext {
 public:
  /// Carries on from `past`, which is the log as it stands. The live pack stays empty until the
  /// car is heard. Throws InputError.
  RuleList(RuleSettings settings, db::Sink& log, const db::Reader& past,
           void (*add_rules)(RuleList&, const db::Reader&));

  template <class R>
  void add(const db::Reader& past) {
    if constexpr (std::is_constructible_v<R, RuleContext&, const db::Reader&>) {
      rules_.push_back(std::make_unique<R>(*this, past));
    } else {
      static_assert(std::is_constructible_v<R, RuleContext&>,
                    "A rule needs `using Rule::Rule;`, or a constructor like it.");
      rules_.push_back(std::make_unique<R>(*this));
    }
  }

  using RuleContext::start_link;
  /// For the calls that follow.
  void set_time(Moment now);

  void hear(const Segment& segment);
  void hear(const Segment& segment, const Description& car);
  void hear(const Snapshot& snapshot, bool newest);
  void hear(const GaugeReport& report);
  void hear(const Event& event);
  void hear(const Trip& trip);
  void hear_remark(Millis time, const std::string& words);

  void catch_up();
  void tick();
  void finish();
  /// Runs what a person asked for between two looks at the pack.
  Objection work(const std::function<Objection()>& act);
  Objection acknowledge(const std::string& person);

  /// Of every rule: the worst first and, among equals, in the order of the rules.
  std::vector<Condition> conditions(Moment now) const;

 private:
  std::vector<Condition> every_condition(Moment now) const;
  void pass_time_in_the_file(Millis log_time);
  void update_alarms();

  Millis steady_;   ///< The station's own, also while a file is read.
  Millis read_at_;  ///< When the latest snapshot came, by that clock.
};

}  // namespace packwatch::ground
