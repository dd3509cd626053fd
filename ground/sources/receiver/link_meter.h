#pragma once

#include <deque>
#include <optional>
#include <string>

#include "common/records/link_records.h"
#include "common/records/moment.h"
#include "ground/sources/receiver/sequence_window.h"

namespace packwatch::ground {

/// The health of one link.
class LinkMeter {
 public:
  explicit LinkMeter(std::string name) : totals_{.link = std::move(name)} {}

  void count_bytes(std::size_t bytes, std::uint64_t bad_frames, Moment now);
  /// A sound frame, from any car, after so many bad ones in all.
  void count_frame(std::uint64_t bad_frames);
  /// Silence for longer than `outage_after` counts as an outage.
  void count_packet(std::uint32_t boot_id, std::uint32_t sequence, Millis outage_after, Moment now);

  const LinkReport& totals() const { return totals_; }
  /// "0.1 s old, 2 % lost, 2.1 kB/s, 3 bad frames, 1 outage". Loss and rate are of the last
  /// seconds.
  std::string summary(Moment now) const;
  /// What to check, if bytes arrive that never form a frame.
  std::string hint() const;
  /// Whether most frames have lately arrived cut, as when a radio's buffer overflows.
  bool seems_overloaded() const { return seems_overloaded_; }

 private:
  struct Mark {
    Millis steady;
    std::uint64_t bytes;
    std::uint64_t packets;
    std::uint64_t lost;
  };

  /// Some sound frames in a row, and what lay between them.
  struct Stretch {
    std::uint64_t bad_before = 0;
    std::uint64_t lost_before = 0;
    std::uint64_t frames = 0;
    std::uint64_t after_damage = 0;
  };

  LinkReport totals_;
  SequenceWindow sequences_;
  std::optional<Millis> heard_at_;
  bool framed_ = false;
  Stretch stretch_;
  std::uint64_t bad_at_last_frame_ = 0;
  bool seems_overloaded_ = false;
  std::uint64_t unframed_bytes_ = 0;
  std::deque<Mark> marks_;  ///< One a second.
};

}  // namespace packwatch::ground
