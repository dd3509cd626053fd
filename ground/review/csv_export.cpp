#include "ground/review/csv_export.h"

#include <fmt/core.h>

#include "common/text/names.h"
#include "common/text/strings.h"

namespace packwatch::ground {
namespace {

template <class Q>
void add(std::string& row, Reading<Q> reading) {
  row += ',';
  if (reading.valid()) row += exact_number(reading.value());
}

template <class Q>
void add(std::string& row, const std::vector<Reading<Q>>& readings, std::size_t columns) {
  for (std::size_t i = 0; i < columns; ++i)
    add(row, i < readings.size() ? readings[i] : Reading<Q>{});
}

template <class Q>
void add(std::string& row, const std::optional<Located<Q>>& extreme) {
  add(row, extreme ? Reading{extreme->value} : Reading<Q>{});
}

}  // namespace

void export_csv(const db::Reader& log, OutputFile& output) {
  // The end is fixed first: the log may still be growing, and a later pack may be wider.
  const Millis end = log.end();
  const Layout layout = log.widest_layout();
  std::string row = "time_s,state,pack_v,current_a,soc_pct";
  for (int cell = 1; cell <= layout.cells; ++cell) row += fmt::format(",cell_{}_v", cell);
  for (int sensor = 1; sensor <= layout.sensors; ++sensor) row += fmt::format(",temp_{}_c", sensor);
  output.write(row +
               ",speed_kmh,refilled,min_cell_v,max_cell_v,min_temp_c,max_temp_c,min_current_a,max_"
               "current_a\n");

  log.for_each_snapshot({}, end, [&](const Snapshot& snapshot) {
    const Status& status = snapshot.status;
    row = exact_number(snapshot.time);
    row += ',';
    if (status.state != State::unknown) row += name_of(status.state);
    add(row, snapshot.pack_voltage());
    add(row, status.current);
    add(row, status.charge);
    add(row, snapshot.cells, layout.cells);
    add(row, snapshot.sensors, layout.sensors);
    add(row, status.speed);
    row += snapshot.origin == Origin::live ? ",0" : ",1";
    const Summary ends = snapshot.extremes();
    add(row, ends.lowest_cell);
    add(row, ends.highest_cell);
    add(row, ends.coldest);
    add(row, ends.hottest);
    add(row, ends.least_current);
    add(row, ends.most_current);
    output.write(row += '\n');
  });
}

}  // namespace packwatch::ground
