#pragma once

#include <array>

#include "ground/station/scene.h"
#include "ground/ui/parts.h"

namespace packwatch::ground {
class Session;
}  // namespace packwatch::ground

namespace packwatch::ground::ui {

class ChannelChart;
class FigureView;
class TrendPlot;

/// What tripped, where and by how much, what to look for, and the freeze frame.
class TripView final : public QWidget {
 public:
  explicit TripView(const Session& session);
  explicit TripView(Scene scene);
  void refresh();

 private:
  void show_cause(const Trip& trip);
  void show_freeze_frame(const Trip& trip);

  Scene scene_;
  Card* cause_;
  Text* what_;
  Text* also_;
  QWidget* figure_row_;
  std::array<FigureView*, 4> figures_{};
  Text* advice_;
  Card* freeze_frame_;
  ChannelChart* cells_;
  ChannelChart* sensors_;
  TrendPlot* lead_up_;
};

}  // namespace packwatch::ground::ui
