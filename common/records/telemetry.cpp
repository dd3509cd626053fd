#include "common/records/telemetry.h"

namespace packwatch {

Survey Snapshot::survey() const {
  Survey found{packwatch::extremes<Millivolts>(cells), packwatch::extremes<Decicelsius>(sensors),
               status.current, gauges.supplemental()};
  if (!summary || (found.cells.complete() && found.sensors.complete())) return found;
  if (summary->pack.valid()) found.cells = {.sum = summary->pack.value()};
  found.cells.lowest = summary->lowest_cell;
  found.cells.highest = summary->highest_cell;
  found.sensors.lowest = summary->coldest;
  found.sensors.highest = summary->hottest;
  return found;
}

Reading<Millivolts> Snapshot::pack_voltage() const {
  const Extremes<Millivolts> all = packwatch::extremes<Millivolts>(cells);
  if (all.complete() && all.lowest) return all.sum;
  return summary ? summary->pack : Validity::missing;
}

Summary Snapshot::extremes() const {
  Summary found = summary.value_or(Summary{});
  if (!summary) found.include(survey());
  return found;
}

}  // namespace packwatch
