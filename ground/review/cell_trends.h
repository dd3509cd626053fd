#pragma once

#include <array>
#include <string>
#include <vector>

#include "common/text/long_work.h"
#include "common/text/output_file.h"
#include "ground/rules/health/concern.h"

// Each cell's health, from one log to the next.

namespace packwatch::ground {

struct LogHealth {
  std::string path;
  std::string day;  ///< Such as 2026-07-14; empty if the log has no time of day.
  std::vector<CellHealth> cells;
  std::string damage;  ///< Empty if all of the log could be read.
};

struct TrendColumn {
  const char* column;
  const char* title;
  double CellHealth::*value;
  double scale;
  double worrying;  ///< Scaled. A figure at or past this, away from zero, is marked.

  bool worries(const CellHealth& cell) const { return cell.*value * scale / worrying >= 1; }
  /// Such as "+31.0", or a dash.
  std::string text(const CellHealth& cell) const;
};

inline constexpr std::array trend_columns{
    TrendColumn{"resistance_vs_median_pct", "Resistance against the median, %",
                &CellHealth::resistance_excess, 100, 25},
    TrendColumn{"capacity_vs_median_pct", "Capacity against the median, %",
                &CellHealth::capacity_excess, 100, -5},
    TrendColumn{"drift_mv_per_h", "Drift against the median, mV/h", &CellHealth::drift_v_per_h,
                1000, -2},
    TrendColumn{"resistance_mohm", "Resistance, mΩ", &CellHealth::resistance_ohm, 1000, INFINITY}};

/// By time of day if every log has one, and otherwise as given. Throws InputError and Cancelled.
std::vector<LogHealth> cell_trends(const std::vector<std::string>& paths, const Pace& pace);
/// One row for each cell of each log, cell by cell.
void write_trends(const std::vector<LogHealth>& logs, OutputFile& output);

}  // namespace packwatch::ground
