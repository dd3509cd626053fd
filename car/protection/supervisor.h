#pragma once

#include <cstdint>
#include <optional>

#include "car/protection/signals.h"
#include "common/fixed_list.h"
#include "common/status.h"

namespace packwatch::car {

/// The world as the supervisor sees it: no voltages and no clocks, only conclusions.
struct Facts {
  FaultSet due;        ///< Must trip now.
  FaultSet reached;    ///< At or past a limit, or unmeasured, however briefly. Includes `due`.
  FaultSet unclear;    ///< Not measured clear, with hysteresis. Includes `reached`.
  bool ready = false;  ///< The first scan is in, or overdue, and the switches have settled.
  Motion motion = Motion::unknown;
  bool button = false;
  bool main_switch = false;
  bool charger = false;
  bool chargeable = false;  ///< Every cell is measured, and none is too low to charge.
  Contactors closed;
  bool bus_charged = false;
  bool sleep_due = false;
};

/// An event, before it has a time and a number.
struct Happening {
  EventKind kind = EventKind::none;
  Fault fault = Fault::none;
  Reason reason = Reason::none;
};

using Happenings = FixedList<Happening, fault_table.size() + 4>;

/// The state machine that latches, clears, closes and opens. It is a small plain value, so a test
/// can copy it and try every input from every state.
class Supervisor {
 public:
  struct Options {
    bool precharge = false;
    bool charger_reset = false;
    constexpr bool operator==(const Options&) const = default;
  };

  enum class Phase : std::uint8_t { starting, open, precharging, joining, closed };

  Supervisor(Options options, FaultSet latched, bool start_blocked)
      : options_(options), latched_(latched), start_blocked_(start_blocked) {}

  Happenings step(const Facts& facts);

  State state() const;
  Phase phase() const { return phase_; }
  Contactors command() const;
  FaultSet latched() const { return latched_; }
  /// The faults for which a press would be refused.
  FaultSet in_the_way(const Facts& facts) const;
  bool start_blocked() const { return start_blocked_; }
  bool asleep() const { return asleep_; }
  /// A charger is in, after an under-voltage fault: low cells may charge, but not discharge.
  bool reviving() const { return reviving_; }

  bool operator==(const Supervisor&) const = default;

 private:
  bool waits_for_charger() const;
  void trip(FaultSet faults, Happenings& happenings);
  void while_latched(const Facts& facts, bool pressed, Happenings& happenings);
  void while_healthy(const Facts& facts, Happenings& happenings);
  std::optional<Reason> refusal_to_clear(const Facts& facts) const;
  void clear(Reason by, Happenings& happenings);
  void open(Reason why, Happenings& happenings);

  Options options_;
  Phase phase_ = Phase::starting;
  FaultSet latched_;
  bool start_blocked_;
  bool button_was_down_ = true;  ///< So that a button held through a boot is not a press.
  bool charger_was_in_ = false;
  bool charger_waiting_ = false;  ///< Plugged in since the under-voltage trip.
  bool reviving_ = false;
  bool charger_starts_ = false;  ///< While reviving: the charger stands in for a start request.
  bool asleep_ = false;
};

}  // namespace packwatch::car
