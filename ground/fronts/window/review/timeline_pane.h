#pragma once

#include <QWidget>

#include "ground/view/open_run.h"

namespace packwatch::ground::ui {

/// The whole run, with a frame around the part that is plotted. A click goes there.
class TimelinePane final : public QWidget {
 public:
  explicit TimelinePane(OpenRun& run);

 private:
  bool event(QEvent* event) override;
  void paintEvent(QPaintEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;

  OpenRun& run_;
};

}  // namespace packwatch::ground::ui
