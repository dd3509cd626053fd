#pragma once

#include <array>
#include <optional>

#include "car/management/charge_memo.h"
#include "common/config.h"

namespace packwatch::car {

/// State of charge by an extended Kalman filter over a fitted cell model. Besides the charge it
/// tracks the current sensor's offset, and the model's own slow error, which it must not mistake
/// for charge.
class ChargeFilter {
 public:
  /// One second's means, for one cell.
  struct Measurement {
    float amperes;
    float volts;
    float celsius;
  };

  ChargeFilter(const FittedModel& model, float capacity_ah, std::optional<ChargeMemo> stored)
      : model_(model), capacity_ah_(capacity_ah), stored_(stored) {}

  void update(const Measurement& measured, float seconds);
  /// For a time in which the cells could not be read.
  void count(float amperes, float seconds);
  std::optional<ChargeMemo> estimate() const;

 private:
  enum State : std::size_t { charge, offset, model_error, slow_current, states };
  using Vector = std::array<float, states>;

  void start(const Measurement& measured);
  float resistance(std::size_t which, float degrees) const;
  void propagate(std::size_t row, const Vector& weights);
  void correct(const Vector& slopes, float surprise, float variance);

  const FittedModel& model_;
  float capacity_ah_;
  std::optional<ChargeMemo> stored_;
  bool started_ = false;
  float fast_current_ = 0;
  float unsettled_volts_ = 0;
  float unsettled_variance_ = 0;
  Vector state_{};
  std::array<Vector, states> covariance_{};
};

}  // namespace packwatch::car
