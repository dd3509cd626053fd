#pragma once

#include <cmath>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "common/records/listener.h"
#include "ground/sources/import/reading_row.h"

namespace packwatch::ground {

/// Turns another maker's signals into snapshots, events and samples, as a Packwatch car would have
/// sent them. Until start(), it only learns the pack's layout and pace.
class PackMapper {
 public:
  /// `map` must outlive it. Throws InputError.
  PackMapper(const PackMap& map, const std::vector<SourceSignal>& among);

  /// In time order.
  void hear(const SignalRecord& record);
  /// Time passes with nothing heard.
  void advance(Millis time);

  /// The pack as it has been learnt. Throws InputError if it is too large for a log. Segments that
  /// do not fit it are left out, and start() gives notice of that.
  Description settle();
  /// Whether a cell or sensor has turned up since settle().
  bool outgrown() const;
  /// For a second pass through a file.
  void forget_values();
  /// From now on `listener` is told, with `shift` added to every time.
  void start(Listener& listener, std::uint32_t boot_id, Millis shift);

 private:
  struct Watched {
    const MappedState* state;
    std::vector<std::size_t> sources;  ///< In order.
    bool holds = false;                ///< By any of them.
    Cadence cadence;
    std::set<std::size_t> holding;

    bool hear(const SignalRecord& record);
  };
  struct Logged {
    std::string name;  ///< Empty for a signal that is part of the pack.
    std::string unit;
    double value = NAN;
    Millis time{INT32_MIN};
  };

  ReadingRow& row(Role role) { return rows_[static_cast<std::size_t>(role)]; }
  const ReadingRow& row(Role role) const { return rows_[static_cast<std::size_t>(role)]; }
  PackSegments settle_segments();
  void log_other_signals(const SignalRecord& record);
  void send_snapshot();
  Snapshot take_snapshot(Millis time);
  void fill_state(Status& status, Millis time) const;
  void send_events(const Snapshot& snapshot);

  const PackMap& map_;
  std::vector<ReadingRow> rows_;
  std::optional<Watched> contactors_;
  std::vector<Watched> faults_;
  std::vector<Logged> logged_;
  Layout layout_;
  std::string segments_misfit_;
  std::optional<Range<Millis>> news_;  ///< Since the last snapshot.
  std::optional<Millis> last_sent_;
  std::map<Millis, std::int64_t> steps_;  ///< How often each came, between snapshots.

  Listener* listener_ = nullptr;
  std::uint32_t boot_id_ = 0;
  std::uint32_t events_ = 0;
  Millis shift_;
  Status told_;
  std::vector<bool> flags_told_;
};

}  // namespace packwatch::ground
