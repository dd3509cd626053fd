#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "ground/sources/import/signal_pattern.h"

namespace packwatch::ground {

/// When a value that comes again and again was last heard, and whether it is still current.
class Cadence {
 public:
  void hear(Millis time) {
    if (last_ && time > *last_) step_before_ = std::exchange(step_, time - *last_);
    last_ = time;
  }
  /// For three of its own steps. One long silence does not make the step long.
  bool fresh(Millis time) const {
    return last_ && time - *last_ <= std::clamp(std::min(step_, step_before_) * 3, 2_s, 600_s);
  }

 private:
  std::optional<Millis> last_;
  Millis step_;
  Millis step_before_;
};

/// The latest of each cell, of each temperature, or of one quantity. A source may have more places
/// for them than the pack fills, so it first learns which are in use.
class ReadingRow {
 public:
  struct Place {
    double value = 0;
    Validity validity = Validity::missing;
    bool bleeding = false;
    bool unsent = false;
    Cadence cadence;
    std::optional<Millis> leapt_at;  ///< When it last moved by more than ten in one step.
    std::int64_t heard = 0;
    std::int64_t marked_absent = 0;
    std::int64_t sound = 0;
  };

  /// `mapped` must outlive it. Throws InputError.
  ReadingRow(const MappedReadings& mapped, const std::vector<SourceSignal>& among);

  /// Whether this signal is one of the row's, or helps to place them.
  bool takes(std::size_t signal) const { return taken_[signal]; }
  /// Whether the record holds any of the row.
  bool hear(const SignalRecord& record);
  /// Whether the record would replace a reading that is in no snapshot yet.
  bool would_replace(const SignalRecord& record) const;

  /// The places in use, as far as has been heard.
  std::size_t count_in_use() const;
  /// Numbers those places, which is what readings() then gives.
  void settle();
  /// Keeps the numbering, for a second pass through a file.
  void forget_values();
  bool all_heard() const;

  const std::vector<Place*>& places() const { return in_use_; }
  template <class Q>
  std::vector<Reading<Q>> take_readings(Millis time) {
    std::vector<Reading<Q>> readings;
    for (Place* const place : in_use_) {
      place->unsent = false;
      const Validity validity = place->cadence.fresh(time) ? place->validity : Validity::missing;
      readings.push_back(validity == Validity::valid ? Reading{Q::from_si(place->value)}
                                                     : validity);
    }
    return readings;
  }

 private:
  struct Bound {
    /// The name's place in the map's list, a place for the index, and each {n}. With an index, the
    /// message's turn comes last.
    Numbers key;
    std::vector<std::size_t> valid_if;
    std::vector<std::size_t> balancing;
  };

  std::optional<Numbers> key_in(const SignalRecord& record, const Bound& bound) const;
  /// From the record or, if the flag has a message of its own, as it was last heard.
  std::optional<double> flag_in(const SignalRecord& record,
                                const std::vector<std::size_t>& wanted) const;
  void update(Place& place, double raw, const SignalRecord& record, const Bound& bound) const;
  static bool in_use(const Place& place);

  const MappedReadings* mapped_;
  std::map<std::size_t, Bound> bound_;  ///< By signal.
  std::vector<std::size_t> indexes_;
  std::map<std::size_t, double> last_flags_;
  std::vector<bool> taken_;
  std::map<Numbers, Place> places_;
  std::vector<Place*> in_use_;
};

}  // namespace packwatch::ground
