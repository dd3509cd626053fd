#pragma once

#include <memory>

#include "car/sim/simulated_board.h"
#include "car/sim/switchgear.h"
#include "car/sim/world.h"

namespace packwatch::car {
class Firmware;
}

namespace packwatch::sim {

/// The real firmware in a simulated car, in simulated time. The same inputs give the same bytes.
class Simulation {
 public:
  /// `profile` and `stimulus` must outlive this object.
  Simulation(const Profile& profile, Stimulus& stimulus, std::uint32_t first_boot_id,
             ByteSink radio);
  ~Simulation();

  /// One protection cycle. False when the run is over and its last telemetry has gone out.
  bool step();
  void run();

  /// The time of the next step.
  Millis now() const { return now_; }
  const World& world() const { return world_; }
  const Observed& observed() const { return observed_; }
  const car::Outputs& commands() const { return board_.outputs(); }

 private:
  const Config& config_;
  Stimulus& stimulus_;
  World world_;
  Observed observed_;
  Switchgear switchgear_;
  SimulatedBoard board_;
  std::unique_ptr<car::Firmware> firmware_;  ///< Null while the board has no power.
  Millis now_;
  Millis booted_at_;
  bool over_ = false;
};

}  // namespace packwatch::sim
