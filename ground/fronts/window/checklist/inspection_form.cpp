#include "ground/fronts/window/checklist/inspection_form.h"

#include <QGridLayout>
#include <QLineEdit>
#include <QPushButton>

#include "ground/fronts/window/checklist/show_button.h"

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

InspectionForm::InspectionForm(const StepView& step, ChecklistDesk desk)
    : step_(step.id),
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
  for (const ItemView& item : step.findings.items) add_line(item.id, *grid);
  QBoxLayout* layout = column(this);
  layout->setSpacing(6);
  layout->addLayout(names);
  layout->addLayout(grid);
}

void InspectionForm::add_line(const std::string& item, QGridLayout& grid) {
  const Line line{item,
                  new Text(Text::Fit::wrapped),
                  field("note:" + qt(item), "Note"),
                  button("", ("good:" + item).c_str()),
                  button("", ("bad:" + item).c_str(), "danger"),
                  field("reason:" + qt(item), "Why does the finding no longer hold?")};
  const int place = 2 * static_cast<int>(lines_.size());
  grid.addWidget(line.text, place, 0);
  grid.addWidget(line.note, place, 1);
  grid.addWidget(line.good, place, 2);
  grid.addWidget(line.bad, place, 3);
  grid.addWidget(line.reason, place + 1, 0, 1, 4);
  line.reason->hide();
  line.good->setCheckable(true);
  line.bad->setCheckable(true);
  connect(line.good, &QPushButton::clicked, this,
          [this, line] { desk_.submit([&](Walkthrough& w) { return report_good(w, line); }); });
  const auto press = [this, line] {
    desk_.submit([&](Walkthrough& w) { return press_bad(w, line); });
  };
  connect(line.bad, &QPushButton::clicked, this, press);
  connect(line.reason, &QLineEdit::returnPressed, this, press);
  connect(line.note, &QLineEdit::editingFinished, this, [this, line] {
    if (!line.note->isModified()) return;
    desk_.submit([&](Walkthrough& w) {
      return w.add_note(step_, line.item, line.note->text().toStdString());
    });
  });
  lines_.push_back(line);
}

Objection InspectionForm::press_bad(Walkthrough& walkthrough, const Line& line) const {
  if (!walkthrough.progress().is_bad(step_, line.item))
    return walkthrough.report_bad(step_, line.item, line.note->text().toStdString(),
                                  desk_.operator_name());
  line.reason->show();
  line.reason->setFocus();
  return walkthrough.withdraw(step_, line.item, line.reason->text().toStdString());
}

Objection InspectionForm::enter_names(Walkthrough& walkthrough) const {
  if (Objection objection = walkthrough.name_driver(driver_->text().toStdString()))
    return objection;
  driver_->setModified(false);
  Objection objection = walkthrough.name_inspector_if_given(inspector_->text().toStdString());
  if (!objection) inspector_->setModified(false);
  return objection;
}

Objection InspectionForm::report_good(Walkthrough& walkthrough, const Line& line) const {
  if (Objection objection = enter_names(walkthrough)) return objection;
  return walkthrough.report_good(step_, line.item, line.note->text().toStdString());
}

void InspectionForm::show_findings(const FindingsView& findings) {
  setVisible(findings.shown);
  setEnabled(findings.enabled);
  offer(*driver_, findings.driver);
  offer(*inspector_, findings.inspector);
  for (std::size_t i = 0; i < lines_.size(); ++i) {
    const ItemView& item = findings.items.at(i);
    lines_[i].text->say(item.text);
    offer(*lines_[i].note, item.note);
    show_button(*lines_[i].good, item.good);
    show_button(*lines_[i].bad, item.bad);
    if (item.bad.pressed || lines_[i].reason->isHidden()) continue;
    lines_[i].reason->clear();
    lines_[i].reason->hide();
  }
}

}  // namespace packwatch::ground::ui
