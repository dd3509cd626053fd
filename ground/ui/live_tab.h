#pragma once

#include <array>

#include "ground/station/scene.h"
#include "ground/ui/tab.h"

class QComboBox;

namespace packwatch::ground {
class Session;
}

namespace packwatch::ground::ui {

class ChannelChart;
class FigureView;
class LineList;
class SystemsStrip;
class TrendPlot;

/// The pack as it is now: figures, every channel, trends, alarms and events.
class LiveTab final : public Tab {
 public:
  explicit LiveTab(const Session& session);
  explicit LiveTab(Scene scene);
  void refresh() override;

 private:
  QWidget* make_channels();
  QWidget* make_trends();
  QWidget* make_lists();
  void refresh_channels();
  void refresh_trends();
  void refresh_lists();

  Scene scene_;
  std::array<FigureView*, 6> figures_{};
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
