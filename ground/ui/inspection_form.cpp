#include "ground/ui/inspection_form.h"

#include <QGridLayout>
#include <QLineEdit>
#include <QPushButton>

namespace packwatch::ground::ui {
namespace {

QLineEdit* field(const QString& name, const QString& hint) {
  auto* edit = new QLineEdit;
  edit->setObjectName(name);
  edit->setAccessibleName(name);
  edit->setPlaceholderText(hint);
  return edit;
}

/// Shows what the log holds, unless someone has typed something else.
void offer(QLineEdit& edit, const std::string& recorded) {
  if (!edit.isModified() && edit.text() != qt(recorded)) edit.setText(qt(recorded));
}

}  // namespace

InspectionForm::InspectionForm(const Step& step, ChecklistDesk desk)
    : step_(step),
      desk_(std::move(desk)),
      driver_(field("driver", "Who was driving")),
      inspector_(field("inspector", "Anyone but the driver")) {
  QBoxLayout* names = row();
  names->addWidget(caption("Driver"));
  names->addWidget(driver_);
  names->addWidget(caption("Inspector"));
  names->addWidget(inspector_);
  for (QLineEdit* name : {driver_, inspector_}) {
    connect(name, &QLineEdit::editingFinished, this, [this, name] {
      if (name->isModified()) desk_.submit([this](Walkthrough& w) { return enter_names(w); });
    });
  }

  auto* grid = new QGridLayout;
  grid->setSpacing(4);
  grid->setColumnStretch(0, 3);
  grid->setColumnStretch(1, 2);
  for (const Item& item : step.items) add_line(item, *grid);
  QBoxLayout* layout = column(this);
  layout->setSpacing(6);
  layout->addLayout(names);
  layout->addLayout(grid);
}

void InspectionForm::add_line(const Item& item, QGridLayout& grid) {
  const Line line{&item, new Text(Text::Fit::wrapped), field("note:" + qt(item.id), "Note"),
                  button("OK", ("good:" + item.id).c_str()),
                  button("Bad", ("bad:" + item.id).c_str(), "danger")};
  const int place = static_cast<int>(lines_.size());
  grid.addWidget(line.text, place, 0);
  grid.addWidget(line.note, place, 1);
  grid.addWidget(line.good, place, 2);
  grid.addWidget(line.bad, place, 3);
  line.good->setCheckable(true);
  line.bad->setCheckable(true);
  connect(line.good, &QPushButton::clicked, this,
          [this, line] { desk_.submit([&](Walkthrough& w) { return report_good(w, line); }); });
  connect(line.bad, &QPushButton::clicked, this,
          [this, line] { desk_.submit([&](Walkthrough& w) { return toggle_bad(w, line); }); });
  connect(line.note, &QLineEdit::editingFinished, this, [this, line] {
    if (!line.note->isModified()) return;
    desk_.submit([&](Walkthrough& w) {
      return w.add_note(step_.id, line.item->id, line.note->text().toStdString());
    });
  });
  lines_.push_back(line);
}

Objection InspectionForm::enter_names(Walkthrough& walkthrough) const {
  if (Objection objection = walkthrough.name_driver(driver_->text().toStdString()))
    return objection;
  driver_->setModified(false);
  if (inspector_->text().isEmpty() && walkthrough.progress().inspector.empty()) return std::nullopt;
  Objection objection = walkthrough.name_inspector(inspector_->text().toStdString());
  if (!objection) inspector_->setModified(false);
  return objection;
}

Objection InspectionForm::report_good(Walkthrough& walkthrough, const Line& line) const {
  if (Objection objection = enter_names(walkthrough)) return objection;
  return walkthrough.report_good(step_.id, line.item->id, line.note->text().toStdString());
}

Objection InspectionForm::toggle_bad(Walkthrough& walkthrough, const Line& line) const {
  const std::string note = line.note->text().toStdString();
  const ChecklistEntry* const standing = walkthrough.progress().finding(step_.id, line.item->id);
  if (standing && standing->action == action::bad) {
    return walkthrough.withdraw(step_.id, line.item->id, note);
  }
  return walkthrough.report_bad(step_.id, line.item->id, note, desk_.operator_name());
}

void InspectionForm::refresh(const Walkthrough& walkthrough) {
  const Progress& progress = walkthrough.progress();
  offer(*driver_, progress.driver);
  offer(*inspector_, progress.inspector);
  for (const Line& line : lines_) {
    const ChecklistEntry* const finding = progress.finding(step_.id, line.item->id);
    const bool bad = finding && finding->action == action::bad;
    line.text->say(qt(line.item->text), bad ? Tone::fault : Tone::normal);
    offer(*line.note, progress.note(step_.id, line.item->id));
    line.good->setChecked(finding && !bad);
    line.good->setEnabled(!bad);
    line.bad->setChecked(bad);
    line.bad->setText(bad ? "Withdraw" : "Bad");
  }
}

}  // namespace packwatch::ground::ui
