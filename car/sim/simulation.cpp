#include "car/sim/simulation.h"

#include <algorithm>
#include <utility>

#include "car/sim/emulator/emulator.h"
#include "car/sim/host_processor.h"

namespace packwatch::sim {

Simulation::Simulation(const Profile& profile, Stimulus& stimulus, const Setup& setup)
    : stimulus_(stimulus),
      world_(profile),
      circuit_(profile, world_, setup.first_boot_id, setup.radio, setup.can),
      processor_(setup.image ? make_emulator(*setup.image, profile.config.hardware, circuit_)
                             : make_host_processor(profile.config, circuit_)) {}

bool Simulation::step() {
  const Millis now = std::exchange(now_, now_ + cycle_period);
  if (!end_ && !stimulus_.advance(now, observed(), world_)) {
    // The world holds still until just before the next snapshot.
    const std::int64_t snapshots =
        (now + snapshot_period - cycle_period).count / snapshot_period.count;
    end_ = std::max(snapshot_period * snapshots, now + cycle_period * 3);
  }
  if (end_ && now >= *end_) return false;
  flash().cut_in(static_cast<int>(std::clamp(world_.cut_in_write.value, 0.0, 1e6)));
  world_.power = world_.power && !flash().cut();
  circuit_.advance();
  run_processor();
  if (flash().cut()) {  // The rest of that cycle never happened.
    world_.power = powered_ = false;
    circuit_.reset_processor(Reason::power_on);
  }
  return true;
}

void Simulation::run_processor() {
  if (std::exchange(powered_, world_.power) != world_.power) {
    circuit_.reset_processor(Reason::power_on);
    if (powered_) processor_->reset();
    hung_ = false;
  }
  hung_ = hangs_.rises(world_.hung) || (hung_ && world_.hung);
  const bool crashed = crashes_.rises(world_.hard_fault);
  if (!powered_) return;
  if (crashed) processor_->crash();
  processor_->run(hung_);
  if (circuit_.starved_for() == 0_ms) hung_ = false;  // The watchdog has restarted it.
}

void Simulation::run() {
  while (step()) {
  }
}

bool Simulation::commanded_closed() const {
  using enum car::Output;
  return !(circuit_.outputs() & car::OutputPins{negative, precharge, positive}).empty();
}

}  // namespace packwatch::sim
