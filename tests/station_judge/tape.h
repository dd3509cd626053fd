#pragma once

#include <limits>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "car/sim/world/world.h"
#include "common/event.h"
#include "common/status.h"

// Every time in the judge is on the story's clock, which no power cut stops.

namespace packwatch::station_judge {

inline constexpr Millis never{INT64_MAX / 2};
inline constexpr double boundless = std::numeric_limits<double>::infinity();

struct Channel {
  Place place = Place::none;
  int number = 0;

  bool operator==(const Channel&) const = default;
};

/// The true course of a cell or a sensor.
struct Course {
  struct Point {
    double value = 0;  ///< In volts or °C.
    /// How far it is past the nearest warning that holds at all times: 0 there, and 1 at the trip.
    double depth = 0;
    bool open = false;
  };

  Channel channel;
  Millis troubled_from = never;  ///< Until then it is beyond doubt healthy.
  std::vector<Point> points;     ///< One for each snapshot_period.

  const Point& at(Millis time) const;
  Range<double> values(Millis from, Millis to) const;
  double deepest(Millis from, Millis to) const;
};

struct Instant {
  bool powered = false;
  bool moving = false;
  bool connected = false;
  bool cell_lead_open = false;  ///< Which spoils the readings of the cells beside it too.
  bool supplemental_troubled = false;
  Status status;  ///< The last that the car has sent.
};

struct Latch {
  Millis from;
  Millis cleared = never;
  std::map<Fault, Millis> onsets;
  std::string key;  ///< The boot and the number of its first trip.
};

struct Sent {
  enum class Kind : std::uint8_t { other, live, history };

  Millis time;
  std::vector<std::uint8_t> bytes;
  std::uint32_t boot = 0;
  Kind kind = Kind::other;
  Millis about;  ///< The moment that it speaks of.
  std::vector<Event> events;
  std::vector<std::size_t> description;  ///< On its last part, the numbers of all its frames.
};

/// One run of a car: what was so, and what it sent. The link is one-way, so nothing that happens
/// on the ground can change it.
struct Tape {
  /// Throws InputError.
  Tape(const Profile& profile, const std::string& file, std::string csv);

  const Instant& at(Millis time) const;
  const Latch* latch_at(Millis time) const;
  /// When the pack or the board first had anything wrong.
  Millis troubled_from() const;

  std::uint32_t car_id;
  Millis length;
  std::vector<Instant> instants;  ///< One for each snapshot_period.
  std::vector<Course> troubled;   ///< The channels that do not stay healthy.
  std::vector<Latch> latches;
  std::map<std::uint32_t, Millis> boots;
  std::vector<Sent> frames;
};

/// A limit of a cell or a sensor.
struct Band {
  double warn = 0;
  double trip = 0;

  double depth_of(double value) const { return (value - warn) / (trip - warn); }
  double value_at(double depth) const { return warn + depth * (trip - warn); }
};

/// Those that hold whether or not the pack is charging, highest first.
std::vector<Band> bands_of(const Profile& profile, Place place);

}  // namespace packwatch::station_judge
