#include "ground/fronts/window/fault/trip_panel.h"

#include <QBoxLayout>

#include "ground/fronts/window/charts/tile_widget.h"
#include "ground/fronts/window/fault/readings_card.h"

namespace packwatch::ground::ui {

TripPanel::TripPanel()
    : cause_(new Card("")),
      what_(new Text(Text::Fit::wrapped, sized(20, QFont::Bold))),
      also_(new Text(Text::Fit::wrapped, sized(13, QFont::DemiBold))),
      tile_row_(new QWidget),
      advice_(new Text(Text::Fit::wrapped, sized(14))),
      way_out_(new Text(Text::Fit::wrapped, sized(14, QFont::DemiBold))),
      freeze_frame_(
          new ReadingsCard("Seconds before", "lead_up", TrendPlot::TimeAxis::before_the_end)),
      load_(new Text(Text::Fit::wrapped)),
      present_(new ReadingsCard("Trends", "trends_now", TrendPlot::TimeAxis::car_time)),
      sensors_heading_(new Text(Text::Fit::elided, sized(14, QFont::Bold))),
      cells_heading_(new Text(Text::Fit::elided, sized(14, QFont::DemiBold))) {
  way_out_->setObjectName("way_out");
  sensors_heading_->setObjectName("sensors_heading");
  what_->setObjectName("trip");
  advice_->setObjectName("advice");
  QBoxLayout* tiles = row(tile_row_);
  for (TileWidget*& tile : tiles_) {
    tile = new TileWidget(TileWidget::Style::bare);
    tiles->addWidget(tile, 1);
  }
  for (QWidget* part : std::array<QWidget*, 5>{what_, tile_row_, also_, advice_, way_out_}) {
    cause_->body().addWidget(part);
  }
  cause_->body().addStretch();

  freeze_frame_->body().insertWidget(1, load_);
  present_->body().insertWidget(1, sensors_heading_);
  present_->body().insertWidget(2, cells_heading_);
  QBoxLayout* readings = row();
  readings->addWidget(freeze_frame_, 1);
  readings->addWidget(present_, 1);

  QBoxLayout* layout = column(this);
  layout->addWidget(cause_);
  layout->addLayout(readings, 1);
}

void TripPanel::show_trip(const TripView& view, const Conclusions& known) {
  cause_->title().setText(qt(view.title));
  what_->say(view.what);
  tile_row_->setHidden(view.tiles.empty());
  for (std::size_t i = 0; i < view.tiles.size(); ++i) tiles_.at(i)->show_tile(view.tiles[i]);
  also_->say_or_hide(view.other_faults);
  advice_->say(view.advice);
  way_out_->say_or_hide(view.way_out);

  const PresentView& now = view.present;
  present_->title().say(now.title);
  sensors_heading_->say(now.sensors_heading);
  cells_heading_->say(now.cells_heading);
  present_->show_rows(now.cells, now.sensors);
  present_->show_trend(known.trend, known.pack.limits(), now.span);

  freeze_frame_->setVisible(view.freeze_frame.has_value());
  if (!view.freeze_frame) return;
  const FreezeFrameView& frame = *view.freeze_frame;
  freeze_frame_->title().setText(qt(frame.title));
  load_->say(qt(frame.load), Urgency::idle);
  freeze_frame_->show_rows(frame.cells, frame.sensors);
  freeze_frame_->show_trend(known.evidence.lead_up(), known.pack.limits(), frame.lead_up);
}

}  // namespace packwatch::ground::ui
