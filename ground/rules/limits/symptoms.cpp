#include "ground/rules/limits/symptoms.h"

#include <algorithm>
#include <cmath>

namespace packwatch::ground {
namespace {

struct Ranked {
  Symptom symptom;
  double bands = 0;
};

/// Two fifths of the way from the warning to the trip, so that a steady climb alarms three times.
/// A limit with next to no warning still needs a step that is more than noise.
std::int32_t clearly_worse(const Margin& margin) {
  const Unit* const unit = info(margin.nearest.fault).unit;
  const std::int32_t trip = std::abs(*margin.nearest.limit);
  const std::int32_t least = unit == &celsius ? (1_degC).count : trip / (unit == &volt ? 600 : 25);
  return std::max({margin.band * 2 / 5, least, 1});
}

void add(const Margin& margin, std::uint16_t channel, std::int32_t value,
         std::vector<Ranked>& found) {
  Finding finding = margin.nearest;
  finding.channel = channel;
  finding.value = value;
  const double bands =
      static_cast<double>(margin.room + std::abs(value - *margin.nearest.value)) / margin.band;
  if (bands <= 1 + close_bands)
    found.push_back({{finding, clearly_worse(margin), bands > 1}, bands});
}

template <class Q>
void add_the_others(const Margin& margin, const std::vector<Reading<Q>>& row,
                    std::vector<Ranked>& found) {
  const std::int32_t worst = *margin.nearest.value;
  const bool high = info(margin.nearest.fault).side == Side::high;
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (!row[i].valid() || i + 1 == margin.nearest.channel) continue;
    // A value from an earlier turn cannot still be worse than the worst.
    const std::int32_t value = row[i].value().count;
    add(margin, static_cast<std::uint16_t>(i + 1),
        high ? std::min(value, worst) : std::max(value, worst), found);
  }
}

}  // namespace

std::vector<Symptom> symptoms_of(Fault fault, const std::vector<Margin>& all,
                                 const LivePack& pack) {
  const Snapshot whole = pack.with_earlier_turns();
  std::vector<Ranked> found;
  for (const Margin& margin : all) {
    const Finding& worst = margin.nearest;
    const auto same_place = [&](const Ranked& each) {
      return each.symptom.finding.place == worst.place;
    };
    if (worst.fault != fault || margin.warning_bands > 1 + close_bands ||
        std::ranges::any_of(found, same_place))
      continue;
    add(margin, worst.channel, *worst.value, found);
    if (worst.place == Place::cell) add_the_others(margin, whole.cells, found);
    if (worst.place == Place::sensor) add_the_others(margin, whole.sensors, found);
  }
  std::ranges::stable_sort(found, {}, &Ranked::bands);
  std::vector<Symptom> symptoms;
  symptoms.reserve(found.size());
  for (const Ranked& each : found) symptoms.push_back(each.symptom);
  return symptoms;
}

}  // namespace packwatch::ground
