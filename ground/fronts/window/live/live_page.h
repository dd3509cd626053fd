#pragma once

#include <QWidget>

#include <array>

#include "ground/view/conclusions.h"
#include "ground/view/redraw_pace.h"

class QComboBox;

namespace packwatch::ground::ui {

class ChannelChart;
class TileWidget;
class LineList;
class SystemsStrip;
class TrendPlot;

/// The pack at one moment: tiles, every channel, trends, alarms and events.
class LivePage final : public QWidget {
 public:
  /// The trends cost the most to draw, and wait `trend_interval` for the next time.
  explicit LivePage(Millis trend_interval = {});
  void show_pack(const Conclusions& known);

 private:
  bool event(QEvent* event) override;
  QWidget* make_channels();
  QWidget* make_trends();
  QWidget* make_lists();

  RedrawPace trend_pace_;
  std::array<TileWidget*, 6> tiles_{};
  SystemsStrip* endurance_;
  SystemsStrip* systems_;
  ChannelChart* cells_;
  ChannelChart* sensors_;
  QComboBox* span_;
  TrendPlot* trends_;
  LineList* alarms_;
  LineList* events_;
};

}  // namespace packwatch::ground::ui
