#include "ground/fronts/window/review/review_side.h"

#include <QBoxLayout>
#include <QLineEdit>
#include <QTabWidget>

#include "ground/fronts/window/charts/channel_chart.h"
#include "ground/fronts/window/widgets/card.h"
#include "ground/fronts/window/widgets/line_list.h"
#include "ground/view/review_view.h"

namespace packwatch::ground::ui {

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
    if (run_.analysis && index < run_.analysis->findings.size())
      run_.go_to(run_.analysis->findings[index]);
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
  CursorView view = cursor_view(run_);
  at_cursor_->title().setText(qt(view.title));
  cells_->show_row(std::move(view.cells));
  sensors_->show_row(std::move(view.sensors));
  sensors_->setVisible(view.has_sensors);
}

void ReviewSide::show_lists() {
  RunListsView view = run_lists_view(run_);
  lists_->setTabText(0, qt(view.findings_title));
  findings_->show_lines(std::move(view.findings));
  notes_->show_lines(std::move(view.notes));
  note_times_ = std::move(view.note_times);
}

}  // namespace packwatch::ground::ui
