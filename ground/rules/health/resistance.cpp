#include "ground/rules/health/resistance.h"

#include <fmt/core.h>
#include <fmt/format.h>

#include <cmath>

#include "common/measures/median.h"

namespace packwatch::ground {
namespace {

constexpr Millis longest_current_step = 15_s;
constexpr int fewest_steps = 30;
constexpr int steps_in_a_block = 600;
/// Sound modules differ by a tenth or so.
constexpr double least_excess = 0.25;

}  // namespace

void Resistance::Slope::add(double x, double y) {
  if (std::isnan(y)) return;
  xx += x * x;
  xy += x * y;
  yy += y * y;
  ++count;
}

double Resistance::Slope::error() const {
  return std::sqrt(std::max(0.0, yy - xy * value()) / (count - 1) / xx);
}

void Resistance::Steps::add(const PackSecond& before, const PackSecond& after) {
  if (mean.count == 0) span.low = before.time;
  span.high = after.time;
  const double step = after.current - before.current;
  mean.add(step, after.mean_v - before.mean_v);
  above_mean.resize(after.above_mean_v.size());
  for (std::size_t i = 0; i < above_mean.size(); ++i)
    above_mean[i].add(step, after.above_mean_v[i] - before.above_mean_v[i]);
}

std::vector<double> Resistance::Steps::ohms() const {
  std::vector<double> all;
  if (mean.count < fewest_steps || mean.value() <= 8 * mean.error()) return all;
  for (const Slope& cell : above_mean)
    all.push_back(cell.count < fewest_steps ? NAN : mean.value() + cell.value());
  return all;
}

void Resistance::hear(const PackSecond& pack, double least_step) {
  if (before_ && !pack.after_reboot && pack.time - before_->time <= longest_current_step &&
      std::abs(pack.current - before_->current) >= least_step) {
    run_.add(*before_, pack);
    block_.add(*before_, pack);
  }
  before_ = pack;
  if (block_.mean.count < steps_in_a_block) return;
  judge(block_, worst_);
  block_ = {};
}

void Resistance::judge(const Steps& steps, std::map<int, std::pair<double, Concern>>& worst) {
  const std::vector<double> ohms = steps.ohms();
  const double usual = median_of(ohms);
  const double bar = std::max(least_excess * usual, 3 * scatter_of(ohms));
  for (std::size_t i = 0; i < ohms.size() && usual > 0; ++i) {
    if (!(ohms[i] - usual > std::max(bar, 6 * steps.above_mean[i].error()))) continue;
    const int cell = static_cast<int>(i) + 1;
    const double excess = ohms[i] / usual - 1;
    if (excess <= worst[cell].first) continue;
    worst[cell] = {
        excess,
        {"high_resistance", Place::cell, cell, steps.span,
         fmt::format("Cell {} has high resistance", cell),
         fmt::format("{:.2f} mΩ, {:.0f} % above the pack's {:.2f} mΩ. It sags under load and will "
                     "reach a limit first. Check its bus bars and joints, then the module.",
                     ohms[i] * 1000, excess * 100, usual * 1000)}};
  }
}

void Resistance::fill(std::vector<CellHealth>& cells) const {
  const std::vector<double> ohms = run_.ohms();
  const double usual = median_of(ohms);
  for (std::size_t i = 0; i < ohms.size(); ++i) {
    cells[i].resistance_ohm = ohms[i];
    cells[i].resistance_excess = ohms[i] / usual - 1;
  }
}

std::vector<Concern> Resistance::concerns() const {
  auto worst = worst_;
  judge(block_, worst);
  judge(run_, worst);
  std::vector<Concern> all;
  all.reserve(worst.size());
  for (const auto& [cell, found] : worst) all.push_back(found.second);
  return all;
}

}  // namespace packwatch::ground
