#pragma once

#include <QWidget>

#include "ground/view/channel_row.h"

namespace packwatch::ground::ui {

/// A bar for each cell or sensor, between the limits. Every colour has a mark to go with it.
class ChannelChart final : public QWidget {
 public:
  explicit ChannelChart(const QString& title);

  /// The bars of a row that is old are drawn hollow.
  void show_row(ChannelRow row);

  QSize minimumSizeHint() const override { return {200, 96}; }
  QSize sizeHint() const override { return {400, 170}; }

 private:
  struct Scale;

  bool event(QEvent* event) override;
  void paintEvent(QPaintEvent* event) override;
  Scale scale() const;
  void paint_header(QPainter& painter) const;
  void paint_limits(QPainter& painter, const Scale& scale) const;
  void paint_bar(QPainter& painter, const Scale& scale, std::size_t index) const;
  void paint_labels(QPainter& painter, const Scale& scale, std::size_t index) const;

  QString title_;
  ChannelRow row_;
};

}  // namespace packwatch::ground::ui
