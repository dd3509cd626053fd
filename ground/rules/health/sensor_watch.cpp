#include "ground/rules/health/sensor_watch.h"

#include <fmt/core.h>
#include <fmt/format.h>

#include <cmath>

#include "common/measures/median.h"
#include "common/text/strings.h"
#include "ground/wording/wording.h"

namespace packwatch::ground {
namespace {

constexpr Millis compare_every = 5_s;
constexpr Millis hot_for = 60_s;
constexpr double least_hot_excess = 6;
/// More channels than this have one cause, such as a monitor's cable.
constexpr std::size_t most_named = 3;

}  // namespace

template <class Q>
void SensorWatch::count_dropouts(const std::vector<Reading<Q>>& row, Millis time,
                                 std::vector<Dropouts>& all) {
  all.resize(std::max(all.size(), row.size()));
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (row[i].validity() == Validity::missing) continue;  // The radio's loss, not the sensor's.
    Dropouts& channel = all[i];
    if (channel.was_valid && !row[i].valid()) {
      if (channel.count++ == 0) channel.span.low = time;
      channel.why = row[i].validity();
    }
    if (!row[i].valid()) channel.span.high = time;
    channel.was_valid = row[i].valid();
  }
}

void SensorWatch::hear(const Snapshot& snapshot) {
  count_dropouts(snapshot.cells, snapshot.time, cells_);
  count_dropouts(snapshot.sensors, snapshot.time, sensors_);
  if (snapshot.time - compared_at_ >= compare_every) compare_heat(snapshot);
}

void SensorWatch::compare_heat(const Snapshot& snapshot) {
  compared_at_ = snapshot.time;
  std::vector<double> degrees;
  degrees.reserve(snapshot.sensors.size());
  for (const auto& reading : snapshot.sensors)
    degrees.push_back(reading.valid() ? reading.value().si() : NAN);
  const double usual = median_of(degrees);
  const double bar =
      degrees.size() < 3 ? INFINITY : std::max(least_hot_excess, 4 * scatter_of(degrees));
  heat_.resize(std::max(heat_.size(), degrees.size()));
  for (std::size_t i = 0; i < degrees.size(); ++i) {
    Heat& heat = heat_[i];
    if (std::isnan(degrees[i])) continue;
    heat.hot_since = degrees[i] - usual > bar
                         ? std::optional{heat.hot_since.value_or(snapshot.time)}
                         : std::nullopt;
    if (!heat.hot_since || snapshot.time - *heat.hot_since < hot_for) continue;
    if (heat.most_excess == 0) heat.span.low = *heat.hot_since;
    heat.span.high = snapshot.time;
    heat.most_excess = std::max(heat.most_excess, degrees[i] - usual);
  }
}

void SensorWatch::add_dropouts(const std::vector<Dropouts>& all, Place place,
                               std::vector<Concern>& found) {
  std::vector<Concern> each;
  std::vector<std::string> numbers;
  Range<Millis> span{{INT64_MAX}, {}};
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (all[i].count == 0) continue;
    const int channel = static_cast<int>(i) + 1;
    each.push_back({drops_out_kind, place, channel, all[i].span,
                    capitalised(place_text(place, channel)) + " drops out",
                    fmt::format("{}: {}. Check its lead and its connector.",
                                counted(all[i].count, "time"), doubt_text(all[i].why))});
    numbers.push_back(std::to_string(channel));
    span = {std::min(span.low, all[i].span.low), std::max(span.high, all[i].span.high)};
  }
  if (each.size() > most_named) {
    each = {{drops_out_kind, place, 0, span,
             fmt::format("{} drop out", counted(std::ssize(each),
                                                place == Place::cell ? "cell reading" : "sensor")),
             "Numbers " + joined(numbers) + ". Check the monitors' cables and connectors."}};
  }
  found.insert(found.end(), each.begin(), each.end());
}

std::vector<Concern> SensorWatch::concerns() const {
  std::vector<Concern> found;
  for (std::size_t i = 0; i < heat_.size(); ++i) {
    if (heat_[i].most_excess == 0) continue;
    found.push_back({"runs_hot", Place::sensor, static_cast<int>(i) + 1, heat_[i].span,
                     fmt::format("Sensor {} runs hot", i + 1),
                     fmt::format("Up to {:.1f} °C above the pack's median. Check the joints and "
                                 "the air flow beside it.",
                                 heat_[i].most_excess)});
  }
  add_dropouts(cells_, Place::cell, found);
  add_dropouts(sensors_, Place::sensor, found);
  return found;
}

}  // namespace packwatch::ground
