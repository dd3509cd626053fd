#include "ground/view/review_view.h"

#include <algorithm>
#include <filesystem>

#include "common/text/names.h"
#include "common/text/strings.h"
#include "ground/review/replay.h"

namespace packwatch::ground {
namespace {

std::string file_name(const std::filesystem::path& path) { return path.filename(); }

Phrase finding_line(const RunFinding& finding) {
  const std::string words = finding.title + "\n" + finding.detail;
  if (finding.urgency == Urgency::normal) return {words};
  return {symbol_of(finding.urgency) + (" " + clock_text(finding.time)) + "  " + words,
          finding.urgency};
}

}  // namespace

std::string run_title(const OpenRun& run, bool being_recorded) {
  const History& history = *run.history;
  const Range<Millis> extent = history.extent();
  std::vector<std::string> facts{
      file_name(history.path()), history.car().name, history.clock().text(extent.low, "%a %F"),
      duration_text(extent.high - extent.low), being_recorded ? "being recorded" : ""};
  std::erase(facts, "");
  return joined(facts, "  ·  ");
}

CursorView cursor_view(const OpenRun& run) {
  const History& history = *run.history;
  const Millis time = run.moment();
  std::string title = (run.view.cursor ? "At " : "At the end, ") + history.clock().both(time);
  if (run.view.second_cursor)
    title += ". Cursors " + duration_text((*run.view.second_cursor - time).magnitude()) + " apart";

  // In a gap every channel is absent, which is not the same as having no channels.
  Snapshot gap_filler;
  gap_filler.cells.resize(history.layout().cells);
  gap_filler.sensors.resize(history.layout().sensors);
  const std::optional<Snapshot> snapshot = history.snapshot_at(time);
  const Snapshot& shown = snapshot ? *snapshot : gap_filler;
  const Limits limits = snapshot ? history.limits_at(snapshot->time) : history.car().limits;

  CursorView view{
      title, cell_row(shown, limits, history.car().segments),
      sensor_row(shown, limits, shown.status.flags.has(Flag::charging), history.car().segments),
      history.layout().sensors > 0};
  if (!snapshot) view.cells.old_because = view.sensors.old_because = "NO DATA HERE";
  return view;
}

RunListsView run_lists_view(const OpenRun& run) {
  RunListsView view{"Findings"};
  if (run.analysis) {
    for (const RunFinding& finding : run.analysis->findings)
      view.findings.push_back(finding_line(finding));
    const auto troubles = std::ssize(view.findings) -
                          std::ranges::count(view.findings, Urgency::normal, &Phrase::urgency);
    view.findings_title += " (" + (troubles == 0 ? "no warnings" : std::to_string(troubles)) + ")";
  }
  for (const Note& note : run.history->log().notes()) {
    view.notes.push_back({clock_text(note.time) + "  " + note.person + ": " + note.text});
    view.note_times.push_back(note.time);
  }
  return view;
}

Phrase replay_notice(const Replay& replay, const DayClock& clock) {
  const Snapshot* const live = replay.pack().live(replay.now());
  return {"REPLAY at " + clock.both(replay.time()) + ": " +
              std::string{live ? name_of(live->status.state) : "no data"},
          live && live->status.state == State::fault ? Urgency::fault : Urgency::warning};
}

CellTrendsView cell_trends_view(const LogHealth& log, const TrendColumn& column) {
  CellTrendsView view{file_name(log.path) + "\n" + log.day +
                      (log.damage.empty() ? "" : "\nDamaged: read in part")};
  for (const CellHealth& cell : log.cells) {
    view.cells.push_back(column.worries(cell) ? Phrase{"▲ " + column.text(cell), Urgency::warning}
                                              : Phrase{column.text(cell)});
  }
  return view;
}

}  // namespace packwatch::ground
