#pragma once

#include "ground/fronts/window/widgets/card.h"

namespace packwatch::ground {
struct Tile;
}

namespace packwatch::ground::ui {

/// A name, a large number and a note. Its width never follows its text, so nothing jitters.
class TileWidget final : public Card {
 public:
  enum class Style { tile, bare };

  explicit TileWidget(Style style);
  void show_tile(const Tile& tile);

 private:
  Text* value_;
  Text* note_;
};

}  // namespace packwatch::ground::ui
