#include "ground/ui/review/review_side.h"

#include <QBoxLayout>
#include <QLineEdit>
#include <QTabWidget>

#include <algorithm>

#include "common/text/strings.h"
#include "ground/ui/channel_chart.h"
#include "ground/ui/line_list.h"
#include "ground/ui/parts.h"

namespace packwatch::ground::ui {
namespace {

LineList::Line finding_line(const RunFinding& finding) {
  const QString words = qt(finding.title + "\n" + finding.detail);
  if (finding.tone == Tone::normal) return {words};
  return {(finding.tone == Tone::fault ? "✕ " : "▲ ") + qt(clock_text(finding.time)) + "  " + words,
          finding.tone};
}

}  // namespace

ReviewSide::ReviewSide(OpenRun& run, std::function<bool(const std::string&)> add_note)
    : run_(run),
      at_cursor_(new Card("")),
      cells_(new ChannelChart("Cells")),
      sensors_(new ChannelChart("Temperatures")),
      lists_(new QTabWidget),
      findings_(new LineList("Reading the log")),
      notes_(new LineList("Click a moment in the plots, and type a note below")),
      note_(new QLineEdit) {
  at_cursor_->title().setObjectName("cursor_time");
  at_cursor_->body().addWidget(cells_, 3);
  at_cursor_->body().addWidget(sensors_, 2);
  findings_->setObjectName("findings");
  findings_->on_choice([this](std::size_t index) {
    if (!run_.analysis || index >= run_.analysis->findings.size()) return;
    const RunFinding& finding = run_.analysis->findings[index];
    run_.view.picked_place = finding.place;
    run_.view.picked = finding.channel;
    run_.go_to(finding.evidence, finding.time);
  });
  notes_->setObjectName("notes");
  notes_->on_choice([this](std::size_t index) {
    if (index < note_times_.size()) run_.point_at(note_times_[index]);
  });
  note_->setObjectName("new_note");
  note_->setAccessibleName("New note");
  note_->setPlaceholderText("A note at the cursor; Enter keeps it");
  connect(note_, &QLineEdit::returnPressed, this, [this, add_note = std::move(add_note)] {
    if (note_->text().trimmed().isEmpty() || !add_note(note_->text().trimmed().toStdString()))
      return;
    note_->clear();
    lists_->setCurrentWidget(notes_);
  });

  lists_->setDocumentMode(true);
  lists_->addTab(findings_, "Findings");
  lists_->addTab(notes_, "Notes");
  auto* lower = new Card("");
  lower->title().hide();
  lower->body().setContentsMargins(8, 0, 8, 8);
  lower->body().addWidget(lists_, 1);
  lower->body().addWidget(note_);
  QBoxLayout* layout = column(this);
  layout->addWidget(lower, 1);
  layout->addWidget(at_cursor_, 1);
  lists_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
  at_cursor_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
}

void ReviewSide::show_cursor() {
  const History& history = *run_.history;
  const Millis time = run_.view.cursor.value_or(history.extent().high);
  const std::optional<Snapshot> snapshot = history.snapshot_at(time);
  std::string title = (run_.view.cursor ? "At " : "At the end, ") + history.clock().both(time);
  if (run_.view.second_cursor)
    title += ". Cursors " + duration_text((*run_.view.second_cursor - time).magnitude()) + " apart";
  at_cursor_->title().setText(qt(title));

  // In a gap every channel is absent, which is not the same as having no channels.
  Snapshot gap_filler;
  gap_filler.cells.resize(history.layout().cells);
  gap_filler.sensors.resize(history.layout().sensors);
  const Snapshot& shown = snapshot ? *snapshot : gap_filler;
  const Limits limits = snapshot ? history.limits_at(snapshot->time) : history.car().limits;
  cells_->show_row(cell_row(shown, limits), snapshot ? "" : "NO DATA HERE");
  sensors_->show_row(sensor_row(shown, limits, shown.status.flags.has(Flag::charging)),
                     snapshot ? "" : "NO DATA HERE");
  sensors_->setVisible(history.layout().sensors > 0);
}

void ReviewSide::show_lists() {
  std::vector<LineList::Line> lines;
  if (run_.analysis)
    std::ranges::transform(run_.analysis->findings, std::back_inserter(lines), finding_line);
  const auto troubles =
      std::ssize(lines) - std::ranges::count(lines, Tone::normal, &LineList::Line::tone);
  lists_->setTabText(
      0,
      run_.analysis
          ? QString("Findings (%1)").arg(troubles == 0 ? "no warnings" : QString::number(troubles))
          : "Findings");
  findings_->show_lines(lines);

  lines.clear();
  note_times_.clear();
  for (const Note& note : run_.history->log().notes()) {
    lines.push_back({qt(clock_text(note.time) + "  " + note.person + ": " + note.text)});
    note_times_.push_back(note.time);
  }
  notes_->show_lines(lines);
}

}  // namespace packwatch::ground::ui
