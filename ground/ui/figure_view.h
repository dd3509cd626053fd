#pragma once

#include "ground/ui/parts.h"

namespace packwatch::ground {
struct Figure;
}

namespace packwatch::ground::ui {

/// A name, a large number and a note. Its width never follows its text, so nothing jitters.
class FigureView final : public Card {
 public:
  enum class Style { tile, bare };

  explicit FigureView(Style style);
  void show_figure(const Figure& figure);

 private:
  Text* value_;
  Text* note_;
};

}  // namespace packwatch::ground::ui
