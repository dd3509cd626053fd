#include "ground/fronts/window/charge/charge_tab.h"

#include <QBoxLayout>
#include <QPushButton>
#include <QTabWidget>

#include "ground/fronts/window/charge/charge_history.h"
#include "ground/fronts/window/charts/channel_chart.h"
#include "ground/fronts/window/charts/systems_strip.h"
#include "ground/fronts/window/charts/tile_widget.h"
#include "ground/fronts/window/checklist/checklist_panel.h"
#include "ground/fronts/window/checklist/show_button.h"
#include "ground/rules/guided_tests/guided_test_rule.h"
#include "ground/session/session.h"

namespace packwatch::ground::ui {

ChargeTab::ChargeTab(const TabContext& context)
    : session_(context.session),
      charger_(new SystemsStrip),
      cells_(new ChannelChart("Cells")),
      history_(new ChargeHistory(session_.station())) {
  QBoxLayout* tiles = row();
  for (TileWidget*& tile : tiles_) {
    tile = new TileWidget(TileWidget::Style::tile);
    tiles->addWidget(tile, &tile == &tiles_.front() ? 3 : 2);
  }
  QBoxLayout* left = column();
  left->addWidget(card_of("", cells_), 2);
  left->addWidget(history_->plot_card(), 3);

  auto* side = new QTabWidget;
  side->setObjectName("charge_side");
  side->setDocumentMode(true);
  side->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  side->addTab(history_, "Charges");
  side->addTab(make_test(0, context.operator_name), "Charging test");
  side->addTab(make_test(1, context.operator_name), "Discharging test");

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
    Objection objection = session_.station().work<GuidedTestRule>(
        session_.now(), [&](GuidedTestRule& rule) { return act(rule.test(which)); });
    refresh();
    return objection;
  };
  ChecklistPanel* const panel = tests_[which] = new ChecklistPanel(
      "The car confirms what it can",
      [work](const ChecklistDesk::Act& act) {
        return work([&](GuidedTest& test) { return act(test.walkthrough()); });
      },
      operator_name);

  panel->header().addStretch();
  panel->header().addWidget(test_buttons_[which] = button("", "test"));
  connect(test_buttons_[which], &QPushButton::clicked, this, [this, panel, work, operator_name] {
    panel->show_objection(work(
        [&](GuidedTest& test) { return test.begin_or_fail(operator_name(), session_.now()); }));
  });
  return panel;
}

void ChargeTab::refresh() {
  ChargeView view = charge_view(session_.station(), session_.now());
  for (std::size_t i = 0; i < tiles_.size(); ++i) tiles_[i]->show_tile(view.tiles[i]);
  charger_->show_systems({.tiles = std::move(view.charger)});
  cells_->show_row(std::move(view.cells));
  history_->show_charges(view.charges);
  for (std::size_t which = 0; which < tests_.size(); ++which) {
    tests_[which]->show_checklist(std::move(view.tests[which].checklist));
    show_button(*test_buttons_[which], view.tests[which].button);
  }
}

}  // namespace packwatch::ground::ui
