#include "ground/series/channel.h"

#include <fmt/core.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace packwatch::ground {
namespace {

constexpr Unit watt{"W", 1, 0};

Channel channel_in(const Unit& unit, Channel::Kind kind, std::size_t index, std::string key,
                   std::string title) {
  return {kind,
          index,
          std::move(key),
          std::move(title),
          std::string{unit.symbol},
          static_cast<double>(unit.counts),
          unit.decimals};
}

}  // namespace

Bounds Channel::in(const Envelope& envelope) const {
  if (kind == Kind::measure) return envelope.measures[index];
  const std::vector<Bounds>& row = kind == Kind::cell ? envelope.cells : envelope.sensors;
  return kind != Kind::signal && index < row.size() ? row[index] : Bounds{};
}

std::string Channel::text(double value) const {
  if (std::isnan(value)) return "–";
  const std::string number =
      kind == Kind::signal ? fmt::format("{:.6g}", value) : fmt::format("{:.{}f}", value, decimals);
  return symbol.empty() ? number : number + " " + symbol;
}

Channel measure_channel(Measure measure) {
  struct Row {
    const char* key;
    const char* title;
    const Unit* unit;
  };
  static constexpr std::array<Row, measure_count> rows{
      {{"current_a", "Current in", &ampere},
       {"pack_v", "Pack voltage", &volt},
       {"power_w", "Power in", &watt},
       {"speed_kmh", "Speed", &km_per_hour},
       {"soc_pct", "Charge", &percent},
       {"bus_v", "Bus voltage", &volt},
       {"min_cell_v", "Lowest cell", &volt},
       {"max_cell_v", "Highest cell", &volt},
       {"min_temp_c", "Coldest sensor", &celsius},
       {"max_temp_c", "Hottest sensor", &celsius}}};
  const auto index = static_cast<std::size_t>(measure);
  return channel_in(*rows[index].unit, Channel::Kind::measure, index, rows[index].key,
                    rows[index].title);
}

Channel cell_channel(int number) {
  return channel_in(volt, Channel::Kind::cell, static_cast<std::size_t>(number - 1),
                    fmt::format("cell_{}_v", number), fmt::format("Cell {}", number));
}

Channel sensor_channel(int number) {
  return channel_in(celsius, Channel::Kind::sensor, static_cast<std::size_t>(number - 1),
                    fmt::format("temp_{}_c", number), fmt::format("Sensor {}", number));
}

std::vector<Channel> channels_of(Layout layout, const std::vector<Signal>& logged) {
  std::vector<Channel> all;
  all.reserve(measure_count + layout.cells + layout.sensors + logged.size());
  for (std::size_t i = 0; i < measure_count; ++i)
    all.push_back(measure_channel(static_cast<Measure>(i)));
  for (int cell = 1; cell <= layout.cells; ++cell) all.push_back(cell_channel(cell));
  for (int sensor = 1; sensor <= layout.sensors; ++sensor) all.push_back(sensor_channel(sensor));
  for (const Signal& signal : logged) {
    const bool taken = std::ranges::find(all, signal.name, &Channel::key) != all.end();
    all.push_back({Channel::Kind::signal, static_cast<std::size_t>(signal.id),
                   (taken ? "signal_" : "") + signal.name, signal.name, signal.unit});
  }
  return all;
}

}  // namespace packwatch::ground
