#include "ground/view/endurance_tiles.h"

#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "common/text/strings.h"

namespace packwatch::ground {
namespace {

constexpr double least_hours = 20.0 / 3600;
constexpr double least_kilometres = 0.1;
constexpr double most_hours_shown = 100;

std::string amount(double value, const char* unit) {
  return std::abs(value) < 1000 ? fmt::format("{:.0f} {}", value, unit)
                                : fmt::format("{:.2f} k{}", value / 1000, unit);
}

}  // namespace

std::vector<Tile> endurance_tiles(const Endurance& endurance, const Snapshot* live) {
  std::vector<Tile> tiles{{"Energy left"}, {"Average power"}, {"Consumption"}, {"To empty"}};
  const std::optional<Usage> usage = endurance.usage();
  if (!live || !usage) return tiles;
  const auto show = [&](std::size_t which, std::string value, std::string note = "") {
    tiles[which] = {tiles[which].name, std::move(value), std::move(note), Urgency::normal};
  };
  const auto left = live->gauges.get<WattHours>(Gauge::energy_wh);
  if (left.valid()) show(0, amount(left.value().si(), "Wh"));

  const auto [hours, used, kilometres] = *usage;
  if (hours < least_hours) return tiles;
  show(1, amount(std::abs(used) / hours, "W"),
       fmt::format("{}, over {:.0f} min", used < 0 ? "in" : "out", std::ceil(hours * 60 - 0.01)));
  if (kilometres >= least_kilometres) show(2, fmt::format("{:.1f} Wh/km", used / kilometres));
  const double spans_left = left.value().si() / used;
  if (!left.valid() || used <= 0 || spans_left * hours > most_hours_shown) return tiles;
  show(3,
       duration_text(Millis::from_si(spans_left * hours * 3600)) +
           (kilometres < least_kilometres ? ""
                                          : fmt::format(", {:.0f} km", spans_left * kilometres)));
  return tiles;
}

}  // namespace packwatch::ground
