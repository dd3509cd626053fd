#pragma once

#include <QWidget>

#include <array>

#include "ground/view/conclusions.h"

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
  LivePage();
  void show_pack(const Conclusions& known);

 private:
  QWidget* make_channels();
  QWidget* make_trends();
  QWidget* make_lists();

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
