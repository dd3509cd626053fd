#pragma once

#include "ground/fronts/window/charts/trend_plot.h"
#include "ground/fronts/window/widgets/card.h"
#include "ground/view/channel_row.h"

namespace packwatch::ground::ui {

class ChannelChart;

/// Every cell and sensor as bars or, at the press of a button, their trends.
class ReadingsCard final : public Card {
 public:
  /// `trends` is the button's label, and `name` its object name.
  ReadingsCard(const QString& trends, const char* name, TrendPlot::TimeAxis axis);

  void show_rows(const ChannelRow& cells, const ChannelRow& sensors);
  void show_trend(const Trend& trend, const Limits& limits, Range<Millis> span);

 private:
  QPushButton* trends_;
  ChannelChart* cells_;
  ChannelChart* sensors_;
  TrendPlot* plot_;
};

}  // namespace packwatch::ground::ui
