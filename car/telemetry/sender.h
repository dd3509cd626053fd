#pragma once

#include <cstdint>
#include <optional>

#include "car/protection/protection.h"
#include "car/telemetry/budget.h"
#include "car/telemetry/encoder.h"
#include "car/telemetry/freeze_frame.h"
#include "car/telemetry/history.h"
#include "car/telemetry/pacer.h"
#include "car/telemetry/radio.h"

namespace packwatch::car {

/// Decides what goes out next: new events, then live data, then repeats. The ground can ask for
/// nothing, so whatever it may have missed is sent again and again.
class Sender {
 public:
  Sender(const Config& config, std::uint32_t boot_id, const Protection& protection);

  /// Offers a live snapshot. One that has not begun to go out by the next is dropped.
  void publish(const Snapshot& snapshot, const Gauges& gauges);
  /// Keeps the present readings, and the snapshots published before them, as the freeze frame.
  void freeze(Millis now, const Status& status, const Gauges& gauges);

  /// Call in every cycle. Sends one frame at most, and never waits.
  void send(Millis now, Radio& radio);
  /// Whether anything new, as against a repeat, has still to go out.
  bool has_news() const;

 private:
  /// A snapshot that is going out, part by part.
  struct Outgoing {
    Snapshot snapshot;
    Origin origin = Origin::live;
    std::size_t channel = 0;
    bool busy = false;
  };

  void remember(const Snapshot& snapshot);
  std::optional<Frame> next_frame(Millis now);
  std::optional<Frame> next_live();
  std::optional<Frame> repeat_due_by(Millis due, Millis now);
  std::optional<Frame> next_of_the_past(Millis now);
  Frame events_from(std::uint32_t& number, Millis now);
  Frame next_part(Outgoing& outgoing);
  Frame next_of_lead_up();

  const Protection& protection_;
  Budget budget_;
  Encoder encoder_;
  Pacer pacer_;

  Snapshot latest_;
  bool latest_unsent_ = false;
  Millis live_due_;
  Outgoing live_;
  Gauges gauges_;
  Millis gauges_time_;
  bool gauges_unsent_ = false;
  Millis gauges_due_;
  std::uint32_t next_new_event_ = 1;

  std::uint32_t next_repeated_event_ = 1;
  std::size_t next_described_ = 0;
  Millis description_due_;
  Millis latch_due_;
  Millis events_due_ = 1_s;

  History history_;
  Summary this_second_;
  std::size_t history_channel_ = 0;
  std::uint32_t past_turns_ = 0;

  LeadUp recent_;
  FreezeFrame frozen_;
  Outgoing replay_;
  std::size_t replay_index_ = 0;  ///< Of the lead-up, newest first.
  bool replay_gauges_ = false;
  bool first_replay_ = false;
  Millis at_trip_due_;
  Millis replay_until_{-1};
};

}  // namespace packwatch::car
