#pragma once

#include <memory>

#include "car/sim/circuit/processor.h"

namespace packwatch::sim {

class Image;

struct Setup {
  ByteSink radio;
  std::uint32_t first_boot_id = 1;
  const Image* image = nullptr;  ///< To emulate, in place of the host build.
  CanSink can;
};

/// The real firmware in a simulated car, in simulated time. The same inputs give the same bytes.
class Simulation {
 public:
  /// `profile` and `stimulus` must outlive this object.
  Simulation(const Profile& profile, Stimulus& stimulus, const Setup& setup);

  /// One protection cycle. False when the run is over and its last snapshot has had time to go out.
  bool step();
  void run();

  /// The time of the next step.
  Millis now() const { return now_; }
  const World& world() const { return world_; }
  const Observed& observed() const { return circuit_.observed(); }
  /// Whether the firmware commands any contactor closed.
  bool commanded_closed() const;
  FlashModel& flash() { return circuit_.flash_model(); }
  Effort effort() const { return processor_->effort(); }

 private:
  void run_processor();

  Stimulus& stimulus_;
  World world_;
  Circuit circuit_;
  std::unique_ptr<Processor> processor_;
  Millis now_;
  std::optional<Millis> end_;
  bool powered_ = false;
  bool hung_ = false;
  Edge hangs_;
  Edge crashes_;
};

}  // namespace packwatch::sim
