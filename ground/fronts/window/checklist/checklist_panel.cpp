#include "ground/fronts/window/checklist/checklist_panel.h"

#include <QBoxLayout>
#include <QScrollArea>

#include <algorithm>

#include "ground/fronts/window/checklist/step_widget.h"

namespace packwatch::ground::ui {

ChecklistPanel::ChecklistPanel(const QString& title, Work work,
                               std::function<std::string()> operator_name)
    : Card(title),
      desk_{[this, work = std::move(work)](const ChecklistDesk::Act& act) {
              show_objection(work(act));
            },
            std::move(operator_name)},
      scroll_(new QScrollArea),
      objection_(notice()),
      outcome_(notice()) {
  objection_->setObjectName("objection");
  outcome_->setObjectName("outcome");
  scroll_->setWidgetResizable(true);
  scroll_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  body().addWidget(scroll_, 1);
  body().addWidget(objection_);
  body().addWidget(outcome_);
}

void ChecklistPanel::show_objection(const Objection& objection) {
  objection_->say_or_hide(qt(objection.value_or("")), Urgency::warning);
}

void ChecklistPanel::show_checklist(ChecklistView view) {
  if (view.run != shown_.run ||
      !std::ranges::equal(view.steps, shown_.steps, {}, &StepView::id, &StepView::id))
    rebuild(view);

  const bool moved_on = view.next_step != shown_.next_step;
  shown_ = std::move(view);
  if (moved_on) objection_->hide();
  for (std::size_t i = 0; i < steps_.size(); ++i) {
    steps_[i]->show_step(shown_.steps[i]);
    if (moved_on && shown_.steps[i].id == shown_.next_step)
      scroll_->ensureWidgetVisible(steps_[i], 0, 60);
  }
  outcome_->say_or_hide(shown_.outcome);
}

void ChecklistPanel::rebuild(const ChecklistView& view) {
  steps_.clear();
  objection_->hide();

  auto* page = new QWidget;
  QBoxLayout* layout = column(page);
  layout->setSpacing(1);
  for (const StepView& step : view.steps)
    layout->addWidget(steps_.emplace_back(new StepWidget(step, desk_)));
  layout->addStretch();

  // The old page may be in the middle of a click. Text left in it must not reach the new run.
  if (QWidget* const old = scroll_->widget()) {
    for (QObject* child : old->findChildren<QObject*>()) child->blockSignals(true);
    scroll_->takeWidget()->deleteLater();
  }
  scroll_->setWidget(page);
}

}  // namespace packwatch::ground::ui
