#include "ground/fronts/pdf/clearing_record.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>

#include "common/records/moment.h"
#include "common/text/input_error.h"
#include "common/text/strings.h"
#include "ground/plot/plotter.h"
#include "ground/review/clearing_evidence.h"
#include "ground/view/channel_row.h"

namespace packwatch::ground {
namespace {

using Style = pdf::Document::Style;

/// What an entry says, in a reader's words; empty for one that the record's head has told.
std::string entry_words(const ChecklistEntry& entry) {
  static const std::map<std::string, std::string> leads{
      {action::begun, "Checklist begun"},
      {action::driver, "Driver named"},
      {action::inspector, "Inspector named"},
      {action::done, "Done"},
      {action::good, "Inspected, in order"},
      {action::bad, "Inspected, FOUND WRONG"},
      {action::stands, "FOUND WRONG EARLIER, and not withdrawn"},
      {action::noted, "Note"},
      {action::withdrawn, "Finding withdrawn"},
      {action::taken_back, "Step taken back"},
      {action::confirmed, "Confirmed by the car"},
      {action::unconfirmed, "No longer confirmed"},
      {action::refused, "The car refused a reset"},
      {action::recovery, "Charging only"},
      {action::fault, "Latched"},
      {action::cleared, "Cleared on the car"},
      {action::cleared_without_checklist, "CLEARED BEFORE THE CHECKLIST WAS DONE"},
      {action::cleared_against_finding, "CLEARED AGAINST A FINDING"},
      {action::ended, "Ended"}};
  if (entry.action == action::trip) return "";
  const auto lead = leads.find(entry.action);
  return (lead == leads.end() ? entry.action : lead->second) +
         (entry.label.empty() ? "" : ": " + entry.label);
}

bool is_alarming(const ChecklistEntry& entry) {
  return entry.action == action::bad || entry.action == action::stands ||
         entry.action == action::cleared_against_finding ||
         entry.action == action::cleared_without_checklist ||
         (entry.action == action::ended && !entry.item.empty());
}

void add_trip(pdf::Document& document, History& history, const ChecklistRun& run) {
  const ChecklistEntry& trip = *run.progress.trip;
  document.field("Fault", trip.label);
  const auto is_its_trip = [&](const Event& event) { return run.began_with(event); };
  if (!trip.time || std::ranges::none_of(history.log().events(), is_its_trip))
    return document.field("Tripped at", "Unknown: the station was not hearing the car then");
  const std::string day = history.clock().text(*trip.time, "%F %T %Z");
  document.field("Tripped at",
                 (day.empty() ? "" : day + ", ") + "car time " + clock_text(*trip.time));
  const std::optional<Snapshot> frame = history.log().freeze_frame(*trip.time);
  if (!frame) return;
  const Limits limits = history.limits_at(*trip.time);
  document.field("Cells at the trip", cell_row(*frame, limits).summary);
  document.field("Sensors at the trip", sensor_row(*frame, limits, false).summary);
}

}  // namespace

void add_plot(pdf::Document& document, History& history, PlotView view, double lane_height) {
  const double height =
      lane_height * static_cast<double>(view.lanes.size()) + PlotFrame::axis_height + 4;
  view.span = kept_inside(history, view.span);
  document.picture(height, [&history, view](QPainter& painter, const QRectF& area) {
    paint_lanes(painter, area, history, view, {});
    paint_cursors(painter, area, history, view, {});
  });
}

std::string footer_for(const History& history) {
  return fmt::format("{} · {} · Packwatch", history.car().name,
                     std::filesystem::path{history.log().path()}.filename().string());
}

void add_clearing(pdf::Document& document, History& history, const ChecklistRun& run) {
  const Progress& progress = run.progress;
  document.text(Style::strong, run.outcome());
  if (progress.trip) add_trip(document, history, run);
  if (!progress.trip) document.field("Fault", "None was heard. The crew began this checklist");
  if (progress.clear && progress.clear->time)
    document.field(progress.clear->confirmed ? "Cleared at" : "Cleared before",
                   "Car time " + history.clock().both(*progress.clear->time));

  const ClearingEvidence evidence = clearing_evidence(history.log(), run);
  const auto listed = [](const std::vector<std::string>& all) {
    return all.empty() ? "Nothing" : joined(all, " ");
  };
  document.field("Telemetry confirmed", listed(evidence.confirmed));
  document.field("It could not confirm", listed(evidence.unconfirmed));

  document.table({1, 5.2, 1.7, 2.8, 1.3}, {"Time", "Step", "By", "Note", "Telemetry"});
  for (const ChecklistEntry& entry : run.entries) {
    const std::string words = entry_words(entry);
    if (words.empty()) continue;
    const char* const unconfirmed = entry.action == action::done ? "unconfirmed" : "";
    document.row({wall_text(entry.wall), words, entry.person, entry.note,
                  entry.confirmed ? "live" : unconfirmed},
                 is_alarming(entry) ? Style::alarming_cells : Style::cells);
  }
}

std::string clearing_record(History& history, std::size_t number) {
  const std::vector<ChecklistRun> runs = clearings(history.log().checklist_entries());
  if (number < 1 || number > runs.size()) {
    throw InputError(history.log().path(), 0,
                     fmt::format("has {}, so there is no number {}",
                                 counted(std::ssize(runs), "clearing"), number),
                     "Count from 1, in the order of the run report");
  }
  const ChecklistRun& run = runs[number - 1];
  const Millis time = run.span().value_or(history.extent()).low;
  const Description car = history.log().description_at(time).value_or(Description{});
  pdf::Document document{"Fault clearing record", footer_for(history)};
  document.text(Style::title, "Fault clearing record");
  document.text(
      Style::small,
      fmt::format(
          "Car: {}.  Digest of its limits: {:016x}.  Clearing {} of {} in this log, begun on {}.",
          car.name, car.digest, number, runs.size(), wall_text(run.entries[0].wall, "%F")));
  add_clearing(document, history, run);
  if (run.progress.trip && run.progress.trip->time) {
    document.text(Style::heading, "Around the trip");
    add_plot(document, history,
             {{time - 60_s, time + 30_s},
              lanes_named(history, {"cells", "temperatures", "current_a"}),
              time},
             72);
  }
  document.signatures({"Driver", "Inspector", "Observer"});
  return document.bytes_on_one_page();
}

}  // namespace packwatch::ground
