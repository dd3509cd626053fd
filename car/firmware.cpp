#include "car/firmware.h"

namespace packwatch::car {

Firmware::Firmware(const Config& config, Board& board) : Firmware(config, board, board.boot()) {}

Firmware::Firmware(const Config& config, Board& board, const Boot& boot)
    : board_(board),
      protection_(config, boot),
      charge_(config),
      sender_(config, boot.id, protection_) {}

void Firmware::cycle(Millis now) {
  const bool was_latched = !protection_.retained().latched.empty();
  board_.sense(now, inputs_);
  const Outputs outputs = protection_.step(inputs_, now);
  board_.drive(outputs);
  board_.retain(protection_.retained());

  charge_.update(protection_.survey(), now);
  if (!was_latched && !protection_.retained().latched.empty()) sender_.freeze(now, status());
  if (outputs.sleep) {
    awaiting_scan_ = false;
    flush(now);  // The sleep event is the car's last word.
  } else {
    take_snapshots(now);
    sender_.send(now, board_.radio());
  }
}

bool Firmware::flush(Millis now) {
  if (sender_.has_news()) sender_.send(now, board_.radio());
  return sender_.has_news();
}

// A scan takes some cycles to read out. A snapshot holds the status from the moment when its scan
// was measured and bears that time, so that its current and its cell voltages belong together.
void Firmware::take_snapshots(Millis now) {
  const auto publish = [&] {
    snapshot_.take_channels(protection_.readings());
    snapshot_.status.charge = charge_.charge();
    sender_.publish(snapshot_);
    awaiting_scan_ = false;
  };
  if (now >= next_snapshot_) {
    if (awaiting_scan_) publish();  // The scan never came; the readings say why.
    next_snapshot_ = snapshot_period * (now.count / snapshot_period.count + 1);
    snapshot_.time = now;
    snapshot_.status = protection_.status();
    awaiting_scan_ = true;
  }
  if (awaiting_scan_ && inputs_.scanned_at >= snapshot_.time) publish();
}

Status Firmware::status() const {
  Status status = protection_.status();
  status.charge = charge_.charge();
  return status;
}

}  // namespace packwatch::car
