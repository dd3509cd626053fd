#include "ground/ui/charge_tab.h"

#include <QBoxLayout>
#include <QPushButton>
#include <QTabWidget>

#include "ground/charging/charge_figures.h"
#include "ground/station/session.h"
#include "ground/ui/channel_chart.h"
#include "ground/ui/charge_history.h"
#include "ground/ui/checklist_view.h"
#include "ground/ui/figure_view.h"
#include "ground/ui/systems_strip.h"

namespace packwatch::ground::ui {

ChargeTab::ChargeTab(Session& session, const std::function<std::string()>& operator_name)
    : session_(session),
      charger_(new SystemsStrip),
      cells_(new ChannelChart("Cells")),
      history_(new ChargeHistory(session.station())) {
  QBoxLayout* tiles = row();
  for (FigureView*& figure : figures_) {
    figure = new FigureView(FigureView::Style::tile);
    tiles->addWidget(figure, &figure == &figures_.front() ? 3 : 2);
  }
  auto* cells_card = new Card("");
  cells_card->title().hide();
  cells_card->body().addWidget(cells_, 1);
  QBoxLayout* left = column();
  left->addWidget(cells_card, 2);
  left->addWidget(history_->plot_card(), 3);

  auto* side = new QTabWidget;
  side->setObjectName("charge_side");
  side->setDocumentMode(true);
  side->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  side->addTab(history_, "Charges");
  side->addTab(make_test(0, operator_name), "Charging test");
  side->addTab(make_test(1, operator_name), "Discharging test");

  QBoxLayout* lower = row();
  lower->addLayout(left, 3);
  lower->addWidget(side, 2);
  QBoxLayout* layout = column(this);
  layout->addLayout(tiles);
  layout->addWidget(charger_);
  layout->addLayout(lower, 1);
}

QWidget* ChargeTab::make_test(std::size_t which,
                              const std::function<std::string()>& operator_name) {
  const auto work = [this, which](const std::function<Objection(GuidedTest&)>& act) {
    return session_.station().work_test(which, act, session_.now());
  };
  ChecklistView* const view = tests_[which] = new ChecklistView(
      "The car confirms what it can", session_.station().test(which).walkthrough(),
      [work](const ChecklistDesk::Act& act) {
        return work([&](GuidedTest& test) { return act(test.walkthrough()); });
      },
      operator_name);
  view->header().addStretch();
  view->header().addWidget(test_buttons_[which] = button("", "test"));
  connect(test_buttons_[which], &QPushButton::clicked, this, [this, view, work, operator_name] {
    const Objection objection = work([&](GuidedTest& test) {
      return test.walkthrough().under_way() ? test.fail(operator_name())
                                            : test.begin(operator_name(), session_.now());
    });
    refresh();
    view->show_objection(objection);
  });
  return view;
}

void ChargeTab::refresh() {
  const Station& station = session_.station();
  const LivePack& pack = station.pack();
  const Moment now = session_.now();
  const auto figures = charge_figures(station.charging(), pack, now);
  for (std::size_t i = 0; i < figures.size(); ++i) figures_[i]->show_figure(figures[i]);
  charger_->show_systems({.figures = charger_figures(pack, now)});
  cells_->show_row(cell_row(pack.latest().value_or(Snapshot{}), pack.limits()),
                   pack.live(now) ? "" : "NOT LIVE");
  history_->refresh();
  for (std::size_t which = 0; which < tests_.size(); ++which) {
    tests_[which]->refresh();
    test_buttons_[which]->setText(
        station.test(which).walkthrough().under_way() ? "End as not passed" : "Begin the test");
  }
}

}  // namespace packwatch::ground::ui
