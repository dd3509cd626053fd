#include "ground/fronts/window/fault/trip_panel.h"

#include <QBoxLayout>

#include "ground/fronts/window/charts/channel_chart.h"
#include "ground/fronts/window/charts/tile_widget.h"
#include "ground/fronts/window/charts/trend_plot.h"

namespace packwatch::ground::ui {

TripPanel::TripPanel()
    : cause_(new Card("")),
      what_(new Text(Text::Fit::wrapped, sized(20, QFont::Bold))),
      also_(new Text(Text::Fit::wrapped, sized(13, QFont::DemiBold))),
      tile_row_(new QWidget),
      advice_(new Text(Text::Fit::wrapped, sized(14))),
      freeze_frame_(new Card("")),
      cells_(new ChannelChart("Cells")),
      sensors_(new ChannelChart("Temperatures")),
      lead_up_(new TrendPlot(TrendPlot::TimeAxis::before_the_end)) {
  what_->setObjectName("trip");
  advice_->setObjectName("advice");
  QBoxLayout* tiles = row(tile_row_);
  for (TileWidget*& tile : tiles_) {
    tile = new TileWidget(TileWidget::Style::bare);
    tiles->addWidget(tile, 1);
  }
  for (QWidget* part : std::array<QWidget*, 4>{what_, tile_row_, also_, advice_}) {
    cause_->body().addWidget(part);
  }
  cause_->body().addStretch();

  QBoxLayout* charts = column();
  charts->addWidget(cells_, 1);
  charts->addWidget(sensors_, 1);
  QBoxLayout* before = column();
  before->addWidget(caption("The seconds before"));
  before->addWidget(lead_up_, 1);
  QBoxLayout* evidence = row();
  evidence->setSpacing(2 * gap);
  evidence->addLayout(charts, 3);
  evidence->addLayout(before, 2);
  freeze_frame_->body().addLayout(evidence, 1);

  QBoxLayout* layout = column(this);
  layout->addWidget(cause_);
  layout->addWidget(freeze_frame_, 1);
}

void TripPanel::show_trip(const TripView& view, const Conclusions& known) {
  cause_->title().setText(qt(view.title));
  what_->say(view.what);
  tile_row_->setHidden(view.tiles.empty());
  for (std::size_t i = 0; i < view.tiles.size(); ++i) tiles_.at(i)->show_tile(view.tiles[i]);
  also_->say_or_hide(view.later_faults);
  advice_->say(view.advice);

  freeze_frame_->setVisible(view.freeze_frame.has_value());
  if (!view.freeze_frame) return;
  const FreezeFrameView& frame = *view.freeze_frame;
  freeze_frame_->title().setText(qt(frame.title));
  cells_->show_row(frame.cells);
  sensors_->show_row(frame.sensors);
  lead_up_->show_trend(known.evidence.lead_up(), known.pack.limits(), frame.lead_up.low,
                       frame.lead_up.high);
}

}  // namespace packwatch::ground::ui
