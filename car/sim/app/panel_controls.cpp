#include "car/sim/app/panel_controls.h"

namespace packwatch::sim {

void PanelControls::set_button(bool down) {
  button_down_ = down;
  if (down) button_held_until_ = now_ + 150_ms;
}

void PanelControls::inject(Fault fault) { trouble_.emplace(config_, fault, 5_s); }

bool PanelControls::advance(Millis now, const Observed& car, World& world) {
  now_ = now;
  if (!under_.advance(now, car, world)) return false;
  world.power = world.power && power;
  world.main_switch = world.main_switch && main_switch;
  world.charger = world.charger || charger;
  world.cutoff = world.cutoff || cutoff;
  if (stop_button) world.opened.add(ShutdownLink::stop_cockpit);
  world.reset_button = world.reset_button || button_down_ || now < button_held_until_;
  if (trouble_) trouble_->apply(car, world);
  return true;
}

}  // namespace packwatch::sim
