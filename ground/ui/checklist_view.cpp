#include "ground/ui/checklist_view.h"

#include <QBoxLayout>
#include <QScrollArea>

#include "ground/clearing/outcome.h"
#include "ground/ui/step_view.h"

namespace packwatch::ground::ui {

ChecklistView::ChecklistView(const QString& title, const Walkthrough& walkthrough, Work work,
                             std::function<std::string()> operator_name)
    : Card(title),
      walkthrough_(walkthrough),
      desk_{[this, work = std::move(work)](const ChecklistDesk::Act& act) {
              const Objection objection = work(act);
              refresh();
              show_objection(objection);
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

void ChecklistView::show_objection(const Objection& objection) {
  objection_->say_or_hide(qt(objection.value_or("")), Tone::warning);
}

void ChecklistView::refresh() {
  if (walkthrough_.progress().run != run_ || walkthrough_.steps() != steps_) rebuild();
  const bool moved_on = std::exchange(current_, walkthrough_.current()) != walkthrough_.current();
  if (moved_on) objection_->hide();
  for (std::size_t i = 0; i < views_.size(); ++i) {
    views_[i]->refresh(walkthrough_);
    if (moved_on && steps_[i] == current_) scroll_->ensureWidgetVisible(views_[i], 0, 60);
  }
  const Outcome outcome = outcome_of(walkthrough_);
  outcome_->say_or_hide(qt(outcome.words), outcome.tone);
}

void ChecklistView::rebuild() {
  run_ = walkthrough_.progress().run;
  steps_ = walkthrough_.steps();
  views_.clear();
  objection_->hide();

  auto* page = new QWidget;
  QBoxLayout* layout = column(page);
  layout->setSpacing(1);
  for (const Step* step : steps_) {
    views_.push_back(new StepView(*step, static_cast<int>(views_.size()) + 1, desk_));
    layout->addWidget(views_.back());
  }
  layout->addStretch();

  // The old page may be in the middle of a click. Text left in it must not reach the new run.
  if (QWidget* const old = scroll_->widget()) {
    for (QObject* child : old->findChildren<QObject*>()) child->blockSignals(true);
    scroll_->takeWidget()->deleteLater();
  }
  scroll_->setWidget(page);
}

}  // namespace packwatch::ground::ui
