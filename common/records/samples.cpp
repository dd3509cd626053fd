#include "common/records/samples.h"

#include <algorithm>
#include <cmath>

namespace packwatch {

Samples samples_of(const GaugeReport& report) {
  Samples samples{report.time};
  for (const Gauge gauge : report.gauges.known()) {
    const auto& [name, unit] = info(gauge);
    samples.values.push_back(
        {std::string{name}, std::string{unit->symbol},
         static_cast<double>(report.gauges.count(gauge).value()) / unit->counts});
  }
  return samples;
}

Gauges gauges_of(const std::vector<Sample>& samples) {
  Gauges gauges;
  for (const Sample& sample : samples) {
    const auto row = std::ranges::find(gauge_table, sample.signal, &GaugeInfo::name);
    if (row == gauge_table.end()) continue;
    gauges.set_count(static_cast<Gauge>(row - gauge_table.begin()),
                     static_cast<std::int32_t>(std::lround(sample.value * row->unit->counts)));
  }
  return gauges;
}

}  // namespace packwatch
