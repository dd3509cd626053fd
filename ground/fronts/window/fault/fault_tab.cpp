#include "ground/fronts/window/fault/fault_tab.h"

#include <QBoxLayout>
#include <QPushButton>

#include "ground/fronts/window/charts/systems_strip.h"
#include "ground/fronts/window/checklist/checklist_panel.h"
#include "ground/fronts/window/checklist/show_button.h"
#include "ground/fronts/window/fault/trip_panel.h"
#include "ground/rules/clearing/clearing_rule.h"
#include "ground/session/session.h"
#include "ground/view/fault_view.h"

namespace packwatch::ground::ui {

FaultTab::FaultTab(const TabContext& context)
    : session_(context.session),
      trip_(new TripPanel),
      checklist_(new ChecklistPanel(
          "Clearing checklist. Only the button on the car clears a fault",
          [this](const ChecklistDesk::Act& act) {
            return work([&](Clearing& clearing) { return act(clearing.walkthrough()); });
          },
          context.operator_name)),
      begin_(button("", "begin_by_hand", "primary")) {
  checklist_->header().addStretch();
  checklist_->header().addWidget(begin_);
  connect(begin_, &QPushButton::clicked, this, [this, person = context.operator_name] {
    checklist_->show_objection(
        work([&](Clearing& clearing) { return clearing.begin_by_hand(person(), session_.now()); }));
  });

  QBoxLayout* page = column(this);
  QBoxLayout* layout = row();
  page->addWidget(systems_ = new SystemsStrip);
  page->addLayout(layout, 1);
  layout->addWidget(trip_, 16);
  layout->addWidget(checklist_, 10);
  trip_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  checklist_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
}

Objection FaultTab::work(const std::function<Objection(Clearing&)>& act) {
  Objection objection = session_.station().work<ClearingRule>(
      session_.now(), [&](ClearingRule& rule) { return act(rule.clearing()); });
  refresh();
  return objection;
}

void FaultTab::refresh() {
  const Moment now = session_.now();
  FaultView view = fault_view(session_.station(), now);
  systems_->show_systems(std::move(view.systems));
  trip_->show_trip(view.trip, conclusions_of(session_.station(), now));
  checklist_->show_checklist(std::move(view.checklist));
  show_button(*begin_, view.begin);
}

bool FaultTab::needs_someone() const { return clearing_is_under_way(session_.station()); }

}  // namespace packwatch::ground::ui
