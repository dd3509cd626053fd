#pragma once

#include "car/drivers/wired_board.h"
#include "car/firmware.h"

namespace packwatch::car {

/// All that runs on the processor, above its Hal. The image and the host build both run this.
class Controller {
 public:
  /// `config` and `hal` must outlive this object.
  Controller(const Config& config, Hal& hal)
      : hal_(hal), board_(config, hal), firmware_(config, board_) {}

  /// Call once every cycle_period.
  void cycle() {
    firmware_.cycle(board_.next_cycle());
    hal_.feed_watchdog();
  }
  /// Call between cycles. True while it has more to send.
  bool idle() { return board_.pump_links(); }

 private:
  Hal& hal_;
  WiredBoard board_;
  Firmware firmware_;
};

}  // namespace packwatch::car
