#include "car/management/charge_counter.h"

#include <algorithm>

namespace packwatch::car {
namespace {

constexpr std::int32_t whole = 100 * percent.counts;

}  // namespace

Centipercent charge_at_rest(const CellModel& cell, Millivolts voltage) {
  const auto& points = cell.rest_voltage;
  const auto step = static_cast<std::int32_t>(whole / (points.size() - 1));
  if (voltage <= points.front()) return {0};
  for (std::size_t i = 1; i < points.size(); ++i) {
    if (voltage > points[i]) continue;
    const std::int32_t short_of_point =
        step * (points[i] - voltage).count /
        std::max<std::int32_t>(1, (points[i] - points[i - 1]).count);
    return {step * static_cast<std::int32_t>(i) - short_of_point};
  }
  return {whole};
}

void ChargeCounter::update(const Survey& survey, Millis now) {
  const Millis elapsed = now - last_update_;
  last_update_ = now;
  if (!survey.current.valid()) return;

  const std::int64_t current = survey.current.value().count;
  if (held_) {
    held_ = std::clamp<std::int64_t>(*held_ + current * elapsed.count, 0, full());
  } else if (survey.cells.complete()) {
    const Millivolts rise{
        static_cast<std::int32_t>(current * config_.cell.resistance_micro_ohm / 1'000'000)};
    const Millivolts at_rest = survey.cells.sum / config_.layout.cells - rise;
    const Centipercent by_voltage = charge_at_rest(config_.cell, at_rest);
    const bool credible = stored_ && (stored_->charge - by_voltage).magnitude().count < whole / 10;
    held_ = full() / whole * (credible ? stored_->charge : by_voltage).count;
  }
}

Reading<Centipercent> ChargeCounter::charge() const {
  if (!held_) return Validity::missing;
  return Centipercent{static_cast<std::int32_t>(*held_ / (full() / whole))};
}

std::int64_t ChargeCounter::full() const { return config_.cell.capacity.count * (3600_s).count; }

}  // namespace packwatch::car
