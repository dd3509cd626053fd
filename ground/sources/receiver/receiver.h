#pragma once

#include <map>
#include <optional>
#include <set>

#include "common/frame.h"
#include "common/records/listener.h"
#include "common/records/moment.h"
#include "ground/sources/receiver/assembler.h"
#include "ground/sources/receiver/decoder.h"
#include "ground/sources/receiver/link_meter.h"
#include "ground/sources/receiver/timeline.h"

namespace packwatch::ground {

struct OtherCar {
  std::string name;
  std::uint64_t packets = 0;
};

/// Over all the links together.
struct LinkCounts {
  std::uint64_t bytes = 0;
  std::uint64_t packets = 0;
  std::uint64_t bad_frames = 0;  ///< Noise, damaged frames, and packets that make no sense.
  std::uint64_t strays = 0;      ///< With a time that has no place in the log.
  std::map<std::uint32_t, OtherCar> other_cars;  ///< Ignored, by car id.
};

/// From the links' bytes to one stream of snapshots and events.
class Receiver {
 public:
  using EventId = std::pair<std::uint32_t, std::uint32_t>;  ///< Boot id and number.

  /// `known_events` are already in the log.
  Receiver(Listener& listener, Timeline timeline, std::set<EventId> known_events);

  /// Forgets the car, the counts and any half-read frame. Without `only_car` it follows the first
  /// car that it hears, though on a live link the log's own car gets a few seconds to speak first.
  void start_links(const std::vector<std::string>& names, bool is_recording,
                   std::optional<std::uint32_t> only_car = {});
  void receive(Bytes bytes, Moment now, std::size_t link = 0);
  /// Passes on snapshots that are still waiting for a part.
  void flush() { snapshots_.flush(); }

  /// For another source of data that shares the log.
  Timeline& timeline() { return timeline_; }
  const LinkCounts& counts() const { return counts_; }
  std::size_t links() const { return inputs_.size(); }
  const LinkMeter& meter(std::size_t link) const { return inputs_.at(link).meter; }

 private:
  struct Input {
    LinkMeter meter;
    FrameReader frames;
  };

  /// How much of one recent second has been passed on.
  struct Second {
    std::int64_t number = -1;
    int live = 0;
    bool refilled = false;
  };

  bool is_ours(const Packet& packet, Moment now);
  bool is_news(const Snapshot& snapshot);
  void accept(Packet packet, Moment now);
  bool leaps(const Packet& packet) const;
  void use(Packet packet, Moment now);
  std::optional<Millis> place(const Packet& packet, Moment now);
  void deliver(const Snapshot& snapshot);
  void deliver(Event event);

  Listener& listener_;
  Timeline timeline_;
  std::set<EventId> known_events_;
  std::vector<Input> inputs_;
  SequenceWindow merged_;
  std::array<Second, 512> seconds_{};
  Decoder decoder_;
  SnapshotAssembler snapshots_;
  DescriptionAssembler descriptions_;

  bool is_recording_ = false;
  std::optional<std::uint32_t> car_id_;
  std::optional<Millis> first_heard_;
  Millis outage_after_;
  Millis packet_time_;  ///< Of the packet in hand, which can push out a snapshot from long before.
  std::optional<Packet> doubted_;
  std::optional<Millis> newest_live_;
  int strays_in_a_row_ = 0;
  LinkCounts counts_;
};

}  // namespace packwatch::ground
