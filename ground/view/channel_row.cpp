#include "ground/view/channel_row.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "common/measures/median.h"
#include "common/text/strings.h"
#include "ground/wording/wording.h"

namespace packwatch::ground {
namespace {

/// What differences between channels mean, in volts or °C.
struct Yardstick {
  double least_apart;  ///< Healthy channels differ by less.
  double least_reach;  ///< Of the scale, so that their noise stays small.
};

constexpr Yardstick yardstick_of(Place place) {
  return place == Place::cell ? Yardstick{0.05, 0.1} : Yardstick{8, 10};
}

/// A pack that is nearly flat or unevenly cooled scatters widely, with no channel to blame.
constexpr double scatters_apart = 4;

template <class Q, class Rules>
Urgency urgency_against(Q value, const Rules& rules, Place place, bool charging) {
  Urgency urgency = Urgency::normal;
  for (const Limit<Q>& limit : rules) {
    if (limit.place != place) continue;
    const bool applies = charging || !info(limit.fault).only_while_charging;
    if (applies && limit.reached_by(value)) return Urgency::fault;
    if (limit.warned_by(value)) urgency = Urgency::warning;
  }
  return urgency;
}

template <class Q, class Rules>
ChannelRow row_of(const std::vector<Reading<Q>>& readings, const std::vector<Reading<Q>>& latest,
                  const Rules& rules, Place place, bool charging, const PackSegments& segments) {
  ChannelRow row{.place = place};
  std::vector<double> values;
  for (std::size_t i = 0; i < readings.size(); ++i) {
    const Reading<Q> reading = readings[i];
    const Q value = reading.value();
    const std::string state = reading.valid() ? with_unit(value) : doubt_text(reading.validity());
    ChannelBar& bar = row.bars.emplace_back(ChannelBar{
        .validity = reading.validity(),
        .words = capitalised(place_text(place, static_cast<int>(i) + 1, segments)) + ": " + state,
        .urgency = reading.validity() == Validity::missing ? Urgency::idle : Urgency::fault,
        .old = reading.validity() != latest[i].validity()});
    if (reading.valid()) {
      bar.value = values.emplace_back(value.si());
      bar.number = exact_number(value);
      bar.urgency = urgency_against(value, rules, place, charging);
    }
    if (bar.stands_out()) bar.brief = fmt::format("{}: {}", i + 1, state);
    if (bar.old) bar.words += ", from an earlier turn";
  }

  const Extremes<Q> ends = extremes<Q>(readings);
  if (!ends.highest) return row;
  row.bars[ends.highest->channel - 1U].highest = ends.highest->value != ends.lowest->value;
  row.bars[ends.lowest->channel - 1U].lowest = ends.highest->value != ends.lowest->value;
  row.median = median_of(std::move(values));
  row.median_text = with_unit(Q::from_si(row.median));
  row.extremes =
      fmt::format("▲ {}: {}    ▼ {}: {}", ends.highest->channel, with_unit(ends.highest->value),
                  ends.lowest->channel, with_unit(ends.lowest->value));
  row.summary = row.extremes + "    spread " + with_unit(ends.highest->value - ends.lowest->value);
  return row;
}

/// Only readings of one moment are compared, since the load moves them all.
void set_apart(ChannelRow& row) {
  std::vector<double> values;
  values.reserve(row.bars.size());
  for (const ChannelBar& bar : row.bars)
    values.push_back(bar.validity == Validity::valid && !bar.old ? bar.value : NAN);
  const double median = median_of(values);
  const double far =
      std::max(yardstick_of(row.place).least_apart, scatters_apart * scatter_of(values));
  for (std::size_t i = 0; i < values.size(); ++i) {
    ChannelBar& bar = row.bars[i];
    const double distance = std::abs(values[i] - median);
    bar.apart = distance > far - 1e-9;
    if (bar.apart) {
      const std::string how_far = row.distance_text(distance);
      const bool low = bar.value < median;
      bar.words += fmt::format(", {} {} the rest", how_far, low ? "below" : "above");
      if (bar.urgency == Urgency::normal)
        bar.brief = fmt::format("{}: {} {}", i + 1, how_far, low ? "low" : "high");
    } else if (bar.validity == Validity::valid && !bar.highest && !bar.lowest) {
      bar.brief.clear();  // Of many that are near a limit together, the extremes speak for all.
    }
  }
}

std::vector<BarGroup> groups_of(const PackSegments& segments, std::uint16_t PackSegment::*channels,
                                std::size_t bars) {
  std::vector<BarGroup> groups;
  std::size_t first = 0;
  for (const PackSegment& segment : segments) {
    const std::size_t count = std::min<std::size_t>(segment.*channels, bars - first);
    if (count > 0) groups.push_back({segment.name, first, count});
    first += count;
  }
  return groups;
}

}  // namespace

std::string ChannelBar::marks() const {
  if (validity != Validity::valid) return validity == Validity::missing ? "–" : "?";
  std::string marks = highest ? "▲" : "";
  if (lowest) marks += "▼";
  if (urgency == Urgency::warning) marks += "!";
  if (urgency == Urgency::fault) marks += "!!";
  if (balancing) marks += "B";
  return marks;
}

double ChannelRow::reach(double so_far) const {
  double needed = 0;
  for (const ChannelBar& bar : bars) {
    if (bar.validity == Validity::valid && !bar.apart)
      needed = std::max(needed, std::abs(bar.value - median));
  }
  double step = yardstick_of(place).least_reach;
  while (needed > (step < so_far ? step / 2 : step)) step *= 2;
  return step;
}

std::string ChannelRow::distance_text(double distance) const {
  return place == Place::cell ? fmt::format("{:.0f} mV", distance * 1000)
                              : fmt::format("{:.0f} °C", distance);
}

ChannelRow cell_row(const Snapshot& whole, const Snapshot& latest, const Limits& limits,
                    const PackSegments& segments) {
  ChannelRow row = row_of(whole.cells, latest.cells, limits.voltage, Place::cell, false, segments);
  row.limits = limit_lines(limits, Place::cell);
  row.segments = groups_of(segments, &PackSegment::cells, row.bars.size());
  set_apart(row);
  for (std::size_t i = 0; i < row.bars.size(); ++i) {
    row.bars[i].balancing = whole.is_bleeding(i);
    if (row.bars[i].balancing) row.bars[i].words += ", balancing";
  }
  return row;
}

ChannelRow sensor_row(const Snapshot& whole, const Snapshot& latest, const Limits& limits,
                      bool charging, const PackSegments& segments) {
  ChannelRow row =
      row_of(whole.sensors, latest.sensors, limits.temperature, Place::sensor, charging, segments);
  row.limits = limit_lines(limits, Place::sensor);
  row.segments = groups_of(segments, &PackSegment::sensors, row.bars.size());
  set_apart(row);
  return row;
}

ChannelRow cell_row(const Snapshot& snapshot, const Limits& limits, const PackSegments& segments) {
  return cell_row(snapshot, snapshot, limits, segments);
}

ChannelRow sensor_row(const Snapshot& snapshot, const Limits& limits, bool charging,
                      const PackSegments& segments) {
  return sensor_row(snapshot, snapshot, limits, charging, segments);
}

}  // namespace packwatch::ground
