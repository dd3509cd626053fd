#pragma once

#include <deque>
#include <optional>
#include <set>
#include <vector>

#include "common/records/link_records.h"
#include "common/records/telemetry.h"

namespace packwatch::ground {

/// Knows what the live snapshots of one segment have covered, and so which repeats are news.
/// `gaps` is how often packets have been missed so far.
class Coverage {
 public:
  Coverage() = default;
  /// `gaps` is absent unless the boot was heard from its first packet.
  Coverage(Millis start, std::optional<std::uint64_t> gaps)
      : start_(start), first_gaps_(gaps.value_or(unknown_gaps)) {}
  /// For a log that goes on from `end`, and already has all before it but its `outages`.
  Coverage(Millis start, Millis end, std::vector<Outage> outages)
      : start_(start),
        logged_until_(end),
        logged_outages_(std::move(outages)),
        live_{{end, unknown_gaps}} {}

  void hear_live(const Snapshot& live, std::uint64_t gaps);
  /// `now` is the latest time heard, and `live_interval` is absent until the car has given it.
  bool is_news(const Snapshot& repeat, Millis now, std::optional<Millis> live_interval,
               std::uint64_t gaps);

 private:
  static constexpr std::uint64_t unknown_gaps = UINT64_MAX;

  struct Live {
    Millis time;
    std::uint64_t gaps = 0;
    std::ptrdiff_t holes = 0;
    bool in_turns = false;  ///< The link is too thin for every channel.

    bool whole() const { return holes == 0 || in_turns; }
  };

  enum class Missed { nothing, some, outage };

  Missed missed_in(Millis from, Millis to, const Live& now, std::optional<Millis> interval) const;
  bool is_short(Millis from, Millis to, Millis step) const;
  bool is_logged(Millis time) const;

  Millis start_;
  std::uint64_t first_gaps_ = unknown_gaps;
  std::optional<Millis> logged_until_;
  std::vector<Outage> logged_outages_;
  std::deque<Live> live_;  ///< In order of time.
  std::set<Millis> refilled_;
};

}  // namespace packwatch::ground
