#include "ground/fronts/pdf/run_report.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "common/text/strings.h"
#include "ground/fronts/pdf/clearing_record.h"
#include "ground/plot/timeline_plot.h"
#include "ground/review/analysis.h"
#include "ground/review/cell_trends.h"

namespace packwatch::ground {
namespace {

constexpr int most_evidence_plots = 12;

class RunReport {
 public:
  RunReport(History& history, const Pace& pace)
      : history_(history),
        analysis_(analyse(history.log(), part_of(pace, 0, 0.8))),
        pace_(pace),
        document_("Run report", footer_for(history)) {}

  std::string bytes() {
    add_head();
    add_findings();
    add_whole_run();
    add_evidence();
    add_cells();
    add_charges_and_notes();
    int number = 0;
    for (const ChecklistRun& run : clearings(history_.log().checklist_entries())) {
      document_.text(Style::heading, fmt::format("Clearing {}", ++number));
      add_clearing(document_, history_, run);
    }
    return document_.bytes();
  }

 private:
  using Style = pdf::Document::Style;

  void add_head() {
    const Range<Millis> run = history_.extent();
    const std::string began = history_.clock().text(run.low, "%A %F, %R %Z");
    const auto count = [&](Urgency urgency) {
      return std::ranges::count(analysis_.findings, urgency, &RunFinding::urgency);
    };
    document_.text(Style::title,
                   "Run report" + (history_.car().name.empty() ? "" : ": " + history_.car().name));
    document_.text(
        Style::body,
        fmt::format("{}{} of car time, with {} and {}.", began.empty() ? "" : began + ". ",
                    duration_text(run.high - run.low), counted(history_.layout().cells, "cell"),
                    counted(history_.layout().sensors, "sensor")));
    document_.text(Style::strong, counted(count(Urgency::fault), "trip") + " and " +
                                      counted(count(Urgency::warning), "warning") + ".");
    if (!history_.log().damage().empty()) document_.text(Style::strong, history_.log().damage());
  }

  void add_findings() {
    document_.text(Style::heading, "Findings");
    document_.table({1, 3.3, 5}, {"Car time", "What", "Evidence"});
    for (const RunFinding& finding : analysis_.findings) {
      const std::string mark = finding.urgency == Urgency::warning ? "Warning. " : "";
      document_.row({finding.urgency == Urgency::normal ? "" : history_.clock().both(finding.time),
                     mark + finding.title, finding.detail},
                    finding.urgency == Urgency::fault ? Style::alarming_cells : Style::cells);
    }
  }

  void add_whole_run() {
    std::vector<Episode> episodes = analysis_.phases;
    std::ranges::move(logged_episodes(history_.log()), std::back_inserter(episodes));
    const Range<Millis> span = whole_span(history_);
    if (analysis_.findings.size() > 5) document_.new_page();
    document_.text(Style::heading, "The whole run");
    document_.picture(TimelinePlot::height,
                      [episodes, span](QPainter& painter, const QRectF& area) {
                        TimelinePlot{area, span, episodes}.paint(painter, {});
                      });
    add_plot(document_, history_, {span, usual_lanes(history_)}, 125);
  }

  void add_evidence() {
    int shown = 0;
    for (const RunFinding& finding : analysis_.findings) {
      if (finding.urgency == Urgency::normal) continue;
      if (++shown > most_evidence_plots)
        return document_.text(Style::small, "The Review tab plots the other findings.");
      document_.text(Style::heading, finding.title);
      const char* const watched = finding.place == Place::sensor ? "temperatures" : "cells";
      add_plot(document_, history_,
               {finding.evidence,
                lanes_named(history_, {watched, "current_a"}),
                finding.time,
                {},
                finding.place,
                finding.channel},
               115);
      document_.picture(0, [this, shown](QPainter&, const QRectF&) {
        pace_(0.8 + 0.2 * shown / most_evidence_plots);
      });
    }
  }

  void add_cells() {
    if (std::ranges::all_of(analysis_.cells, [](const CellHealth& cell) {
          return std::isnan(cell.resistance_ohm) && std::isnan(cell.drift_v_per_h);
        }))
      return;
    document_.text(Style::heading, "Each cell");
    pdf::Texts heads{"Cell"};
    for (const TrendColumn& column : trend_columns) heads.emplace_back(column.title);
    document_.table({1, 4, 4, 4, 3}, heads);
    int number = 0;
    for (const CellHealth& cell : analysis_.cells) {
      pdf::Texts row{std::to_string(++number)};
      for (const TrendColumn& column : trend_columns) row.push_back(column.text(cell));
      const bool named = std::ranges::any_of(analysis_.findings, [&](const RunFinding& finding) {
        return finding.urgency == Urgency::warning && finding.kind != near_miss_kind &&
               finding.place == Place::cell && finding.channel == number;
      });
      document_.row(row, named ? Style::alarming_cells : Style::cells);
    }
  }

  void add_charges_and_notes() {
    const DayClock& clock = history_.clock();
    if (const std::vector<ChargeRecord> charges = history_.log().charges(); !charges.empty()) {
      document_.text(Style::heading, "Charges");
      document_.table({2, 1.5, 1, 1, 1, 3}, {"Began", "Took", "Ah", "Wh", "Spread", "Ended"});
      for (const ChargeRecord& c : charges) {
        document_.row({clock.both(c.start), duration_text(c.end - c.start),
                       fmt::format("{:.2f}", c.amp_hours), fmt::format("{:.0f}", c.watt_hours),
                       with_unit(c.spread),
                       c.ended_because.empty() ? "Not by the end of the log" : c.ended_because});
      }
    }
    if (const std::vector<Note> notes = history_.log().notes(); !notes.empty()) {
      document_.text(Style::heading, "Notes");
      document_.table({2, 2, 6}, {"Car time", "By", "Note"});
      for (const Note& note : notes) document_.row({clock.both(note.time), note.person, note.text});
    }
  }

  History& history_;
  Analysis analysis_;
  const Pace& pace_;
  pdf::Document document_;
};

}  // namespace

std::string run_report(History& history, const Pace& pace) {
  return RunReport{history, pace}.bytes();
}

}  // namespace packwatch::ground
