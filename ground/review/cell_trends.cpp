#include "ground/review/cell_trends.h"

#include <fmt/core.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "common/text/strings.h"
#include "ground/review/analysis.h"
#include "ground/series/day_clock.h"

namespace packwatch::ground {

std::string TrendColumn::text(const CellHealth& cell) const {
  const double scaled = cell.*value * scale;
  if (std::isnan(scaled)) return "–";
  if (std::isinf(worrying)) return fmt::format("{:.2f}", scaled);
  return std::abs(scaled) < 0.05 ? "0.0" : fmt::format("{:+.1f}", scaled);
}

std::vector<LogHealth> cell_trends(const std::vector<std::string>& paths, const Pace& pace) {
  std::vector<LogHealth> logs;
  const double share = 1.0 / static_cast<double>(paths.size());
  for (const std::string& path : paths) {
    const db::Reader log{path, db::Reader::IfDamaged::read_the_rest};
    const double done = share * static_cast<double>(logs.size());
    logs.push_back({path, DayClock{log.segments()}.text({}, "%F %R"),
                    analyse(log, part_of(pace, done, done + share)).cells, log.damage()});
  }
  if (std::ranges::none_of(logs, &std::string::empty, &LogHealth::day))
    std::ranges::stable_sort(logs, {}, &LogHealth::day);
  return logs;
}

void write_trends(const std::vector<LogHealth>& logs, OutputFile& output) {
  std::string header = "cell,log,began";
  for (const TrendColumn& column : trend_columns) header += fmt::format(",{}", column.column);
  output.write(header + "\n");
  for (std::size_t cell = 0; cell < max_cells; ++cell) {
    for (const LogHealth& log : logs) {
      if (cell >= log.cells.size()) continue;
      std::string row = fmt::format("{},{},{}", cell + 1, csv_text(log.path), log.day);
      for (const TrendColumn& column : trend_columns) {
        const double value = log.cells[cell].*column.value * column.scale;
        row += std::isnan(value) ? "," : fmt::format(",{:.3f}", value);
      }
      output.write(row + "\n");
    }
  }
}

}  // namespace packwatch::ground
