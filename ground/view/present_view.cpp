#include "ground/view/present_view.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "common/text/strings.h"
#include "ground/view/live_view.h"
#include "ground/view/readings_now.h"
#include "ground/wording/wording.h"

namespace packwatch::ground {
namespace {

struct Move {
  double by = 0;  ///< 0 if it is no more than noise.
  Millis in;
};

/// Over the last ten seconds if that shows anything, and otherwise over the last minute.
Move move_of(const Trend& trend, Trend::Line line, Range<Millis> since, double noise) {
  Move move;
  for (const Millis span : {10_s, 60_s}) {
    std::vector<PlotPoint> points =
        trend.points(line, std::max(since.low, since.high - span), since.high, 100);
    std::erase_if(points, [](const PlotPoint& point) { return std::isnan(point.value); });
    if (points.empty()) continue;
    move = {points.back().value - points.front().value,
            Millis::from_si(points.back().time - points.front().time)};
    if (std::abs(move.by) >= noise) return move;
  }
  return {0, move.in};
}

template <class Q>
std::string words_for(Move move) {
  const double seconds = std::max(1.0, std::round(move.in.si()));
  if (move.by == 0) return move.in < 5_s ? "no trend yet" : fmt::format("steady for {} s", seconds);
  return fmt::format("{} {} in {} s", move.by > 0 ? "UP" : "down",
                     with_unit(Q::from_si(std::abs(move.by))), seconds);
}

}  // namespace

PresentView present_view(const Conclusions& known) {
  LiveView live = live_view(known);
  const Millis tripped = known.evidence.trip().value_or(Trip{}).time.value_or(Millis{});
  const Millis since_the_trip = known.trend.empty() ? Millis{} : known.trend.end() - tripped;
  PresentView view{.title = {"The pack now"},
                   .cells = std::move(live.cells),
                   .sensors = std::move(live.sensors),
                   .span = trend_span(known, since_the_trip < 50_s ? 60_s : 600_s)};
  const Snapshot* const latest = known.pack.live(known.now);
  if (!latest) {
    view.title = {"The pack as it was last heard", Urgency::warning};
    view.sensors_heading = {"Not live, so its temperature now is unknown", Urgency::warning};
    return view;
  }

  // The load falls away at a trip, and the cells spring back.
  const Range<Millis> since{tripped + 1_s, latest->time};
  const Survey survey = latest->survey();
  if (const auto hottest = survey.sensors.highest) {
    const Move move = move_of(known.trend, Trend::Line::hottest, since, 0.4);
    view.sensors_heading = {
        fmt::format("Hottest: {} at {}, {}", place_text(Place::sensor, hottest->channel),
                    with_unit(hottest->value), words_for<Decicelsius>(move)),
        move.by > 0 ? Urgency::fault : Urgency::normal};
  }
  if (const auto lowest = survey.cells.lowest) {
    const Move low = move_of(known.trend, Trend::Line::lowest_cell, since, 0.008);
    const Move high = move_of(known.trend, Trend::Line::highest_cell, since, 0.008);
    const bool of_the_highest = low.by >= 0 && std::abs(high.by) > low.by;
    const Located<Millivolts> cell = of_the_highest ? *survey.cells.highest : *lowest;
    view.cells_heading = {fmt::format("{}: {} at {}, {}", of_the_highest ? "Highest" : "Lowest",
                                      place_text(Place::cell, cell.channel), with_unit(cell.value),
                                      words_for<Millivolts>(of_the_highest ? high : low)),
                          low.by < 0 ? Urgency::warning : Urgency::normal};
  }
  // A channel that is lost would pass for a fall or a recovery of the extreme.
  if (const std::string blind = first_untrusted(*latest, Place::sensor); !blind.empty())
    view.sensors_heading = {"Hottest: unknown. " + capitalised(blind), Urgency::fault};
  if (const std::string blind = first_untrusted(*latest, Place::cell); !blind.empty())
    view.cells_heading = {"Lowest: unknown. " + capitalised(blind), Urgency::fault};
  return view;
}

}  // namespace packwatch::ground
