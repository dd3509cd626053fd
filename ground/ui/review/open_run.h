#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "ground/plot/lanes.h"
#include "ground/plot/plot_style.h"
#include "ground/review/analysis.h"

namespace packwatch::ground::ui {

/// The log under review, and how it is being looked at. The Review tab's parts share one.
struct OpenRun {
  std::shared_ptr<History> history;  ///< Null until a log is open.
  std::shared_ptr<History> compared;
  std::optional<Analysis> analysis;
  bool damaged = false;  ///< The analysis has met damage, which the plots may not have reached.
  std::vector<Episode> episodes;
  PlotView view;
  /// Call after changing the view.
  std::function<void()> changed;

  void show(Range<Millis> span) {
    view.span = kept_inside(*history, span);
    changed();
  }

  /// Puts the cursor there, and brings it into view.
  void point_at(Millis time) {
    time = std::clamp(time, history->extent().low, history->extent().high);
    view.cursor = time;
    const Millis half = (view.span.high - view.span.low) / 2;
    show(view.span.contains(time) ? view.span : Range<Millis>{time - half, time + half});
  }

  /// Shows the evidence for something, with a little of what came before and after.
  void go_to(Range<Millis> span, Millis time) {
    const Millis margin = std::max((span.high - span.low) / 20, span.high == span.low ? 45_s : 2_s);
    view.span = {span.low - margin, span.high + margin};
    view.second_cursor.reset();
    point_at(time);
  }
};

/// The window's theme, for a plot with that many dots to a pixel.
PlotStyle themed_plot_style(double density);

}  // namespace packwatch::ground::ui
