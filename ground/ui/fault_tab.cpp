#include "ground/ui/fault_tab.h"

#include <QBoxLayout>
#include <QPushButton>

#include "ground/station/session.h"
#include "ground/ui/checklist_view.h"
#include "ground/ui/systems_strip.h"
#include "ground/ui/trip_view.h"

namespace packwatch::ground::ui {

FaultTab::FaultTab(Session& session, const std::function<std::string()>& operator_name)
    : session_(session),
      trip_(new TripView(session)),
      checklist_(new ChecklistView(
          "Clearing checklist. Only the button on the car clears a fault",
          session.station().clearing().walkthrough(),
          [&session](const ChecklistDesk::Act& act) {
            return session.station().work_checklist(act, session.now());
          },
          operator_name)),
      begin_(button("Begin without a link", "begin_by_hand", "primary")) {
  checklist_->header().addStretch();
  checklist_->header().addWidget(begin_);
  connect(begin_, &QPushButton::clicked, this, [this, operator_name] {
    const Objection objection = session_.station().begin_checklist(operator_name(), session_.now());
    refresh();
    checklist_->show_objection(objection);
  });

  QBoxLayout* page = column(this);
  QBoxLayout* layout = row();
  page->addWidget(systems_ = new SystemsStrip);
  page->addLayout(layout, 1);
  layout->addWidget(trip_, 11);
  layout->addWidget(checklist_, 9);
  trip_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  checklist_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
}

void FaultTab::refresh() {
  const Station& station = session_.station();
  systems_->show_systems(systems_view(station.pack(), station.evidence().trip(), session_.now()));
  trip_->refresh();
  checklist_->refresh();
  begin_->setVisible(session_.station().clearing().can_begin_by_hand());
}

}  // namespace packwatch::ground::ui
