#include "ground/fit/model_fit.h"

#include <fmt/core.h>

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

#include "common/text/input_error.h"

namespace packwatch::ground {
namespace {

using Point = CellRecording::Point;
using Temperatures = std::array<double, FittedModel::temperature_points>;

// The unknowns are the resting voltages, and then the three tables of resistances.
constexpr int rests = FittedModel::rest_points;
constexpr int width = FittedModel::charge_points;
constexpr int table_size = width * FittedModel::temperature_points;
constexpr int unknowns = rests + 3 * table_size;

constexpr double nearly_empty = 0.2;
// Weights, beside 1 for a second of a drive.
constexpr double slow_weight = 0.3;
constexpr double nearly_empty_weight = 0.1;
constexpr double full_at_rest_weight = 30;
constexpr double smooth_over_charge = 30;
constexpr double smooth_over_temperature = 3;

struct Term {
  int unknown;
  double factor;
};
using Equation = std::array<Term, 14>;

bool is_slow(const CellRecording& recording, double capacity_ah) {
  return std::ranges::all_of(recording.points,
                             [&](const Point& p) { return std::abs(p.amperes) < capacity_ah / 8; });
}

/// Calls `visit` with each point, and with its voltage as a sum over the unknowns.
template <class Visitor>
void for_each_equation(const CellRecording& recording, const Temperatures& nodes, Visitor visit) {
  std::array<double, 3> currents{};
  for (const Point& point : recording.points) {
    currents[0] = point.amperes;
    for (std::size_t i = 1; i < currents.size(); ++i) {
      currents[i] += (point.amperes - currents[i]) / (FittedModel::time_constants_s[i - 1] + 0.5);
    }
    if (point.charge <= 0) continue;
    const auto place = [&](int points) {
      const double position = std::min(point.charge, 1.0) * (points - 1);
      const int below = std::min(static_cast<int>(position), points - 2);
      return Term{below, position - below};
    };
    const Term rest = place(rests);
    const Term along = place(width);
    const std::size_t colder = point.celsius < nodes[1] ? 0 : 1;
    const double warmth =
        std::clamp((point.celsius - nodes[colder]) / (nodes[colder + 1] - nodes[colder]), 0.0, 1.0);

    Equation equation{Term{rest.unknown, 1 - rest.factor}, Term{rest.unknown + 1, rest.factor}};
    for (std::size_t i = 0; i < 12; ++i) {
      const int warmer = static_cast<int>(i / 2 % 2);
      const int fuller = static_cast<int>(i % 2);
      equation[2 + i] = {rests + static_cast<int>(i / 4) * table_size +
                             (static_cast<int>(colder) + warmer) * width + along.unknown + fuller,
                         currents[i / 4] * (warmer == 1 ? warmth : 1 - warmth) *
                             (fuller == 1 ? along.factor : 1 - along.factor)};
    }
    visit(point, equation);
  }
}

/// Cuts each recording off at its emptiest, checks that there is enough to go on, and returns the
/// drives' typical temperatures, coldest first.
std::vector<double> prepare(std::vector<CellRecording>& recordings, double capacity_ah) {
  std::vector<double> typical;
  bool has_slow = false;
  for (CellRecording& recording : recordings) {
    auto& points = recording.points;
    const auto emptiest = std::ranges::min_element(points, {}, &Point::charge);
    if (emptiest->charge > 0.5 || emptiest->charge < -0.3) {
      throw InputError(recording.file, 0,
                       fmt::format("takes {:.0f} % of the capacity out of the cell",
                                   100 * (1 - emptiest->charge)),
                       "Each recording must start full and end nearly empty, with discharge as "
                       "negative current. Check --capacity too");
    }
    if (is_slow(recording, capacity_ah)) {
      has_slow |= emptiest->charge < 0.1;
      points.erase(emptiest + 1, points.end());
      continue;
    }
    std::vector<Point> sorted = points;
    std::ranges::sort(sorted, {}, &Point::celsius);
    typical.push_back(std::round(sorted[sorted.size() / 2].celsius));
  }
  if (!has_slow)
    throw InputError("fit", 0, "no recording is a slow discharge from full to empty",
                     "Add one at C/10 or slower");
  if (typical.empty())
    throw InputError("fit", 0, "no recording has a load that shows the cell's resistance",
                     "Add a drive cycle or a pulse test");
  std::ranges::sort(typical);
  return typical;
}

Temperatures nodes_for(const std::vector<double>& typical) {
  const double low = typical.front();
  const double high = std::max(typical.back(), low + 2);
  const double middle = (low + high) / 2;
  const double nearest =
      std::ranges::min(typical, {}, [&](double each) { return std::abs(each - middle); });
  return {low, std::abs(nearest - middle) < (high - low) / 4 ? nearest : middle, high};
}

Eigen::VectorXd solve(const std::vector<CellRecording>& recordings, double capacity_ah,
                      const Temperatures& nodes) {
  Eigen::MatrixXd normal = Eigen::MatrixXd::Identity(unknowns, unknowns) * 1e-9;
  Eigen::VectorXd right = Eigen::VectorXd::Zero(unknowns);
  for (const CellRecording& recording : recordings) {
    const bool slow = is_slow(recording, capacity_ah);
    for_each_equation(recording, nodes, [&](const Point& point, const Equation& equation) {
      double weight = point.charge < nearly_empty ? nearly_empty_weight : 1;
      if (slow)
        weight = point.charge >= 1 && point.amperes == 0 ? full_at_rest_weight : slow_weight;
      for (const Term& row : equation) {
        right(row.unknown) += weight * row.factor * point.volts;
        for (const Term& column : equation)
          normal(row.unknown, column.unknown) += weight * row.factor * column.factor;
      }
    });
  }
  // Neighbours in each table are tied together, which also fills the corners that no drive visits.
  const auto tie = [&](int one, int other, double weight) {
    weight *= capacity_ah * capacity_ah / 9;
    normal(one, one) += weight;
    normal(other, other) += weight;
    normal(one, other) -= weight;
    normal(other, one) -= weight;
  };
  for (int i = 0; i < 3 * table_size; ++i) {
    if (i % width + 1 < width) tie(rests + i, rests + i + 1, smooth_over_charge);
    if (i % table_size + width < table_size)
      tie(rests + i, rests + i + width, smooth_over_temperature);
  }
  return normal.ldlt().solve(right);
}

template <class List, class Format>
std::string toml_list(const char* key, const List& list, Format format) {
  std::string text = fmt::format("{} = [", key);
  for (std::size_t i = 0; i < list.size(); ++i)
    text += fmt::format("{}{},", i % width == 0 ? "\n  " : " ", format(list[i]));
  return text + "\n]\n";
}

}  // namespace

ModelFit fit_model(std::vector<CellRecording> recordings, double capacity_ah) {
  const std::vector<double> typical = prepare(recordings, capacity_ah);
  const Temperatures nodes = nodes_for(typical);
  Eigen::VectorXd found = solve(recordings, capacity_ah, nodes);
  // The voltage must rise with the charge, and no resistance is negative.
  for (int i = rests - 2; i >= 0; --i) found(i) = std::min(found(i), found(i + 1) - 0.005);
  found = found.cwiseMax(0);

  ModelFit fit;
  std::ranges::transform(nodes, fit.model.temperatures.begin(), Decicelsius::from_si);
  const double* next = found.data();
  for (Millivolts& rest : fit.model.rest_voltage) rest = Millivolts::from_si(*next++);
  for (auto& table : fit.model.micro_ohms) {
    for (std::int32_t& each : table) each = static_cast<std::int32_t>(std::lround(*next++ * 1e6));
  }

  double squares = 0;
  double count = 0;
  for (const CellRecording& recording : recordings) {
    if (is_slow(recording, capacity_ah)) continue;
    for_each_equation(recording, nodes, [&](const Point& point, const Equation& equation) {
      if (point.charge < nearly_empty) return;
      double error = point.volts;
      for (const Term& term : equation) error -= term.factor * found(term.unknown);
      squares += error * error;
      ++count;
    });
  }
  fit.rms_error_v = std::sqrt(squares / count);
  if (typical.back() - typical.front() < 10) {
    fit.warnings.push_back(
        fmt::format("Every drive is near {} °C, so the model knows nothing of other temperatures. "
                    "Add a colder one.",
                    typical.front()));
  }
  return fit;
}

std::string model_toml(const FittedModel& model) {
  std::string text =
      "[model]\n" +
      toml_list("rest_v", model.rest_voltage,
                [](Millivolts each) { return fmt::format("{:.3f}", each.si()); }) +
      toml_list("temperatures_c", model.temperatures, [](Decicelsius each) { return each.si(); });
  for (std::size_t i = 0; i < model.micro_ohms.size(); ++i) {
    text += toml_list(fmt::format("r{}_ohm", i).c_str(), model.micro_ohms[i],
                      [](std::int32_t each) { return fmt::format("{:.5f}", each * 1e-6); });
  }
  return text;
}

}  // namespace packwatch::ground
