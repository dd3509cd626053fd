#include "tests/support/planted_pack.h"

#include "ground/rules/health/pack_health.h"
#include "tests/support/programs.h"

namespace packwatch::test {
namespace {

/// As a share of the capacity in an hour.
const std::vector<double>& recorded_rates(std::uint32_t seed) {
  static std::array<std::vector<double>, 4> cycles;
  constexpr std::array names{"25degC_US06", "25degC_HWFTa", "25degC_Cycle_1", "25degC_Cycle_2"};
  std::vector<double>& rates = cycles[seed % cycles.size()];
  if (!rates.empty()) return rates;
  for (const Row& row : rows_of(bytes_of(drive_cycle(names[seed % names.size()]))))
    rates.push_back(std::stod(row.at("current_a")) / 2.9);
  return rates;
}

}  // namespace

void PlantedDay::play(const std::function<void(const Snapshot&)>& hear) const {
  static const Profile profile = load_profile("solar");
  const double capacity = profile.config.cell.capacity.si();
  sim::PackModel pack{profile.config, 0.92, capacity, seed};
  if (weak_cell > 0) pack.weaken(static_cast<std::size_t>(weak_cell - 1), weakness);
  sim::World world{profile};
  Snapshot snapshot{.status = {.state = State::closed}};
  const auto second_at = [&](double amperes) {
    pack.advance(1, amperes);
    pack.show(world);
    snapshot.time += 1_s;
    snapshot.status.current = Milliamps::from_si(std::round(amperes / 0.18) * 0.18);
    snapshot.cells.clear();
    for (const sim::Probe& cell : world.cells)
      snapshot.cells.emplace_back(Millivolts::from_si(cell.value));
    snapshot.sensors.clear();
    for (const sim::Probe& sensor : world.sensors)
      snapshot.sensors.emplace_back(Decicelsius::from_si(sensor.value));
    hear(snapshot);
  };
  // The cycles are a road car's. A solar car draws about a fifth as much.
  const std::vector<double>& rates = recorded_rates(seed);
  for (std::size_t i = 0; pack.lowest_charge() > 0.25 && snapshot.time < 28'800_s; ++i)
    second_at(rates[i % rates.size()] * capacity / 5);
  for (int i = 0; i < 3600; ++i) second_at(0);
  for (int i = 0; i < 7200; ++i) second_at(capacity / 6);
}

std::vector<std::string> PlantedDay::warnings() const {
  ground::PackHealth health;
  health.set_capacity(load_profile("solar").config.cell.capacity);
  play([&](const Snapshot& snapshot) { health.hear(snapshot); });
  std::vector<std::string> found;
  for (const ground::Concern& concern : health.concerns())
    found.push_back(concern.kind + " " + std::to_string(concern.channel));
  return found;
}

}  // namespace packwatch::test
