#pragma once

#include <map>
#include <optional>
#include <set>

#include "common/frame.h"
#include "common/records/listener.h"
#include "common/records/moment.h"
#include "ground/sources/receiver/car_chooser.h"
#include "ground/sources/receiver/clock_unwrapper.h"
#include "ground/sources/receiver/coverage.h"
#include "ground/sources/receiver/decoder.h"
#include "ground/sources/receiver/description_assembler.h"
#include "ground/sources/receiver/event_mender.h"
#include "ground/sources/receiver/link_meter.h"
#include "ground/sources/receiver/numbering.h"
#include "ground/sources/receiver/omissions.h"
#include "ground/sources/receiver/snapshot_assembler.h"
#include "ground/sources/receiver/snapshot_fitter.h"
#include "ground/sources/receiver/status_mender.h"
#include "ground/sources/receiver/timeline.h"
#include "ground/sources/receiver/twin_filter.h"

namespace packwatch::ground {

/// Over all the links together.
struct LinkCounts {
  std::uint64_t bytes = 0;
  std::uint64_t packets = 0;
  std::uint64_t bad_frames = 0;  ///< Noise, damaged frames, and frames that hold no packet.
  std::uint64_t strays = 0;      ///< With a time that has no place in the log.
  std::map<std::uint32_t, OtherCar> other_cars;  ///< Ignored, by car id.
};

/// From the links' bytes to one car's stream of snapshots and events. What another firmware leaves
/// out is filled in, so that nothing after this needs to know whose it is.
class Receiver {
 public:
  using EventId = std::pair<std::uint32_t, std::uint32_t>;  ///< Boot id and number.

  /// What is in the log already.
  struct Logged {
    std::set<EventId> events;
    std::vector<Outage> outages;
    std::string car_name;
    Layout pack;
  };

  Receiver(Listener& listener, Timeline timeline, Logged logged);

  /// Forgets the car, the counts and any half-read frame. It follows the first car that it hears,
  /// unless `choice` says otherwise, though on a live link the log's own gets a few seconds first.
  void start_links(const std::vector<std::string>& names, bool is_recording, CarChoice choice = {});
  void receive(Bytes bytes, Moment now, std::size_t link = 0);
  /// Passes on whatever is still waiting for another packet.
  void flush();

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

  void sort_out(Arrival arrival);
  void ignore(const Packet& packet);
  void admit(Arrival arrival);
  void accept_early();
  void accept(Packet packet, Moment now);
  bool leaps(const Packet& packet) const;
  void use(Packet packet, Moment now);
  void use_events(const std::vector<Event>& events, const Packet& packet);
  void use_latch(const Latch& latch, const Packet& packet);
  std::optional<Millis> place(const Packet& packet, Moment now);
  void begin_segment(const Packet& packet, Moment now);
  Layout pack_at(const Event& event) const;
  void flush_boot();
  void deliver(const std::optional<Description>& description);
  void deliver(Snapshot snapshot);
  void deliver(Event event);
  void tell_breaches();
  void tell_of_overload();
  void tell_of_car(const std::string& words);

  Listener& listener_;
  Timeline timeline_;
  std::set<EventId> known_events_;
  std::vector<Input> inputs_;

  // In the order in which a packet meets them.
  Decoder decoder_;
  CarChooser cars_;
  ClockUnwrapper clocks_;
  TwinFilter twins_;
  Numbering numbering_;
  Omissions omissions_;
  SnapshotFitter fitter_;
  SnapshotAssembler snapshots_;
  DescriptionAssembler descriptions_;
  EventMender events_;
  StatusMender statuses_;
  Coverage coverage_;

  Breaches breaches_;           ///< Not yet told.
  std::set<std::string> told_;  ///< The fields of those that have been.
  std::set<std::string> told_of_cars_;
  bool told_of_overload_ = false;

  bool is_recording_ = false;
  Layout pack_;  ///< As this car id last described it, in any boot.
  Millis live_interval_;
  Millis packet_time_;  ///< Of the packet in hand, which can push out a snapshot from long before.
  std::vector<Arrival> early_;  ///< Repeats from a boot that has no segment yet.
  std::optional<Packet> doubted_;
  std::optional<Millis> newest_live_;
  int strays_in_a_row_ = 0;
  LinkCounts counts_;
};

}  // namespace packwatch::ground
