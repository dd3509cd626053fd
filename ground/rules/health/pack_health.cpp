#include "ground/rules/health/pack_health.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace packwatch::ground {
namespace {

/// With fewer there is no majority to hold a cell against.
constexpr int fewest_cells = 3;

}  // namespace

void PackHealth::hear(const Snapshot& snapshot) {
  if (snapshot.cells.size() != cell_count_ && !snapshot.cells.empty()) {
    const double capacity = capacity_ah_;
    *this = {};
    capacity_ah_ = capacity;
    cell_count_ = snapshot.cells.size();
  }
  sensors_.hear(snapshot);
  if (!snapshot.status.current.valid() || snapshot.cells.empty()) return;
  if (snapshots_ > 0 && snapshot.time - sum_.time >= 1_s) end_second();
  if (snapshots_++ == 0)
    sum_ = {.time = snapshot.time, .above_mean_v = std::vector<double>(cell_count_)};
  sum_.current += snapshot.status.current.value().si();
  sum_.charge = snapshot.status.charge;
  sum_.bleeding = sum_.bleeding || std::ranges::any_of(snapshot.bleeding,
                                                       [](std::uint8_t bits) { return bits != 0; });
  for (std::size_t i = 0; i < cell_count_; ++i)
    sum_.above_mean_v[i] +=
        snapshot.cells[i].valid() ? snapshot.cells[i].value().count : double{NAN};
}

void PackHealth::hear_reboot() {
  if (snapshots_ > 0) end_second();
  rebooted_ = true;
}

void PackHealth::end_second() {
  int known = 0;
  for (double& volts : sum_.above_mean_v) {
    volts /= snapshots_ * volt.counts;
    if (std::isnan(volts)) continue;
    sum_.mean_v += volts;
    ++known;
  }
  sum_.current /= snapshots_;
  snapshots_ = 0;
  if (known < fewest_cells) return;
  sum_.after_reboot = std::exchange(rebooted_, false);
  sum_.mean_v /= known;
  for (double& volts : sum_.above_mean_v) volts -= sum_.mean_v;
  resistance_.hear(sum_, std::max(0.1, capacity_ah_ / 200));
  drift_.hear(sum_, capacity_ah_);
}

std::vector<CellHealth> PackHealth::cells() const {
  std::vector<CellHealth> all(cell_count_);
  resistance_.fill(all);
  drift_.fill(all);
  return all;
}

std::vector<Concern> PackHealth::concerns() const {
  std::vector<Concern> all;
  for (const std::vector<Concern>& some :
       {drift_.concerns(), resistance_.concerns(), sensors_.concerns()})
    all.insert(all.end(), some.begin(), some.end());
  return all;
}

}  // namespace packwatch::ground
