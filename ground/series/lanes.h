#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ground/series/plottable.h"

namespace packwatch::ground {

/// One strip of a plot.
struct Lane {
  std::string key;  ///< "cells", "heat_map", "temperatures", or a channel's.
  std::string title;
  std::vector<Channel> channels;
  Place place = Place::none;  ///< Whose limits are drawn.

  bool is_heat_map() const { return channels.empty(); }
};

/// Every lane that the log can fill.
std::vector<Lane> all_lanes(const Plottable& run);
/// Throws InputError for a key that the log does not have.
std::vector<Lane> lanes_named(const Plottable& run, const std::vector<std::string>& keys);
/// Cells, heat map, temperatures and current, as far as the log has them.
std::vector<Lane> usual_lanes(const Plottable& run);

/// What a plot shows.
struct PlotView {
  Range<Millis> span;
  std::vector<Lane> lanes;
  std::optional<Millis> cursor;
  std::optional<Millis> second_cursor;
  Place picked_place = Place::none;  ///< With the next, a cell or sensor to set off from the rest.
  int picked = 0;
  Plottable* compared = nullptr;
  Millis compared_shift;  ///< Added to the compared run's times.

  /// The channel of `lane` that is set off, if any is.
  const Channel* picked_in(const Lane& lane) const;
};

/// The lane's values at the cursors, and the difference between them.
std::string readout(const Plottable& run, const Lane& lane, const PlotView& view);

/// The whole log, and never less than a second.
Range<Millis> whole_span(const Plottable& run);
/// `span`, moved and cut to lie in the log, and no shorter than is worth drawing.
Range<Millis> kept_inside(const Plottable& run, Range<Millis> span);

}  // namespace packwatch::ground
