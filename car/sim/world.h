#pragma once

#include <vector>

#include "car/protection/signals.h"
#include "common/profile/profile.h"

namespace packwatch::sim {

/// What a sensor is connected to, in volts, amperes, °C or km/h.
struct Probe {
  double value = 0;
  bool open = false;  ///< Its lead is disconnected.
};

/// Everything that acts on the car from outside the firmware.
struct World {
  /// A healthy pack at rest, switched on.
  explicit World(const Profile& profile)
      : cells(profile.config.layout.cells, {profile.nominal_cell.si()}),
        sensors(profile.config.layout.sensors, {room_temperature}) {}

  static constexpr double room_temperature = 25;

  std::vector<Probe> cells;
  std::vector<Probe> sensors;
  Probe demand;  ///< The current that flows if the contactors let it.
  Probe speed;

  bool reset_button = false;
  bool charger = false;
  bool main_switch = true;
  bool power = true;
  bool cutoff = false;

  bool welded = false;      ///< The positive contactor, once closed, stays closed.
  bool stuck_open = false;  ///< The positive contactor does not close.
  bool bus_shorted = false;
  bool monitors_silent = false;
  bool store_damaged = false;  ///< The stored latch is unreadable at the next boot.

  double pack_voltage() const {
    double sum = 0;
    for (const Probe& cell : cells) sum += cell.value;
    return sum;
  }
};

/// What someone standing at the car could see or measure.
struct Observed {
  car::Contactors closed;
  bool connected = false;  ///< The pack can carry current.
  double current = 0;
  double bus_voltage = 0;
  bool lamp = false;
  bool strobe = false;
};

/// Whatever moves the world on: a trace, a scenario or a test.
class Stimulus {
 public:
  virtual ~Stimulus() = default;
  /// Called once a cycle, before the firmware runs. False when the run is over.
  virtual bool advance(Millis now, const Observed& car, World& world) = 0;
};

}  // namespace packwatch::sim
