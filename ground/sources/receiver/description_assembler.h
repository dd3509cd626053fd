#pragma once

#include <deque>
#include <map>
#include <optional>

#include "ground/sources/receiver/packet.h"

namespace packwatch::ground {

/// Joins the parts of one boot's description. Each call gives the description if it has become
/// whole, or has changed.
class DescriptionAssembler {
 public:
  /// `gaps` is how often packets have been missed so far.
  std::optional<Description> add(const DescriptionPart& part, std::uint64_t gaps,
                                 Breaches& breaches);
  /// A description with no live interval waits until two snapshots have shown it.
  std::optional<Description> hear_live(Millis time, Breaches& breaches);
  /// Stops that wait.
  std::optional<Description> flush(Breaches& breaches);

  /// These two are known from the first part on.
  Layout layout() const { return head_ ? head_->layout : Layout{}; }
  std::optional<Millis> live_interval() const;
  /// Null until there has been a whole one.
  const Description* whole() const { return whole_ ? &*whole_ : nullptr; }

 private:
  struct HeardLimit {
    PlainLimit limit;
    std::size_t packet;  ///< Its packet's `limits_before`.
    std::size_t index;
  };

  void add_limits(const DescriptionPart& part, Breaches& breaches);
  void add_segments(const DescriptionPart& part, Breaches& breaches);
  bool gives_up(const DescriptionPart& part, std::uint64_t gaps, Breaches& breaches);
  bool has_all_limits() const { return limits_.size() >= limit_count_; }
  bool has_all_segments() const { return segments_.size() >= segment_count_; }
  std::optional<Description> offer(Breaches& breaches);
  Limits limits(Breaches& breaches) const;
  PackSegments segments(Breaches& breaches) const;

  std::optional<Description> head_;  ///< As sent, without the lists.
  std::vector<HeardLimit> limits_;
  std::size_t limit_count_ = 0;
  int limit_lists_replaced_ = 0;
  bool limits_miscounted_ = false;
  std::map<std::size_t, PackSegment> segments_;
  std::size_t segment_count_ = 0;

  std::uint64_t gaps_ = 0;
  int unbroken_rounds_ = 0;
  bool given_up_ = false;

  std::optional<Millis> last_live_;
  std::deque<Millis> live_steps_;
  bool awaits_interval_ = false;
  std::optional<Description> whole_;
};

}  // namespace packwatch::ground
