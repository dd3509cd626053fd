#pragma once

#include <array>

#include "ground/fronts/window/widgets/card.h"
#include "ground/view/trip_view.h"

namespace packwatch::ground::ui {

class ChannelChart;
class TileWidget;
class TrendPlot;

/// What tripped, where and by how much, what to look for, and the freeze frame.
class TripPanel final : public QWidget {
 public:
  TripPanel();
  /// `known` has the seconds before the trip.
  void show_trip(const TripView& view, const Conclusions& known);

 private:
  Card* cause_;
  Text* what_;
  Text* also_;
  QWidget* tile_row_;
  std::array<TileWidget*, 4> tiles_{};
  Text* advice_;
  Card* freeze_frame_;
  ChannelChart* cells_;
  ChannelChart* sensors_;
  TrendPlot* lead_up_;
};

}  // namespace packwatch::ground::ui
