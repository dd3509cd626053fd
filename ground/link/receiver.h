#pragma once

#include <map>
#include <optional>
#include <set>

#include "common/frame.h"
#include "ground/link/assembler.h"
#include "ground/link/decoder.h"
#include "ground/link/timeline.h"
#include "ground/pack/moment.h"

namespace packwatch::ground {

/// Gets what a Receiver makes of the bytes, in log time.
class Listener {
 public:
  virtual void on_segment(const Segment& segment) = 0;
  virtual void on_description(const Segment& segment, const Description& description) = 0;
  /// `newest` is true only for a live snapshot that is later than every one before it.
  virtual void on_snapshot(const Snapshot& snapshot, bool newest) = 0;
  virtual void on_gauges(const GaugeReport& report) = 0;
  /// Once for each event, however often the car repeats it.
  virtual void on_event(const Event& event) = 0;
  /// The trip that began a latch. It comes again for as long as the latch holds.
  virtual void on_trip(const Trip& trip) = 0;

 protected:
  ~Listener() = default;
};

struct LinkCounts {
  std::uint64_t bytes = 0;
  std::uint64_t packets = 0;
  std::uint64_t bad_frames = 0;  ///< Noise, damaged frames, and packets that make no sense.
  std::uint64_t strays = 0;      ///< From an earlier boot, with no place left in the log.
  std::map<std::uint32_t, std::uint64_t> other_cars;  ///< Ignored packets, by car id.
};

/// From a link's bytes to snapshots and events. It follows the first car that it hears.
class Receiver {
 public:
  using EventId = std::pair<std::uint32_t, std::uint32_t>;  ///< Boot id and number.

  /// `known_events` are already in the log.
  Receiver(Listener& listener, Timeline timeline, std::set<EventId> known_events);

  /// Forgets the car, the counts and any half-read frame.
  void start_link(bool is_recording);
  void receive(Bytes bytes, Moment now);
  /// Passes on snapshots that are still waiting for a part.
  void flush() { snapshots_.flush(); }

  const LinkCounts& counts() const { return counts_; }

 private:
  void accept(Packet packet, Moment now);
  std::optional<Millis> place(const Packet& packet, Moment now);
  void deliver(const Snapshot& snapshot);
  void deliver(Event event);

  Listener& listener_;
  Timeline timeline_;
  std::set<EventId> known_events_;
  FrameReader frames_;
  Decoder decoder_;
  SnapshotAssembler snapshots_;
  DescriptionAssembler descriptions_;

  bool is_recording_ = false;
  std::optional<std::uint32_t> car_id_;
  std::optional<Millis> newest_live_;
  int strays_in_a_row_ = 0;
  LinkCounts counts_;
};

}  // namespace packwatch::ground
