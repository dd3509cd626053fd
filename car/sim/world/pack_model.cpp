#include "car/sim/world/pack_model.h"

#include <algorithm>
#include <cmath>

namespace packwatch::sim {
namespace {

constexpr double capacity_spread = 0.015;
constexpr double resistance_spread = 0.10;
constexpr double charge_spread = 0.012;
constexpr double noise_v = 0.0006;
constexpr double polarisation_share = 0.6;  // Of the instant resistance.
constexpr double polarisation_time_s = 25;
constexpr double steady_warming_c = 6;
constexpr double thermal_time_s = 600;

}  // namespace

PackModel::PackModel(const Config& config, double charge, double steady_current, std::uint32_t seed)
    : model_(config.cell), steady_current_(steady_current), random_(seed) {
  for (int i = 0; i < config.layout.cells; ++i) {
    cells_.push_back({
        .capacity_as = model_.capacity.si() * 3600 * (1 + scatter(capacity_spread)),
        .resistance = model_.resistance_micro_ohm * 1e-6 * (1 + scatter(resistance_spread)),
        .charge = charge + scatter(charge_spread),
    });
  }
  for (int i = 0; i < config.layout.sensors; ++i) {
    const double exposure = 1 + scatter(0.25);
    sensors_.push_back({exposure, World::room_temperature + exposure * steady_warming_c / 2});
  }
  advance(0, 0);
}

double PackModel::scatter(double size) {
  return size * (static_cast<double>(random_()) / std::mt19937::max() * 2 - 1);
}

double PackModel::rest_voltage(double charge) const {
  const auto& points = model_.rest_voltage;
  const auto segments = static_cast<double>(points.size() - 1);
  // Beyond empty and full, the end segments carry on.
  const double below = std::clamp(std::floor(charge * segments), 0.0, segments - 1);
  const auto i = static_cast<std::size_t>(below);
  return std::lerp(points[i].si(), points[i + 1].si(), charge * segments - below);
}

void PackModel::advance(double seconds, double current) {
  for (Cell& cell : cells_) {
    cell.charge += (current - cell.leak_a) * seconds / cell.capacity_as;
    const double settled = current * cell.resistance * polarisation_share;
    cell.polarisation += (settled - cell.polarisation) * seconds / polarisation_time_s;
    cell.voltage = rest_voltage(cell.charge) + current * cell.resistance + cell.polarisation +
                   scatter(noise_v);
  }
  const double warming = steady_warming_c * std::pow(current / steady_current_, 2);
  for (Sensor& sensor : sensors_) {
    const double settled = World::room_temperature + warming * sensor.exposure;
    sensor.temperature += (settled - sensor.temperature) * seconds / thermal_time_s;
  }
}

void PackModel::bleed(const CellMask& cells, double ampere_seconds) {
  for (std::size_t i = 0; i < cells_.size(); ++i) {
    if (cells[i]) cells_[i].charge -= ampere_seconds / cells_[i].capacity_as;
  }
}

void PackModel::raise(std::size_t cell, double volts) {
  const double target = rest_voltage(lowest_charge()) + volts;
  while (rest_voltage(cells_[cell].charge) < target) cells_[cell].charge += 1e-4;
}

void PackModel::weaken(std::size_t cell, const Weakness& weakness) {
  Cell& weak = cells_.at(cell);
  if (weakness.resistance != 1)
    weak.resistance = model_.resistance_micro_ohm * 1e-6 * weakness.resistance;
  if (weakness.capacity != 1) weak.capacity_as = model_.capacity.si() * 3600 * weakness.capacity;
  weak.leak_a = weakness.leak_a;
}

void PackModel::show(World& world) const {
  for (std::size_t i = 0; i < cells_.size(); ++i) world.cells[i] = {cells_[i].voltage};
  for (std::size_t i = 0; i < sensors_.size(); ++i) world.sensors[i] = {sensors_[i].temperature};
}

double PackModel::lowest_charge() const {
  return std::ranges::min(cells_, {}, &Cell::charge).charge;
}

double PackModel::highest_charge() const {
  return std::ranges::max(cells_, {}, &Cell::charge).charge;
}

}  // namespace packwatch::sim
