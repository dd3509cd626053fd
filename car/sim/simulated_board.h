#pragma once

#include <functional>

#include "car/board.h"
#include "car/sim/world.h"

namespace packwatch::sim {

using ByteSink = std::function<void(Bytes)>;

/// The board under the host build of the firmware. It outlives power cuts, as its store does.
class SimulatedBoard final : public car::Board, private car::Radio {
 public:
  /// Boot ids count up from `first_boot_id`.
  SimulatedBoard(const Config& config, const World& world, const Observed& car,
                 std::uint32_t first_boot_id, ByteSink radio);

  const car::Outputs& outputs() const { return outputs_; }
  void lose_power() { outputs_ = {}; }

  car::Boot boot() override;
  void sense(Millis now, car::Inputs& inputs) override;
  void drive(const car::Outputs& outputs) override { outputs_ = outputs; }
  void retain(const car::Retained& retained) override { store_ = retained; }
  car::Radio& radio() override { return *this; }

 private:
  bool has_room_for_frame() const override { return true; }
  void send(Bytes frame) override { radio_(frame); }

  const Config& config_;
  const World& world_;
  const Observed& car_;
  std::uint32_t next_boot_id_;
  ByteSink radio_;
  car::Outputs outputs_;
  car::Retained store_;
};

}  // namespace packwatch::sim
