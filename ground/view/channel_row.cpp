#include "ground/view/channel_row.h"

#include <fmt/core.h>

#include <algorithm>

#include "common/text/strings.h"
#include "ground/wording/wording.h"

namespace packwatch::ground {
namespace {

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
ChannelRow row_of(const std::vector<Reading<Q>>& readings, const Rules& rules, Place place,
                  bool charging) {
  ChannelRow row;
  for (const Reading<Q>& reading : readings) {
    const std::string name = capitalised(place_text(place, static_cast<int>(row.bars.size()) + 1));
    const Q value = reading.value();
    if (reading.valid()) {
      row.bars.push_back({Validity::valid, value.si(), exact_number(value),
                          name + ": " + with_unit(value),
                          urgency_against(value, rules, place, charging)});
    } else {
      row.bars.push_back(
          {.validity = reading.validity(),
           .words = name + ": " + doubt_text(reading.validity()),
           .urgency = reading.validity() == Validity::missing ? Urgency::idle : Urgency::fault});
    }
  }

  const Extremes<Q> ends = extremes<Q>(readings);
  if (!ends.highest) return row;
  row.bars[ends.highest->channel - 1U].highest = ends.highest->value != ends.lowest->value;
  row.bars[ends.lowest->channel - 1U].lowest = ends.highest->value != ends.lowest->value;
  row.summary = fmt::format("▲ {}: {}    ▼ {}: {}    spread {}", ends.highest->channel,
                            with_unit(ends.highest->value), ends.lowest->channel,
                            with_unit(ends.lowest->value),
                            with_unit(ends.highest->value - ends.lowest->value));
  return row;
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

ChannelRow cell_row(const Snapshot& snapshot, const Limits& limits) {
  ChannelRow row = row_of(snapshot.cells, limits.voltage, Place::cell, false);
  row.limits = limit_lines(limits, Place::cell);
  for (std::size_t i = 0; i < row.bars.size(); ++i) {
    row.bars[i].balancing = snapshot.is_bleeding(i);
    if (row.bars[i].balancing) row.bars[i].words += ", balancing";
  }
  return row;
}

ChannelRow sensor_row(const Snapshot& snapshot, const Limits& limits, bool charging) {
  ChannelRow row = row_of(snapshot.sensors, limits.temperature, Place::sensor, charging);
  row.limits = limit_lines(limits, Place::sensor);
  return row;
}

}  // namespace packwatch::ground
