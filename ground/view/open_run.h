#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "ground/review/analysis.h"
#include "ground/review/history.h"
#include "ground/series/lanes.h"

namespace packwatch::ground {

/// The log under review, and how it is being looked at. What reads the log throws InputError.
struct OpenRun {
  std::shared_ptr<History> history;  ///< Null until a log is open.
  std::shared_ptr<History> compared;
  std::optional<Analysis> analysis;
  bool damaged = false;  ///< The analysis has met damage, which the plots may not have reached.
  std::vector<Episode> episodes;
  PlotView view;
  /// Call after changing the view.
  std::function<void()> changed;

  void show(Range<Millis> span);
  /// Puts the cursor there, and brings it into view.
  void point_at(Millis time);
  /// Shows the evidence for something, with a little of what came before and after.
  void go_to(Range<Millis> span, Millis time);
  void go_to(const RunFinding& finding);

  /// Takes in what has been recorded since; false if nothing has. A view that reached the end goes
  /// on doing so.
  bool follow_the_log();
  /// Works `episodes` out afresh.
  void list_episodes();
  void compare_with(std::shared_ptr<History> other);

  /// The cursor, or the end of the log if there is none.
  Millis moment() const { return view.cursor.value_or(history->extent().high); }
  /// Between the cursors if there are two, and otherwise what is in view.
  Range<Millis> chosen_span() const;
  /// Throws std::runtime_error if that person cannot add a note to this log.
  Note note_at_cursor(const std::string& person, const std::string& text, Millis wall) const;
};

}  // namespace packwatch::ground
