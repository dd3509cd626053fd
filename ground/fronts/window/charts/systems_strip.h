#pragma once

#include <QFrame>

#include "ground/view/systems_view.h"

namespace packwatch::ground::ui {

/// A low strip with the shutdown circuit, drawn link by link, and a line of small tiles. It takes
/// no room for a car that has neither.
class SystemsStrip final : public QFrame {
 public:
  SystemsStrip();
  void show_systems(SystemsView view);

 private:
  void paintEvent(QPaintEvent* event) override;
  void paint_circuit(QPainter& painter) const;
  void paint_tiles(QPainter& painter) const;

  SystemsView view_;
};

}  // namespace packwatch::ground::ui
