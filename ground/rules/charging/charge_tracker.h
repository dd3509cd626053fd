#pragma once

#include <deque>
#include <functional>
#include <vector>

#include "common/records/charge_record.h"
#include "common/records/telemetry.h"

namespace packwatch::ground {

/// Finds the charges in a stream of live snapshots. It needs only the current, so it follows a
/// charger that the car does not control too.
class ChargeTracker {
 public:
  using Recorder = std::function<void(const ChargeRecord&)>;

  /// The pack every ten seconds of the charge.
  struct Mark {
    Millis time;
    Milliamps current;
    Millivolts spread;
    Decicelsius hottest;
  };

  /// `past` is what the log holds. A charge that it left open is carried on.
  ChargeTracker(std::vector<ChargeRecord> past, Recorder recorder);

  void hear(const Snapshot& live, const Description& car);
  /// Nobody knows how long the board was off, or what happened to the pack meanwhile.
  void hear_reboot();
  /// Logs the open charge as it stands.
  void save() const;

  /// Oldest first. The last may still be open.
  const std::vector<ChargeRecord>& charges() const { return charges_; }
  const ChargeRecord* open() const;
  ChargePhase phase() const { return open() ? phase_ : ChargePhase::idle; }
  std::optional<Millis> time_to_full() const { return open() ? time_to_full_ : std::nullopt; }
  /// Of the last ten minutes.
  const std::deque<Mark>& marks() const { return marks_; }
  Millivolts least_spread() const { return least_spread_; }
  /// How long the open charge has had no current.
  Millis idle_for() const { return last_time_ - last_flow_; }
  /// The open charge began after the car had ended its own, so the car has no hold on it.
  bool is_unbidden() const { return open() && unbidden_; }
  bool flows_unbidden() const { return is_unbidden() && idle_for() == 0_ms; }

 private:
  void look_for_a_start(const Snapshot& live, const Description& car);
  void accumulate(ChargeRecord& charge, const Snapshot& live, const Survey& survey);
  void follow_phase(ChargeRecord& charge, const Snapshot& live, const Description& car);
  void estimate_end(const Snapshot& live, const Description& car);
  bool recovery_has_ended(const Status& status) const;
  std::string reason_to_end(const Snapshot& live, const Description& car) const;
  void close(const std::string& why);

  std::vector<ChargeRecord> charges_;
  Recorder recorder_;
  std::optional<ChargeRecord> budding_;  ///< Current flows, but not yet for long enough to count.
  ChargePhase phase_ = ChargePhase::constant_current;
  bool had_charger_ = false;
  bool unbidden_ = false;
  /// When the pack was last in for charging only. Kept until the car's phase has caught up.
  std::optional<Millis> recovering_at_;
  Millis last_time_;
  Millis last_flow_;
  Milliamps last_current_;
  Milliamps peak_current_;
  Millivolts least_spread_;
  std::deque<Mark> marks_;
  std::optional<Millis> time_to_full_;
};

/// No fault is latched, or the flat pack has been let in to charge.
bool may_charge(const Status& status);
ChargePhase phase_of(const Snapshot& snapshot);
/// "the charger went silent".
std::string stop_text(const Snapshot& snapshot);

}  // namespace packwatch::ground
