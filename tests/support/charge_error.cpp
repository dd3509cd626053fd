#include "tests/support/charge_error.h"

#include <fmt/core.h>

#include <cmath>

#include "car/sim/simulation.h"
#include "car/sim/trace.h"
#include "tests/support/heard.h"
#include "tests/support/programs.h"

namespace packwatch::test {

double charge_error(const ChargeTrial& trial) {
  std::vector<Row> rows = rows_of(bytes_of(drive_cycle(trial.cycle)));
  rows.erase(rows.begin(),
             rows.begin() + std::lround(trial.from_share * static_cast<double>(rows.size())));
  const auto number = [&](std::size_t row, const char* column) {
    return std::stod(rows[row].at(column));
  };
  std::string csv = "time_s,current_a,voltage_v,temperature_c\n";  // The firmware never sees ah.
  for (std::size_t i = 0; i < rows.size(); ++i) {
    csv +=
        fmt::format("{},{},{},{}\n", number(i, "time_s"), number(i, "current_a") + trial.offset_a,
                    number(i, "voltage_v"), number(i, "temperature_c"));
  }
  Profile profile = load_profile("bench");
  if (!trial.with_model) profile.config.model.reset();
  sim::Trace trace{profile, trial.cycle, csv};
  Heard heard;
  sim::Simulation{profile, trace, {[&](Bytes frame) { heard.receive(frame); }}}.run();

  double sum = 0;
  double count = 0;
  std::size_t row = 0;
  for (const Snapshot& snapshot : heard.live) {
    if (snapshot.time.si() < std::max(1.0, trial.settling_s) || snapshot.time.count % 1000 != 0)
      continue;
    while (row + 1 < rows.size() &&
           number(row + 1, "time_s") - number(0, "time_s") <= snapshot.time.si())
      ++row;
    sum += std::abs(snapshot.status.charge.value().si() - 100 * (1 + number(row, "ah") / 2.9));
    ++count;
  }
  return sum / count;
}

}  // namespace packwatch::test
