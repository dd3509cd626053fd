#pragma once

#include "car/drivers/board.h"
#include "car/management/management.h"
#include "car/protection/protection.h"
#include "car/telemetry/sender.h"
#include "common/config.h"

namespace packwatch::car {

/// The firmware's loop body. Protection runs first and its commands go out at once; management and
/// telemetry get what is left of the cycle, and a view that they cannot change.
class Firmware {
 public:
  /// `config` and `board` must outlive this object.
  Firmware(const Config& config, Board& board);

  /// Call once every cycle_period, with the time since boot.
  void cycle(Millis now);

 private:
  Firmware(const Config& config, Board& board, const Boot& boot);
  void take_snapshots(Millis now);
  void manage();
  void feed_display(std::uint32_t first_id);
  Status status() const;
  Gauges gauges() const;

  const Config& config_;
  Board& board_;
  Inputs inputs_;
  Protection protection_;
  Management management_;
  Sender sender_;

  Snapshot snapshot_;
  bool awaiting_scan_ = false;
  Millis next_snapshot_;
  std::optional<CanFrame> charger_command_;  ///< This and the next wait for room on the bus.
  std::optional<CanFrame> limits_frame_;
  std::size_t next_display_frame_ = 0;
};

}  // namespace packwatch::car
