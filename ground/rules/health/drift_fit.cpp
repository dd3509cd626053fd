#include "ground/rules/health/drift_fit.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

#include "common/measures/median.h"

namespace packwatch::ground {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

constexpr Index fewest_windows = 20;
constexpr double resting_swing_v = 0.02;
constexpr double volts_per_segment = 0.06;
constexpr double inseparable = 0.97;  // The correlation of charge with time.

struct LeastSquares {
  VectorXd values;
  VectorXd errors;
};

/// A slight ridge lets columns repeat one another, as a constant current repeats the offset.
LeastSquares least_squares(const MatrixXd& x, const VectorXd& y) {
  MatrixXd normal = x.transpose() * x;
  normal.diagonal() = normal.diagonal().array() * (1 + 1e-7) + 1e-12;
  const MatrixXd inverse = normal.llt().solve(MatrixXd::Identity(x.cols(), x.cols()));
  const VectorXd values = inverse * (x.transpose() * y);
  // Neighbouring windows err together, so they count as only this many.
  const double variance = (y - x * values).squaredNorm() / fewest_windows;
  return {values, (inverse.diagonal() * variance).cwiseSqrt()};
}

template <class Get>
VectorXd column_of(const std::vector<DriftWindow>& windows, Get get) {
  VectorXd column(std::ssize(windows));
  std::ranges::transform(windows, column.data(), get);
  return column;
}

/// About its mean, with a range of 1.
VectorXd normalised(const VectorXd& column) {
  return (column.array() - column.mean()) / std::max(column.maxCoeff() - column.minCoeff(), 1e-9);
}

/// The slope of the pack's own rest voltage at each window, in volts over the whole range of
/// charge.
VectorXd rest_slopes(const VectorXd& charge, const MatrixXd& currents, const VectorXd& volts,
                     Index segments) {
  const VectorXd place = (charge.array() - charge.minCoeff()) * static_cast<double>(segments);
  MatrixXd x(charge.size(), segments + 1 + currents.cols());
  for (Index k = 0; k < segments; ++k)
    x.col(k) = (place.array() - static_cast<double>(k)).cwiseMax(0).cwiseMin(1) / segments;
  x.col(segments).setOnes();
  x.rightCols(currents.cols()) = currents;
  const VectorXd slopes = least_squares(x, volts).values;
  return place.unaryExpr(
      [&](double at) { return slopes[std::min(static_cast<Index>(at), segments - 1)]; });
}

CellDrift fit_cell(MatrixXd x, VectorXd y) {
  if (y.array().isNaN().count() * 4 > y.size()) return {};
  for (Index row = 0; row < y.size(); ++row) {
    if (!std::isnan(y[row])) continue;
    y[row] = 0;
    x.row(row).setZero();
  }
  const auto [values, errors] = least_squares(x, y);
  return {values[0], values[1], errors[1], values[2], errors[2]};
}

void centre_on_median(std::vector<CellDrift>& cells, double CellDrift::*term, bool known) {
  std::vector<double> all;
  all.reserve(cells.size());
  for (const CellDrift& cell : cells) all.push_back(cell.*term);
  const double middle = known ? median_of(all) : NAN;
  for (CellDrift& cell : cells) cell.*term -= middle;
}

}  // namespace

DriftFit fit_drift(const std::vector<DriftWindow>& windows) {
  if (std::ssize(windows) < fewest_windows) return {};
  const VectorXd amp_hours = column_of(windows, [](const DriftWindow& w) { return w.amp_hours; });
  const VectorXd charge = normalised(amp_hours);
  const VectorXd time =
      normalised(column_of(windows, [](const DriftWindow& w) { return w.hours; }));
  const VectorXd volts = column_of(windows, [](const DriftWindow& w) { return w.mean_v; });
  MatrixXd currents(charge.size(), 3);
  for (std::size_t k = 0; k < 3; ++k) {
    const VectorXd current =
        column_of(windows, [k](const DriftWindow& w) { return w.currents[k]; });
    currents.col(static_cast<Index>(k)) = current;
  }

  DriftFit fit{.hours = windows.back().hours - windows.front().hours,
               .swing_v = std::clamp(rest_slopes(charge, currents, volts, 1)[0], 0.0,
                                     volts.maxCoeff() - volts.minCoeff()),
               .swing_ah = amp_hours.maxCoeff() - amp_hours.minCoeff()};
  const bool resting = fit.swing_v < resting_swing_v;
  fit.separated = resting || std::abs(charge.normalized().dot(time.normalized())) < inseparable;

  VectorXd steepness = VectorXd::Ones(charge.size());
  if (!resting) {
    const auto segments = std::clamp<Index>(std::lround(fit.swing_v / volts_per_segment), 1,
                                            std::min<Index>(12, charge.size() / 8));
    steepness = (rest_slopes(charge, currents, volts, segments) / fit.swing_v).cwiseMax(0.2);
  }
  MatrixXd x = MatrixXd::Zero(charge.size(), 6);
  x.col(0) = steepness;
  if (!resting) x.col(1) = steepness.cwiseProduct(charge);
  if (fit.separated) x.col(2) = steepness.cwiseProduct(time);
  if (fit.swing_ah > 0) x.rightCols(3) = currents;
  // The knees of the curve, where the slope is least sure, count for less.
  const VectorXd weights = steepness.cwiseMax(1).cwiseInverse();
  x = weights.asDiagonal() * x;
  for (std::size_t i = 0; i < windows[0].above_mean_v.size(); ++i) {
    const VectorXd y = column_of(windows, [i](const DriftWindow& w) { return w.above_mean_v[i]; });
    fit.cells.push_back(fit_cell(x, y.cwiseProduct(weights)));
  }
  centre_on_median(fit.cells, &CellDrift::offset, true);
  centre_on_median(fit.cells, &CellDrift::with_charge, !resting);
  centre_on_median(fit.cells, &CellDrift::with_time, fit.separated);
  return fit;
}

}  // namespace packwatch::ground
