#include "ground/fronts/window/charge/charge_history.h"

#include <QBoxLayout>
#include <QHeaderView>
#include <QTreeWidget>

#include "ground/fronts/window/charts/trend_plot.h"
#include "ground/station/station.h"

namespace packwatch::ground::ui {

ChargeHistory::ChargeHistory(const Station& station)
    : Card("Choose one to compare it with the newest"),
      station_(station),
      list_(new QTreeWidget),
      plot_card_(new Card("")),
      plot_(new TrendPlot(TrendPlot::TimeAxis::car_time)),
      courses_(station.log_path()) {
  list_->setObjectName("charges");
  list_->setHeaderLabels({charge_headings.begin(), charge_headings.end()});
  list_->setRootIsDecorated(false);
  list_->setFrameShape(QFrame::NoFrame);
  list_->header()->setSectionResizeMode(QHeaderView::ResizeToContents);
  body().addWidget(list_, 1);
  plot_card_->body().addWidget(plot_, 1);
}

void ChargeHistory::show_charges(const std::vector<ChargeLine>& charges) {
  while (list_->topLevelItemCount() < std::ssize(charges))
    list_->insertTopLevelItem(0, new QTreeWidgetItem);

  std::size_t chosen = 0;
  for (std::size_t place = 0; place < charges.size(); ++place) {
    QTreeWidgetItem& item = *list_->topLevelItem(static_cast<int>(place));
    int column = 0;
    for (const std::string& text : charges[place]) item.setText(column++, qt(text));
    item.setToolTip(column - 1, qt(charges[place].back()));
    if (item.isSelected()) chosen = place;
  }

  const ChargePlotView plot = charge_plot_view(station_, chosen);
  const Trend none;
  plot_card_->title().setText(qt(plot.title));
  plot_->show_trend(plot.newest ? courses_.of(*plot.newest) : none, station_.pack().limits(), {},
                    plot.length, plot.compared ? &courses_.of(*plot.compared) : nullptr);
}

}  // namespace packwatch::ground::ui
