#pragma once

#include "car/drivers/hal.h"
#include "car/drivers/monitor.h"

namespace packwatch::car {

/// For lead-acid and nickel packs, whose blocks are too tall for a monitor chip. The processor
/// reads the top of each block through a divider.
class Dividers final : public Monitor {
 public:
  Dividers(const Config& config, Hal& hal) : Monitor(config, 0), hal_(hal) {}

 private:
  bool set_up(int /*step*/) override { return true; }
  void scan(int step, Inputs& inputs) override;

  Hal& hal_;
};

}  // namespace packwatch::car
