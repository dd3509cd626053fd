#include "car/sim/simulation.h"

#include <utility>

#include "car/firmware.h"

namespace packwatch::sim {

Simulation::Simulation(const Profile& profile, Stimulus& stimulus, std::uint32_t first_boot_id,
                       ByteSink radio)
    : config_(profile.config),
      stimulus_(stimulus),
      world_(profile),
      switchgear_(config_),
      board_(config_, world_, observed_, first_boot_id, std::move(radio)) {}

Simulation::~Simulation() = default;

bool Simulation::step() {
  const Millis now = std::exchange(now_, now_ + cycle_period);
  over_ = over_ || !stimulus_.advance(now, observed_, world_);
  if (over_) return firmware_ && firmware_->flush(now - booted_at_);

  switchgear_.advance(cycle_period, board_.outputs().close, world_, observed_);
  if (!world_.power) {
    firmware_.reset();
    board_.lose_power();
  } else if (!firmware_) {
    firmware_ = std::make_unique<car::Firmware>(config_, board_);
    booted_at_ = now;
  }
  if (firmware_) firmware_->cycle(now - booted_at_);
  observed_.lamp = board_.outputs().lamp;
  observed_.strobe = board_.outputs().strobe;
  return true;
}

void Simulation::run() {
  while (step()) {
  }
}

}  // namespace packwatch::sim
