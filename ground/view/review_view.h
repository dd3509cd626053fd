#pragma once

#include <string>
#include <vector>

#include "ground/review/cell_trends.h"
#include "ground/view/channel_row.h"
#include "ground/view/open_run.h"
#include "ground/wording/phrase.h"

namespace packwatch::ground {

class Replay;

// What reads the log throws InputError.

/// The log's file, car, day and length.
std::string run_title(const OpenRun& run, bool being_recorded);

/// The pack at the cursor.
struct CursorView {
  std::string title;
  ChannelRow cells;
  ChannelRow sensors;
  bool has_sensors = false;
};

CursorView cursor_view(const OpenRun& run);

struct RunListsView {
  std::string findings_title;
  std::vector<Phrase> findings;  ///< One for each of the analysis.
  std::vector<Phrase> notes;
  std::vector<Millis> note_times;
};

RunListsView run_lists_view(const OpenRun& run);

/// Says that this is a replay, and of when.
Phrase replay_notice(const Replay& replay, const DayClock& clock);

/// One log's part of a table of cell trends.
struct CellTrendsView {
  std::string heading;
  std::vector<Phrase> cells;
};

CellTrendsView cell_trends_view(const LogHealth& log, const TrendColumn& column);

}  // namespace packwatch::ground
