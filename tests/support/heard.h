#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "ground/sources/receiver/receiver.h"

namespace packwatch::test {

/// All that a receiver makes of a stream.
struct Heard final : Listener {
  void receive(Bytes bytes) { receiver.receive(bytes, {}); }

  std::vector<Event> of_kind(EventKind kind) const {
    std::vector<Event> found = events;
    std::erase_if(found, [&](const Event& event) { return event.kind != kind; });
    return found;
  }

  void on_notice(const char* kind, const std::string& words) override {
    notices.push_back(kind + (": " + words));
  }
  void on_segment(const Segment& segment) override { segments.push_back(segment); }
  void on_description(const Segment& /*segment*/, const Description& heard) override {
    description = heard;
  }
  void on_snapshot(const Snapshot& snapshot, bool is_newest) override {
    if (is_newest) newest.push_back(snapshot.time);
    (snapshot.origin == Origin::live ? live : repeated).push_back(snapshot);
  }
  void on_gauges(const GaugeReport& report) override {
    if (report.origin == Origin::live) gauges = report.gauges;
  }
  void on_event(const Event& event) override { events.push_back(event); }
  void on_trip(const Trip& heard) override { trip = heard; }

  std::vector<std::string> notices;  ///< Each after its kind.
  std::vector<Segment> segments;
  std::optional<Description> description;
  std::vector<Snapshot> live;
  std::vector<Snapshot> repeated;
  std::vector<Millis> newest;
  Gauges gauges;
  std::vector<Event> events;
  std::optional<Trip> trip;
  ground::Receiver receiver{*this, {}, {}};
};

}  // namespace packwatch::test
