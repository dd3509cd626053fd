#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "common/records/telemetry.h"

namespace packwatch::ground {

/// Follows each sensor of a pack that should be making no heat. It must hear in time order.
class HeatWatch {
 public:
  /// As much of a snapshot as it needs.
  struct Look {
    bool latched = false;
    bool loaded = false;
    /// The supplemental battery's, and then the pack's, so that a sensor is at its number.
    std::vector<Reading<Decicelsius>> sensors;
  };

  /// Where the car's own limits put things.
  struct Marks {
    Decicelsius warn = 55_degC;
    Decicelsius trip = 60_degC;
    Decicelsius supplemental_trip = 60_degC;
  };

  /// One sensor's time of heating.
  struct Spell {
    std::size_t sensor = 0;
    Range<Millis> span;
    Decicelsius from;
    Decicelsius peak;
  };

  struct Sensor {
    std::optional<Spell> spell;
    int climbs = 0;  ///< One more for each spell, and for each new rise within one.
    Decicelsius last;
    Validity validity = Validity::valid;

    std::optional<double> low;  ///< What a rise is counted from, in °C.
    Decicelsius lowest;         ///< The same, with no allowance for the sun.
    bool climbing = false;
    Decicelsius top;  ///< Of that climb.
    Millis top_at;
    Millis read_at;
  };

  static constexpr Decicelsius clearly_hotter = 2_degC;

  void hear(Millis time, const Look& look, const Marks& marks);

  const std::vector<Sensor>& sensors() const { return sensors_; }
  bool any_heating() const;
  /// The spells that are over, since the last call.
  std::vector<Spell> take_ended() { return std::exchange(ended_, {}); }

 private:
  void follow(std::size_t number, Millis time, const Look& look, const Marks& marks);
  void begin_climb(std::size_t number, Millis time);
  void end_spell(Sensor& sensor);

  std::vector<Sensor> sensors_;
  std::vector<Spell> ended_;
};

}  // namespace packwatch::ground
