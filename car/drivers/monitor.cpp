#include "car/drivers/monitor.h"

#include <algorithm>

namespace packwatch::car {

void Monitor::poll(Millis now, Inputs& inputs) {
  // Only after the deadline, so that a chip that resets is a fault and not a quiet recovery.
  if (failing_since_ && now - *failing_since_ >= std::max(config_.sensing.lost_deadline, 2_s)) {
    restart();
  }
  if (set_up_step_) {
    failing_since_.reset();
    failed_in_scan_ = false;
    scans_ = 0;
    next_step_ = -1;
    if (!set_up((*set_up_step_)++)) return;
    set_up_step_.reset();
  }

  const auto step = static_cast<int>(now.count / cycle_period.count % steps());
  if (step == 0) {
    if (next_step_ == steps()) scan(next_step_, inputs);
    begin_scan(now);
  }
  // After a missed cycle the chips hold the wrong results, so the rest of that scan is dropped.
  if (step == next_step_) scan(next_step_++, inputs);
}

void Monitor::begin_scan(Millis now) {
  if (!failed_in_scan_) failing_since_.reset();
  if (failed_in_scan_ && !failing_since_) failing_since_ = now;
  failed_in_scan_ = false;
  scan_started_ = now;
  next_step_ = 0;
  ++scans_;
}

void Monitor::complete(Inputs& inputs) const {
  if (diagnosed()) inputs.scanned_at = scan_started_;
}

void Monitor::distrust(std::size_t device, Validity why, Inputs& inputs) {
  failed_in_scan_ = true;
  const Share cells = cells_of(device);
  const Share sensors = sensors_of(device);
  std::fill_n(inputs.cells.begin() + cells.first, cells.count, Sample<Millivolts>{why});
  std::fill_n(inputs.sensors.begin() + sensors.first, sensors.count, Sample<Decicelsius>{why});
}

}  // namespace packwatch::car
