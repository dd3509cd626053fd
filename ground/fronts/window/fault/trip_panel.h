#pragma once

#include <array>

#include "ground/fronts/window/widgets/card.h"
#include "ground/view/trip_view.h"

namespace packwatch::ground::ui {

class ReadingsCard;
class TileWidget;

/// What tripped, where and by how much, what to look for, and the freeze frame beside the pack as
/// it is now.
class TripPanel final : public QWidget {
 public:
  TripPanel();
  /// `known` has the trends.
  void show_trip(const TripView& view, const Conclusions& known);

 private:
  Card* cause_;
  Text* what_;
  Text* also_;
  QWidget* tile_row_;
  std::array<TileWidget*, 4> tiles_{};
  Text* advice_;
  Text* way_out_;
  ReadingsCard* freeze_frame_;
  Text* load_;
  ReadingsCard* present_;
  Text* sensors_heading_;
  Text* cells_heading_;
};

}  // namespace packwatch::ground::ui
