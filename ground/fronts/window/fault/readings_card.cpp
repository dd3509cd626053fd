#include "ground/fronts/window/fault/readings_card.h"

#include <QBoxLayout>
#include <QPushButton>

#include "ground/fronts/window/charts/channel_chart.h"
#include "ground/fronts/window/widgets/text.h"

namespace packwatch::ground::ui {

ReadingsCard::ReadingsCard(const QString& trends, const char* name, TrendPlot::TimeAxis axis)
    : Card(""),
      trends_(button(trends, name)),
      cells_(new ChannelChart("Cells")),
      sensors_(new ChannelChart("Temperatures")),
      plot_(new TrendPlot(axis)) {
  setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  header().setStretchFactor(&title(), 1);
  header().addWidget(trends_);
  trends_->setCheckable(true);
  for (ChannelChart* chart : {sensors_, cells_}) {
    chart->setMinimumHeight(80);
    body().addWidget(chart, 1);
  }
  body().addWidget(plot_, 1);
  plot_->hide();
  connect(trends_, &QPushButton::toggled, this, [this](bool on) {
    cells_->setHidden(on);
    sensors_->setHidden(on);
    plot_->setVisible(on);
  });
}

void ReadingsCard::show_rows(const ChannelRow& cells, const ChannelRow& sensors) {
  cells_->show_row(cells);
  sensors_->show_row(sensors);
}

void ReadingsCard::show_trend(const Trend& trend, const Limits& limits, Range<Millis> span) {
  plot_->show_trend(trend, limits, span.low, span.high);
}

}  // namespace packwatch::ground::ui
