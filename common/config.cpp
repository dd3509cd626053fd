#include "common/config.h"

#include "common/fingerprint.h"

namespace packwatch {

std::uint64_t digest(const Config& config) {
  const Sensing& sensing = config.sensing;
  Fingerprint print;
  print.add(config.layout.cells, config.layout.parallel, config.layout.sensors);
  print.add(sensing.scan_period, sensing.lost_deadline, sensing.charging_from, sensing.moving_from);
  print.add(sensing.plausible_cell.low, sensing.plausible_cell.high);
  print.add(sensing.plausible_temperature.low, sensing.plausible_temperature.high);
  config.limits.for_each([&](const auto& limit) {
    print.add(static_cast<int>(limit.fault), static_cast<int>(limit.place));
    print.add(limit.trip, limit.clear, limit.deadline);
  });
  print.add(config.switching.feedback_timeout, config.switching.strobe_per_minute);
  if (const auto& precharge = config.switching.precharge) {
    print.add("precharge", precharge->percent, precharge->timeout);
  }
  if (const auto& reset = config.charger_reset) {
    print.add("charger_reset", reset->lowest_cell, reset->sleep_after);
  }
  return print.value();
}

}  // namespace packwatch
