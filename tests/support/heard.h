#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "ground/link/receiver.h"

namespace packwatch::test {

/// All that a receiver makes of a stream.
struct Heard final : ground::Listener {
  void receive(Bytes bytes) { receiver.receive(bytes, {}); }

  std::vector<Event> of_kind(EventKind kind) const {
    std::vector<Event> found = events;
    std::erase_if(found, [&](const Event& event) { return event.kind != kind; });
    return found;
  }

  void on_segment(const ground::Segment& segment) override { segments.push_back(segment); }
  void on_description(const ground::Segment& /*segment*/,
                      const ground::Description& heard) override {
    description = heard;
  }
  void on_snapshot(const ground::Snapshot& snapshot, bool is_newest) override {
    if (is_newest) newest.push_back(snapshot.time);
    (snapshot.origin == Origin::live ? live : repeated).push_back(snapshot);
  }
  void on_gauges(const ground::GaugeReport& report) override {
    if (report.origin == Origin::live) gauges = report.gauges;
  }
  void on_event(const Event& event) override { events.push_back(event); }
  void on_trip(const ground::Trip& heard) override { trip = heard; }

  std::vector<ground::Segment> segments;
  std::optional<ground::Description> description;
  std::vector<ground::Snapshot> live;
  std::vector<ground::Snapshot> repeated;
  std::vector<Millis> newest;
  Gauges gauges;
  std::vector<Event> events;
  std::optional<ground::Trip> trip;
  ground::Receiver receiver{*this, {}, {}};
};

}  // namespace packwatch::test
