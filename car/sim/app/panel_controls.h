#pragma once

#include <optional>

#include "car/sim/world/trouble.h"

namespace packwatch::sim {

/// A person's hands on the car, laid over a trace or a scenario.
class PanelControls final : public Stimulus {
 public:
  PanelControls(const Config& config, Stimulus& under) : config_(config), under_(under) {}

  bool advance(Millis now, const Observed& car, World& world) override;

  /// A click can be shorter than a cycle, so each press lasts at least as long as a real one.
  void set_button(bool down);
  void inject(Fault fault);
  void withdraw_fault() { trouble_.reset(); }

  bool power = true;
  bool main_switch = true;
  bool charger = false;
  bool cutoff = false;
  bool stop_button = false;

 private:
  const Config& config_;
  Stimulus& under_;
  std::optional<Trouble> trouble_;
  Millis now_;
  bool button_down_ = false;
  Millis button_held_until_;
};

}  // namespace packwatch::sim
