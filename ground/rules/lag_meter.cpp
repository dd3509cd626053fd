#include "ground/rules/lag_meter.h"

namespace packwatch::ground {
namespace {

/// Far wider than two crystals differ by.
constexpr std::int64_t clocks_agree_to_one_in = 500;
constexpr Millis jitter = 500_ms;
constexpr Millis pace_shown_after = 5_s;
constexpr Millis queue_empty_after = 5_s;
/// Any more is the laptop's clock, set since the log was last open.
constexpr Millis longest_queue = 600_s;

}  // namespace

void LagMeter::hear_reboot() {
  inherited_ = lag();
  recalled_.reset();
  least_.reset();
  level_.reset();
}

void LagMeter::hear(Millis log_time, Moment now) {
  const Lead lead{now.steady - log_time, now.steady};
  if (!least_ && now.steady - heard_at_ > queue_empty_after) inherited_ = {};
  if (!least_) least_ = first_lead(log_time, now);
  heard_at_ = now.steady;

  measured_ =
      std::max(0_ms, lead.by - least_->by - (lead.at - least_->at) / clocks_agree_to_one_in);
  if (measured_ == 0_ms) least_ = lead;

  if (!level_ || (lead.by - level_->by).magnitude() > jitter) level_ = lead;
  if (lead.at - level_->at >= pace_shown_after) inherited_ = {};
}

LagMeter::Lead LagMeter::first_lead(Millis log_time, Moment now) const {
  const Lead lead{now.steady - log_time, now.steady};
  if (!recalled_ || !recalled_->wall_start) return lead;
  const Millis since_boot = log_time - recalled_->start;
  const Millis behind = now.wall - *recalled_->wall_start - since_boot;
  if (behind <= 0_ms || behind > longest_queue) return lead;
  return {lead.by - behind, now.steady - since_boot};
}

}  // namespace packwatch::ground
