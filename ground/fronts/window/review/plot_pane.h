#pragma once

#include <QPixmap>
#include <QWidget>

#include "ground/view/open_run.h"

namespace packwatch::ground::ui {

/// The lanes, to zoom, pan and point at by mouse or keyboard.
class PlotPane final : public QWidget {
 public:
  explicit PlotPane(OpenRun& run);

  /// For when the data has changed, and not only the view.
  void forget_picture();
  QSize minimumSizeHint() const override { return {400, 240}; }

 private:
  void paintEvent(QPaintEvent* event) override;
  void wheelEvent(QWheelEvent* event) override;
  void mousePressEvent(QMouseEvent* event) override;
  void mouseMoveEvent(QMouseEvent* event) override;
  void mouseReleaseEvent(QMouseEvent* event) override;
  void mouseDoubleClickEvent(QMouseEvent* event) override;
  void keyPressEvent(QKeyEvent* event) override;

  QString picture_key() const;
  void draw_picture();
  void zoom(double factor, Millis around);
  void click(QPointF place);

  OpenRun& run_;
  QPixmap picture_;  ///< All but the cursors.
  QString pictured_;
  QPointF pressed_at_;
  Range<Millis> pressed_span_;
  enum class Drag { none, pan, cursor, second_cursor, ignored } drag_ = Drag::none;
};

}  // namespace packwatch::ground::ui
