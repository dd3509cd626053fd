#include "ground/fronts/window/live/live_page.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QEvent>
#include <QSplitter>

#include "ground/fronts/window/charts/channel_chart.h"
#include "ground/fronts/window/charts/systems_strip.h"
#include "ground/fronts/window/charts/tile_widget.h"
#include "ground/fronts/window/charts/trend_plot.h"
#include "ground/fronts/window/widgets/line_list.h"
#include "ground/view/live_view.h"

namespace packwatch::ground::ui {

LivePage::LivePage(Millis trend_interval)
    : trend_pace_(trend_interval),
      cells_(new ChannelChart("Cells")),
      sensors_(new ChannelChart("Temperatures")),
      span_(new QComboBox),
      trends_(new TrendPlot(TrendPlot::TimeAxis::car_time)),
      alarms_(new LineList("None")),
      events_(new LineList("None yet")) {
  QBoxLayout* tiles = row();
  for (TileWidget*& tile : tiles_) {
    tile = new TileWidget(TileWidget::Style::tile);
    tiles->addWidget(tile, &tile == &tiles_.back() ? 5 : 2);
  }
  QBoxLayout* layout = column(this);
  layout->addLayout(tiles);
  layout->addWidget(endurance_ = new SystemsStrip);
  layout->addWidget(systems_ = new SystemsStrip);
  layout->addWidget(split("live_rows", Qt::Vertical, make_channels(),
                          split("live_lower", Qt::Horizontal, make_trends(), make_lists(), 66), 41),
                    1);
}

QWidget* LivePage::make_channels() {
  return split("live_upper", Qt::Horizontal, card_of("", cells_), card_of("", sensors_), 66);
}

QWidget* LivePage::make_trends() {
  span_->setObjectName("trend_span");
  span_->setAccessibleName("Time span of the trends");
  for (const int minutes : {1, 5, 15, 60}) span_->addItem(QString("%1 min").arg(minutes), minutes);
  connect(span_, &QComboBox::currentIndexChanged, this, [this] { trend_pace_.hurry(); });
  Card* card = card_of("Trends: highest and lowest, in car time", trends_);
  card->header().addStretch();
  card->header().addWidget(span_);
  return card;
}

QWidget* LivePage::make_lists() {
  alarms_->setObjectName("alarms");
  events_->setObjectName("events");
  return split("live_lists", Qt::Vertical, card_of("Alarms", alarms_),
               card_of("Events on the car", events_), 55);
}

bool LivePage::event(QEvent* event) {
  if (event->type() == QEvent::StyleChange || event->type() == QEvent::Show) trend_pace_.hurry();
  return QWidget::event(event);
}

void LivePage::show_pack(const Conclusions& known) {
  LiveView view = live_view(known);
  for (std::size_t i = 0; i < tiles_.size(); ++i) tiles_[i]->show_tile(view.tiles[i]);
  systems_->show_systems(std::move(view.systems));
  endurance_->show_systems({.tiles = std::move(view.endurance)});
  cells_->show_row(std::move(view.cells));
  sensors_->show_row(std::move(view.sensors));
  alarms_->show_lines(std::move(view.alarms));
  events_->show_lines(std::move(view.events));

  if (!trend_pace_.is_due(known.now.steady)) return;
  const Range<Millis> span = trend_span(known, 60_s * span_->currentData().toInt());
  trends_->show_trend(known.trend, known.pack.limits(), span.low, span.high);
}

}  // namespace packwatch::ground::ui
