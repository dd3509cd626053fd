#include "car/management/charge_filter.h"

#include <algorithm>
#include <cmath>

namespace packwatch::car {
namespace {

// Standard deviations. Currents are in multiples of the capacity, so they suit any cell.
constexpr float unknown_charge = 0.2F;
constexpr float least_stored_doubt = 0.02F;
constexpr float sensor_offset_c = 0.006F;
constexpr float unknown_slow_current_c = 0.35F;
constexpr float counting_drift = 1e-5F;  // In a second, of the charge and of the offset in amperes.
constexpr float voltage_noise = 0.005F;
constexpr float fast_drop_doubt = 0.5F;  // This and the next are shares of the modelled drop.
constexpr float slow_drop_doubt = 0.085F;
constexpr float rest_voltage_doubt = 0.004F;
constexpr float model_error_lasts_s = 130;
// A board that starts in the middle of a drive does not know what the cells have just been through.
// These two doubts fade, over the times beside them.
constexpr float unsettled_volts = 0.1F;
constexpr float volts_settle_s = 30;
constexpr float unsettled_variance = 3e-6F;
constexpr float charge_settles_s = 200;
/// A stored charge this far from what the voltage says is from another pack, or another day.
constexpr float stored_is_wrong_beyond = 0.2F;

constexpr float squared(float x) { return x * x; }

struct Between {
  std::size_t below;
  float share;
};

Between between(float position, std::size_t points) {
  const auto below =
      static_cast<std::size_t>(std::clamp(position, 0.0F, static_cast<float>(points) - 1.5F));
  return {below, position - static_cast<float>(below)};
}

float mixed(float low, float high, float share) { return low + (high - low) * share; }

/// The share of the way that a first-order lag goes in this time.
float lag(float seconds, float time_constant) { return seconds / (time_constant + seconds / 2); }

}  // namespace

float ChargeFilter::resistance(std::size_t which, float degrees) const {
  const auto at = [&](std::size_t i) {
    return static_cast<float>(model_.temperatures[i].count) / 10;
  };
  const std::size_t colder = degrees < at(1) ? 0 : 1;
  const float warmth =
      std::clamp((degrees - at(colder)) / (at(colder + 1) - at(colder)), 0.0F, 1.0F);
  constexpr std::size_t width = FittedModel::charge_points;
  const Between place = between(std::clamp(state_[charge], 0.0F, 1.0F) * (width - 1), width);
  const auto along = [&](std::size_t row) {
    const std::int32_t* const pair = &model_.micro_ohms[which][row * width + place.below];
    return mixed(static_cast<float>(pair[0]), static_cast<float>(pair[1]), place.share);
  };
  return mixed(along(colder), along(colder + 1), warmth) * 1e-6F;
}

void ChargeFilter::start(const Measurement& measured) {
  const auto& rest = model_.rest_voltage;
  state_[charge] = 0.5F;
  const float millivolts =
      (measured.volts - measured.amperes * resistance(0, measured.celsius)) * 1000;
  std::size_t below = 0;
  while (below + 2 < rest.size() && millivolts > static_cast<float>(rest[below + 1].count)) ++below;
  const float share = (millivolts - static_cast<float>(rest[below].count)) /
                      static_cast<float>((rest[below + 1] - rest[below]).count);
  state_[charge] =
      std::clamp((static_cast<float>(below) + share) / (FittedModel::rest_points - 1), 0.0F, 1.0F);

  const bool full_and_resting =
      state_[charge] > 0.95F && std::abs(measured.amperes) < capacity_ah_ / 20;
  unsettled_volts_ = full_and_resting ? 0 : unsettled_volts;
  unsettled_variance_ = full_and_resting ? 0 : unsettled_variance;
  float doubt = unknown_charge;
  if (stored_ && std::abs(static_cast<float>(stored_->charge.count) / 1e4F - state_[charge]) <
                     stored_is_wrong_beyond) {
    state_[charge] = static_cast<float>(stored_->charge.count) / 1e4F;
    unsettled_variance_ = 0;
    doubt = std::max(least_stored_doubt, static_cast<float>(stored_->uncertainty.count) / 1e4F);
  }
  covariance_[charge][charge] = squared(doubt);
  covariance_[offset][offset] = squared(sensor_offset_c * capacity_ah_);
  covariance_[model_error][model_error] = squared(rest_voltage_doubt);
  covariance_[slow_current][slow_current] =
      squared(unknown_slow_current_c * capacity_ah_ * (full_and_resting ? 1 : 1.5F));
  started_ = true;
}

// One state becomes a weighted sum of them all, and the covariance follows.
void ChargeFilter::propagate(std::size_t row, const Vector& weights) {
  Vector mixture{};
  float variance = 0;
  for (std::size_t i = 0; i < states; ++i) {
    for (std::size_t j = 0; j < states; ++j) mixture[i] += weights[j] * covariance_[j][i];
    variance += weights[i] * mixture[i];
  }
  mixture[row] = variance;
  for (std::size_t i = 0; i < states; ++i) covariance_[row][i] = covariance_[i][row] = mixture[i];
}

void ChargeFilter::correct(const Vector& slopes, float surprise, float variance) {
  Vector shared{};
  for (std::size_t i = 0; i < states; ++i) {
    for (std::size_t j = 0; j < states; ++j) shared[i] += covariance_[i][j] * slopes[j];
    variance += slopes[i] * shared[i];
  }
  for (std::size_t i = 0; i < states; ++i) {
    state_[i] += shared[i] / variance * surprise;
    for (std::size_t j = 0; j < states; ++j) covariance_[i][j] -= shared[i] * shared[j] / variance;
  }
}

void ChargeFilter::count(float amperes, float seconds) {
  if (!started_) return;
  const float current = amperes - state_[offset];
  const float per_ampere = seconds / 3600 / capacity_ah_;
  const float slow = lag(seconds, FittedModel::time_constants_s[1]);
  const float kept = 1 - lag(seconds, model_error_lasts_s);
  state_[charge] += current * per_ampere;
  state_[slow_current] += slow * (current - state_[slow_current]);
  state_[model_error] *= kept;
  fast_current_ += lag(seconds, FittedModel::time_constants_s[0]) * (current - fast_current_);
  propagate(charge, {1, -per_ampere, 0, 0});
  propagate(model_error, {0, 0, kept, 0});
  propagate(slow_current, {0, -slow, 0, 1 - slow});
  unsettled_volts_ *= 1 - lag(seconds, volts_settle_s);
  unsettled_variance_ *= 1 - lag(seconds, charge_settles_s);
  covariance_[charge][charge] += (squared(counting_drift) + unsettled_variance_) * seconds;
  covariance_[offset][offset] += squared(counting_drift) * seconds;
}

void ChargeFilter::update(const Measurement& measured, float seconds) {
  if (!started_) start(measured);
  count(measured.amperes, seconds);

  const std::array ohms{resistance(0, measured.celsius), resistance(1, measured.celsius),
                        resistance(2, measured.celsius)};
  const std::array drops{ohms[0] * (measured.amperes - state_[offset]), ohms[1] * fast_current_,
                         ohms[2] * state_[slow_current]};
  const float fast_drop = std::abs(drops[0]) + std::abs(drops[1]);
  const float error = rest_voltage_doubt + slow_drop_doubt * (fast_drop + std::abs(drops[2]));
  covariance_[model_error][model_error] += squared(error) * 2 * lag(seconds, model_error_lasts_s);

  constexpr std::size_t points = FittedModel::rest_points;
  const Between place = between(state_[charge] * (points - 1), points);
  const float low = static_cast<float>(model_.rest_voltage[place.below].count) / 1000;
  const float high = static_cast<float>(model_.rest_voltage[place.below + 1].count) / 1000;
  const float expected =
      mixed(low, high, place.share) + drops[0] + drops[1] + drops[2] + state_[model_error];
  correct({(high - low) * (points - 1), -ohms[0] - ohms[1], 1, ohms[2]}, measured.volts - expected,
          squared(voltage_noise + unsettled_volts_ + fast_drop_doubt * fast_drop));
  state_[charge] = std::clamp(state_[charge], -0.05F, 1.05F);
}

std::optional<ChargeMemo> ChargeFilter::estimate() const {
  if (!started_) return std::nullopt;
  const auto points = [](float share) {
    return Centipercent{
        static_cast<std::int32_t>(std::lround(std::clamp(share, 0.0F, 1.0F) * 1e4F))};
  };
  return ChargeMemo{points(state_[charge]),
                    points(std::sqrt(std::abs(covariance_[charge][charge])))};
}

}  // namespace packwatch::car
