#pragma once

#include <QWidget>

#include "ground/view/channel_row.h"

namespace packwatch::ground::ui {

class ChannelLayout;
struct ChartLabel;

/// A bar for each cell or sensor, from the median to its value, beside a gauge of the pack between
/// its limits. A channel that stands out is named, and every colour has a mark to go with it.
class ChannelChart final : public QWidget {
 public:
  explicit ChannelChart(const QString& title);

  /// The bars of a row that is old are drawn hollow.
  void show_row(ChannelRow row);

  QSize minimumSizeHint() const override { return {200, 96}; }
  QSize sizeHint() const override { return {400, 170}; }

 private:
  bool event(QEvent* event) override;
  void paintEvent(QPaintEvent* event) override;
  void paint_gauge(QPainter& painter, const ChannelLayout& places) const;
  void paint_grid(QPainter& painter, const ChannelLayout& places) const;
  void paint_bar(QPainter& painter, const ChannelLayout& places, std::size_t index) const;
  void paint_label(QPainter& painter, const ChartLabel& label) const;

  QString title_;
  ChannelRow row_;
  double reach_ = 0;
};

}  // namespace packwatch::ground::ui
