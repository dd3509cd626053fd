#pragma once

#include <vector>

#include "car/protection/signals.h"
#include "common/can_frame.h"
#include "common/profile/profile.h"

namespace packwatch::sim {

/// What a sensor is connected to, in volts, amperes, °C, km/h or kΩ.
struct Probe {
  double value = 0;
  bool open = false;  ///< Its lead is disconnected. For a cell, that is the lead at its top.
  bool shorted = false;
};

/// Everything that acts on the car from outside the firmware.
struct World {
  /// A healthy pack at rest, switched on.
  explicit World(const Profile& profile)
      : cells(profile.config.layout.cells, {profile.nominal_cell.si()}),
        sensors(profile.config.layout.sensors, {room_temperature}),
        supplemental_voltage{profile.config.supplemental.value_or(Supplemental{}).nominal.si()} {}

  static constexpr double room_temperature = 25;

  std::vector<Probe> cells;
  std::vector<Probe> sensors;
  Probe demand;  ///< The current that flows if the contactors let it.
  Probe speed;
  Probe supplemental_voltage;
  Probe supplemental_demand;
  Probe supplemental_temperature{room_temperature};
  std::optional<CanFrame> charger_status;  ///< Sent once a second.
  Probe insulation{20'000};
  Probe current_offset;  ///< Added to what the current sensor reads.
  Probe bus_offset;      ///< Added to what the bus's divider reads.
  /// While this is n, the supply fails halfway through the nth write or erase of the flash from
  /// now. It comes back when this is 0 again.
  Probe cut_in_write;

  bool reset_button = false;
  bool charger = false;
  bool main_switch = true;
  bool power = true;
  bool cutoff = false;
  bool braking_hard = false;
  ShutdownLinks opened;  ///< Stop buttons and other switches of a shutdown circuit.

  bool welded = false;      ///< The positive contactor, once closed, stays closed.
  bool stuck_open = false;  ///< The positive contactor does not close.
  bool bus_shorted = false;
  bool discharge_broken = false;
  bool light_broken = false;
  bool safety_links_stuck = false;  ///< The brake, insulation and BMS links never open.
  bool backup_misfires = false;

  bool monitors_silent = false;   ///< The data line stays high.
  bool monitors_stuck = false;    ///< The data line stays low.
  bool monitors_corrupt = false;  ///< Every reply has a bad bit.
  bool monitor_missing = false;   ///< The last one in the chain.
  bool monitor_frozen = false;    ///< This and the next happen to the middle one.
  bool monitor_reset = false;     ///< This and the next three act once, as they become true.
  bool monitor_glitch = false;    ///< One reply has a bad bit.
  bool hard_fault = false;
  bool hung = false;
  bool watchdog_dead = false;
  bool crystal_dead = false;  ///< At the next boot.
  bool radio_jammed = false;
  bool can_dead = false;
  bool flash_worn = false;     ///< Writes do not take.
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
  double supplemental_current = 0;
  bool lamp = false;
  bool strobe = false;
  bool backup_tripped = false;
  CellMask bleeding;
  bool charger_relay = false;
  CanFrame charger_command;
  Millis charger_command_age = 3600_s;
  double allowed_current = 0;  ///< As last published on CAN.
  bool supplemental_connected = false;
  bool fan = false;

  // With a shutdown circuit.
  ShutdownLinks open_links;
  Light light = Light::unlit;
  bool bms_lamp = false;
  bool insulation_lamp = false;
};

/// Whatever moves the world on: a trace, a scenario or a test.
class Stimulus {
 public:
  virtual ~Stimulus() = default;
  /// Called once a cycle, before the firmware runs. False when the run is over.
  virtual bool advance(Millis now, const Observed& car, World& world) = 0;
};

/// Says when a flag becomes true.
class Edge {
 public:
  bool rises(bool level) {
    const bool risen = level && !last_;
    last_ = level;
    return risen;
  }

 private:
  bool last_ = false;
};

}  // namespace packwatch::sim
