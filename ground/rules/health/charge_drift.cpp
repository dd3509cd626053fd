#include "ground/rules/health/charge_drift.h"

#include <fmt/core.h>
#include <fmt/format.h>

#include <cmath>

#include "common/measures/median.h"

namespace packwatch::ground {
namespace {

constexpr std::size_t most_windows = 480;
constexpr Millis longest_counted_step = 10_s;
constexpr Millis longest_held_step = 90_s;
constexpr std::array<double, 2> polarisation_s{25, 300};

constexpr double least_swing_v = 0.1;
constexpr double least_capacity_loss = 0.05;
constexpr double least_hours = 0.3;
constexpr double least_drift_v = 0.008;

void accumulate(DriftWindow& sum, const DriftWindow& part, double weight) {
  sum.hours += part.hours * weight;
  sum.amp_hours += part.amp_hours * weight;
  sum.mean_v += part.mean_v * weight;
  for (std::size_t k = 0; k < sum.currents.size(); ++k)
    sum.currents[k] += part.currents[k] * weight;
  sum.above_mean_v.resize(std::max(sum.above_mean_v.size(), part.above_mean_v.size()));
  for (std::size_t i = 0; i < part.above_mean_v.size(); ++i)
    sum.above_mean_v[i] += part.above_mean_v[i] * weight;
}

double capacity_excess(const DriftFit& fit, const CellDrift& cell) {
  return fit.swing_v < least_swing_v ? NAN : 1 / (1 + cell.with_charge / fit.swing_v) - 1;
}

/// The least that a term must be to stand out from the other cells.
double bar_for(const DriftFit& fit, double CellDrift::*term) {
  std::vector<double> all;
  all.reserve(fit.cells.size());
  for (const CellDrift& cell : fit.cells) all.push_back(cell.*term);
  return 4 * scatter_of(all);
}

Concern capacity_concern(const DriftFit& fit, int cell, double loss) {
  if (fit.separated) {
    return {"low_capacity",
            Place::cell,
            cell,
            {},
            fmt::format("Cell {} has low capacity", cell),
            fmt::format(
                "About {:.0f} % less than the pack's median, judged over {:.1f} Ah. It will be the "
                "first "
                "to empty and to fill. Look for a broken fuse wire or a dead cell in the module.",
                loss * 100, fit.swing_ah)};
  }
  return {
      "low_capacity",
      Place::cell,
      cell,
      {},
      fmt::format("Cell {} acts as if it had low capacity", cell),
      fmt::format(
          "About {:.0f} % less than the pack's median, judged over {:.1f} Ah in one direction. "
          "Self-discharge can look the same; a rest or a run the other way will tell them apart.",
          loss * 100, fit.swing_ah)};
}

void judge_drift(const DriftFit& fit, Range<Millis> span,
                 std::map<int, std::pair<double, Concern>>& worst) {
  const double charge_bar = bar_for(fit, &CellDrift::with_charge);
  const double time_bar = bar_for(fit, &CellDrift::with_time);
  int number = 0;
  for (const CellDrift& cell : fit.cells) {
    ++number;
    // A cell that merely sits high or low seems to drift wherever the curve's slope is misjudged.
    const double from_offset = std::isnan(cell.with_charge) ? 0 : std::abs(cell.offset) / 2;
    const auto keep = [&](double volts, Concern concern) {
      concern.evidence = span;
      if (volts > worst[number].first) worst[number] = {volts, std::move(concern)};
    };
    if (const double loss = -capacity_excess(fit, cell);
        loss > least_capacity_loss &&
        cell.with_charge > std::max({charge_bar, 6 * cell.with_charge_error, from_offset})) {
      keep(cell.with_charge, capacity_concern(fit, number, loss));
    }
    if (fit.hours > least_hours &&
        -cell.with_time >
            std::max({least_drift_v, time_bar, 3 * cell.with_time_error, from_offset})) {
      keep(-cell.with_time,
           {"self_discharge",
            Place::cell,
            number,
            {},
            fmt::format("Cell {} is discharging itself", number),
            fmt::format(
                "It fell {:.0f} mV against the pack in {:.1f} h, whatever the current. An internal "
                "short or "
                "a stuck balancer does this. Check it for warmth, and do not leave it unattended.",
                -cell.with_time * 1000, fit.hours)});
    }
  }
}

}  // namespace

void ChargeDrift::hear(const PackSecond& pack, double capacity_ah) {
  if (pack.after_reboot) end_stretch();
  const Millis step = before_ ? pack.time - before_->time : 0_ms;
  if (step > longest_counted_step && capacity_ah > 0 && pack.charge.valid() &&
      before_->charge.valid()) {
    now_.amp_hours += (pack.charge.value() - before_->charge.value()).si() / 100 * capacity_ah;
  } else if (step <= longest_held_step) {
    now_.amp_hours += pack.current * step.si() / 3600;
  } else {
    end_stretch();
  }
  before_ = pack;
  now_.hours = pack.time.si() / 3600;
  now_.mean_v = pack.mean_v;
  now_.currents[0] = pack.current;
  for (std::size_t k = 0; k < polarisation_s.size(); ++k)
    now_.currents[k + 1] +=
        (pack.current - now_.currents[k + 1]) * -std::expm1(-step.si() / polarisation_s[k]);
  if (pack.bleeding) return end_stretch();
  add_to_window(pack);
  if (pack.time - window_start_ >= window_length_) end_window();
}

void ChargeDrift::add_to_window(const PackSecond& pack) {
  if (seconds_++ == 0) {
    window_start_ = pack.time;
    sum_ = {.above_mean_v = std::vector<double>(pack.above_mean_v.size())};
    counts_.assign(pack.above_mean_v.size(), 0);
  }
  accumulate(sum_, now_, 1);
  for (std::size_t i = 0; i < counts_.size(); ++i) {
    if (std::isnan(pack.above_mean_v[i])) continue;
    sum_.above_mean_v[i] += pack.above_mean_v[i];
    ++counts_[i];
  }
}

void ChargeDrift::end_window() {
  DriftWindow& window = windows_.emplace_back();
  accumulate(window, sum_, 1.0 / seconds_);
  for (std::size_t i = 0; i < counts_.size(); ++i)
    window.above_mean_v[i] = counts_[i] > 0 ? sum_.above_mean_v[i] / counts_[i] : NAN;
  seconds_ = 0;
  if (windows_.size() < most_windows) return;

  std::vector<DriftWindow> halved(most_windows / 2);
  for (std::size_t i = 0; i < most_windows; ++i) accumulate(halved[i / 2], windows_[i], 0.5);
  windows_ = std::move(halved);
  window_length_ = window_length_ * 2;
}

void ChargeDrift::end_stretch() {
  if (!windows_.empty()) earlier_ = verdicts();
  windows_.clear();
  seconds_ = 0;
  window_length_ = 30_s;
}

ChargeDrift::Verdicts ChargeDrift::verdicts() const {
  Verdicts all = earlier_;
  const DriftFit fit = fit_drift(windows_);
  if (fit.cells.empty()) return all;
  if (fit.swing_v > all.widest.swing_v) all.widest = fit;
  if (fit.separated && fit.hours > all.longest.hours) all.longest = fit;
  judge_drift(fit,
              {Millis::from_si(windows_.front().hours * 3600),
               Millis::from_si(windows_.back().hours * 3600)},
              all.worst);
  return all;
}

void ChargeDrift::fill(std::vector<CellHealth>& cells) const {
  const auto [widest, longest, worst] = verdicts();
  for (std::size_t i = 0; i < widest.cells.size(); ++i)
    cells[i].capacity_excess = capacity_excess(widest, widest.cells[i]);
  for (std::size_t i = 0; i < longest.cells.size() && longest.hours > least_hours; ++i)
    cells[i].drift_v_per_h = longest.cells[i].with_time / longest.hours;
}

std::vector<Concern> ChargeDrift::concerns() const {
  std::vector<Concern> all;
  for (const auto& [cell, found] : verdicts().worst) all.push_back(found.second);
  return all;
}

}  // namespace packwatch::ground
