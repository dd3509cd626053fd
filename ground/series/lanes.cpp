#include "ground/series/lanes.h"

#include <algorithm>
#include <cmath>

#include "common/text/input_error.h"
#include "common/text/strings.h"

namespace packwatch::ground {
namespace {

constexpr Millis shortest_span = 1_s;

Place place_watched(const Channel& channel) {
  if (channel.kind == Channel::Kind::cell) return Place::cell;
  if (channel.kind == Channel::Kind::sensor) return Place::sensor;
  if (channel.kind == Channel::Kind::signal) return Place::none;
  switch (static_cast<Measure>(channel.index)) {
    case Measure::current: return Place::current_sensor;
    case Measure::pack_voltage: return Place::string;
    case Measure::lowest_cell:
    case Measure::highest_cell: return Place::cell;
    case Measure::coldest:
    case Measure::hottest: return Place::sensor;
    default: return Place::none;
  }
}

std::string with_symbol(const std::string& title, const std::string& symbol) {
  return symbol.empty() ? title : title + ", " + symbol;
}

std::string channel_readout(const Plottable& run, const Channel& channel, const PlotView& view) {
  const double first = run.value_at(channel, *view.cursor);
  if (!view.second_cursor) return channel.text(first);
  const double other = run.value_at(channel, *view.second_cursor);
  return channel.text(first) + " → " + channel.text(other) + " (" + (other >= first ? "+" : "") +
         channel.text(other - first) + ")";
}

}  // namespace

std::vector<Lane> all_lanes(const Plottable& run) {
  // The extremes come first. They also hold the peaks of the seconds that a car sent afterwards.
  Lane cells{"cells",
             "Cells, V",
             {measure_channel(Measure::lowest_cell), measure_channel(Measure::highest_cell)},
             Place::cell};
  Lane sensors{"temperatures",
               "Temperatures, °C",
               {measure_channel(Measure::coldest), measure_channel(Measure::hottest)},
               Place::sensor};
  for (const Channel& channel : run.channels()) {
    if (channel.kind == Channel::Kind::cell) cells.channels.push_back(channel);
    if (channel.kind == Channel::Kind::sensor) sensors.channels.push_back(channel);
  }
  std::vector<Lane> lanes{
      cells, {"heat_map", "Each cell against the median", {}, Place::cell}, sensors};
  for (const Channel& channel : run.channels())
    lanes.push_back({channel.key,
                     with_symbol(channel.title, channel.symbol),
                     {channel},
                     place_watched(channel)});
  return lanes;
}

std::vector<Lane> lanes_named(const Plottable& run, const std::vector<std::string>& keys) {
  const std::vector<Lane> all = all_lanes(run);
  std::vector<Lane> chosen;
  for (const std::string& key : keys) {
    const auto lane = std::ranges::find(all, key, &Lane::key);
    if (lane == all.end()) {
      throw InputError(
          run.path(), 0, "has no channel " + in_quotes(key),
          "Name cells, heat_map, temperatures, or one from \"packwatch-cli channels\"");
    }
    chosen.push_back(*lane);
  }
  return chosen;
}

std::vector<Lane> usual_lanes(const Plottable& run) {
  std::vector<std::string> keys{"cells"};
  if (run.layout().cells > 2) keys.emplace_back("heat_map");
  if (run.layout().sensors > 0) keys.emplace_back("temperatures");
  keys.emplace_back("current_a");
  return lanes_named(run, keys);
}

const Channel* PlotView::picked_in(const Lane& lane) const {
  const std::size_t after_the_extremes = static_cast<std::size_t>(picked) + 1;
  const bool here =
      lane.place == picked_place && picked > 0 && after_the_extremes < lane.channels.size();
  return here ? &lane.channels[after_the_extremes] : nullptr;
}

std::string readout(const Plottable& run, const Lane& lane, const PlotView& view) {
  if (!view.cursor || lane.is_heat_map()) return "";
  if (lane.channels.size() == 1) return channel_readout(run, lane.channels[0], view);
  if (const Channel* const picked = view.picked_in(lane))
    return picked->title + ": " + channel_readout(run, *picked, view);
  return "▼ " + channel_readout(run, lane.channels[0], view) + "    ▲ " +
         channel_readout(run, lane.channels[1], view);
}

Range<Millis> whole_span(const Plottable& run) {
  const Range<Millis> extent = run.extent();
  return {extent.low, std::max(extent.high, extent.low + shortest_span)};
}

Range<Millis> kept_inside(const Plottable& run, Range<Millis> span) {
  const Range<Millis> whole = whole_span(run);
  const Millis length = std::clamp(span.high - span.low, shortest_span, whole.high - whole.low);
  const Millis low = std::clamp(span.low, whole.low, whole.high - length);
  return {low, low + length};
}

}  // namespace packwatch::ground
