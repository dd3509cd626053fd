#include "car/protection/supervisor.h"

namespace packwatch::car {

Happenings Supervisor::step(const Facts& facts) {
  Happenings happenings;
  const bool pressed = facts.button && !button_was_down_;
  const bool plugged = facts.charger && !charger_was_in_;
  button_was_down_ = facts.button;
  charger_was_in_ = facts.charger;
  charger_waiting_ = facts.charger && (charger_waiting_ || plugged) && waits_for_charger();

  if (asleep_) {
    if (!pressed && !plugged) return happenings;
    // Nothing has been measured yet, so this step can only wake.
    asleep_ = false;
    happenings.push_back(
        {.kind = EventKind::wake, .reason = plugged ? Reason::charger : Reason::button});
    if (!plugged) {
      happenings.push_back(
          {EventKind::clear_refused, Fault::under_voltage, Reason::charger_needed});
    }
    return happenings;
  }

  if (const FaultSet fresh = facts.due - latched_; !fresh.empty()) {
    trip(fresh, happenings);
    if (pressed)
      happenings.push_back({EventKind::clear_refused, *fresh.begin(), Reason::fault_present});
  } else if (latched_.empty()) {
    while_healthy(facts, happenings);
  } else {
    while_latched(facts, pressed, happenings);
  }
  return happenings;
}

void Supervisor::trip(FaultSet faults, Happenings& happenings) {
  for (const Fault fault : faults) happenings.push_back({EventKind::trip, fault});
  latched_ = latched_ | faults;
  reviving_ = false;
  open(Reason::fault, happenings);
}

void Supervisor::while_latched(const Facts& facts, bool pressed, Happenings& happenings) {
  const std::optional<Reason> refusal = refusal_to_clear(facts);
  const bool charger_asks =
      charger_waiting_ && facts.ready && latched_ == FaultSet{Fault::under_voltage};

  if (charger_asks && !refusal) {
    clear(Reason::charger, happenings);
  } else if (pressed && !refusal) {
    clear(Reason::button, happenings);
  } else if (pressed || (charger_asks && refusal == Reason::too_low_to_charge)) {
    Happening refused{.kind = EventKind::clear_refused, .reason = *refusal};
    if (refusal == Reason::fault_present) refused.fault = *in_the_way(facts).begin();
    happenings.push_back(refused);
    charger_waiting_ = false;
  } else if (facts.sleep_due && waits_for_charger() && !facts.charger) {
    asleep_ = true;
    happenings.push_back({EventKind::sleep});
  }
}

std::optional<Reason> Supervisor::refusal_to_clear(const Facts& facts) const {
  if (facts.motion == Motion::unknown) return Reason::speed_unknown;
  if (facts.motion == Motion::moving) return Reason::car_moving;
  if (waits_for_charger() && !facts.charger) return Reason::charger_needed;
  if (!in_the_way(facts).empty()) return Reason::fault_present;
  if (waits_for_charger() && !facts.chargeable) return Reason::too_low_to_charge;
  return std::nullopt;
}

FaultSet Supervisor::in_the_way(const Facts& facts) const {
  FaultSet faults = facts.reached | (facts.unclear & latched_);
  // Low cells cannot recover until the charger is let in.
  if (waits_for_charger() && facts.charger) faults.remove(Fault::under_voltage);
  return faults;
}

void Supervisor::clear(Reason by, Happenings& happenings) {
  happenings.push_back({.kind = EventKind::cleared, .reason = by});
  reviving_ = waits_for_charger();
  latched_ = {};
  phase_ = Phase::open;
  // Plugging in is the start request for charging. After the button, the driver must make one.
  start_blocked_ = true;
  charger_starts_ = by == Reason::charger;
}

void Supervisor::while_healthy(const Facts& facts, Happenings& happenings) {
  if (reviving_ && !facts.charger) {
    reviving_ = false;
    start_blocked_ = true;
    open(Reason::charger, happenings);
  }
  if (!facts.ready) return;
  if (!facts.main_switch) {
    start_blocked_ = false;
    open(Reason::main_switch, happenings);
    return;
  }
  if (phase_ == Phase::starting) phase_ = Phase::open;
  if (!facts.reached.empty()) return;

  const bool obeyed = facts.closed == command();
  if (phase_ == Phase::open && (!start_blocked_ || (reviving_ && charger_starts_))) {
    phase_ = options_.precharge ? Phase::precharging : Phase::joining;
  } else if (phase_ == Phase::precharging && obeyed && facts.bus_charged) {
    phase_ = Phase::joining;
  } else if (phase_ == Phase::joining && obeyed) {
    phase_ = Phase::closed;
    happenings.push_back({EventKind::closed});
  }
}

void Supervisor::open(Reason why, Happenings& happenings) {
  if (phase_ == Phase::closed) happenings.push_back({.kind = EventKind::opened, .reason = why});
  phase_ = Phase::open;
}

bool Supervisor::waits_for_charger() const {
  return options_.charger_reset && latched_.has(Fault::under_voltage);
}

State Supervisor::state() const {
  if (!latched_.empty()) return State::fault;
  if (phase_ == Phase::starting) return State::starting;
  if (phase_ == Phase::open) return State::open;
  return phase_ == Phase::closed ? State::closed : State::closing;
}

Contactors Supervisor::command() const {
  Contactors close;
  close.set(Contactor::positive, phase_ == Phase::joining || phase_ == Phase::closed);
  if (options_.precharge) {
    close.set(Contactor::precharge, phase_ == Phase::precharging || phase_ == Phase::joining);
    close.set(Contactor::negative, !close.empty());
  }
  return close;
}

}  // namespace packwatch::car
