#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "common/records/moment.h"
#include "ground/sources/import/frame_decoder.h"
#include "ground/sources/import/pack_mapper.h"
#include "ground/sources/receiver/timeline.h"

namespace packwatch::ground {

/// A live CAN bus with another maker's devices on it. A map with no pack in it only adds its
/// signals to whatever else is being recorded.
class MappedBus {
 public:
  /// `listener` and `timeline` must outlive it. Throws InputError.
  MappedBus(PackMap map, Listener& listener, Timeline& timeline);

  /// Throws InputError unless the map can read a bus.
  static void check(const PackMap& map);

  void hear(const BusFrame& frame, Moment now);
  void tick(Moment now);

  const PackMap& map() const { return map_; }
  /// What has come of the frames, or what to check if nothing has.
  std::string summary() const;
  bool in_trouble() const { return !failure_.empty() || (frames_ > 0 && decoded_ == 0); }

 private:
  void begin_segment(Moment now);

  PackMap map_;
  Listener& listener_;
  Timeline& timeline_;
  FrameDecoder decoder_;
  PackMapper mapper_;
  SignalRecord record_;
  std::optional<Millis> first_heard_;  ///< This and the next are steady times.
  Millis layout_checked_;
  std::optional<Millis> own_segment_;  ///< Its start.
  Millis shift_;
  Millis end_at_first_;
  Millis last_news_;
  std::int64_t frames_ = 0;
  std::int64_t decoded_ = 0;
  std::int64_t bad_checksums_ = 0;
  std::string failure_;
};

}  // namespace packwatch::ground
