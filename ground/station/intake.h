#pragma once

#include <functional>
#include <set>
#include <string>

#include "common/records/listener.h"
#include "db/sink.h"
#include "ground/rules/rule_list.h"

namespace packwatch::ground {

/// Hands each record to the log and then to the rules, whether it comes from a link or a file.
class Intake final : public Listener {
 public:
  /// For passing the stream on.
  struct Taps {
    std::function<void(Bytes)> packet;
    std::function<void(const Snapshot&)> live;
  };

  /// Carries on from `past`, which is the log as it stands. Throws InputError.
  Intake(const RuleSettings& settings, db::Sink& log, const db::Reader& past);

  void pass_on_to(Taps taps) { taps_ = std::move(taps); }
  /// Whose words the remarks are.
  void name_the_bms(const std::string& name) { bms_ = name; }

  RuleList& rules() { return rules_; }
  const RuleList& rules() const { return rules_; }

  void on_packet(Bytes packet) override;
  void on_outage(const Outage& outage) override { log_.add(outage); }
  void on_samples(const Samples& samples) override { log_.add(samples); }
  void on_remark(Millis time, const std::string& words) override;
  void on_notice(const char* kind, const std::string& words) override;
  void on_segment(const Segment& segment) override;
  void on_description(const Segment& segment, const Description& description) override;
  void on_snapshot(const Snapshot& snapshot, bool newest) override;
  void on_gauges(const GaugeReport& report) override;
  void on_event(const Event& event) override;
  void on_trip(const Trip& trip) override { rules_.hear(trip); }

 private:
  db::Sink& log_;
  RuleList rules_;
  Taps taps_;
  std::string bms_;
  Millis end_;                     ///< Of the log.
  std::set<std::string> noticed_;  ///< The words of the notices in it.
};

}  // namespace packwatch::ground
