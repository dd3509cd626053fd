#pragma once

#include <QFont>
#include <QRectF>
#include <QString>

#include <set>
#include <vector>

#include "ground/view/channel_row.h"

namespace packwatch::ground::ui {

struct ChartLabel {
  QRectF box;
  QString text;
  QFont font;
  Urgency urgency = Urgency::idle;
  bool filled = false;  ///< It names a channel that stands out, or says that all are old.
};

/// Where everything in a ChannelChart goes. A label is placed whole and clear of the others, in the
/// longest of its forms that has room, or else is left to the tool tip.
class ChannelLayout {
 public:
  /// `row` has bars, and outlives this. `reach` is ChannelRow::reach().
  ChannelLayout(const ChannelRow& row, const QString& title, QSizeF size, double reach);

  /// The bars' area, with the median across its middle.
  const QRectF& plot() const { return plot_; }
  /// The pack between its limits. Empty if there are none.
  const QRectF& gauge() const { return gauge_; }
  const std::vector<ChartLabel>& labels() const { return labels_; }

  /// A value off the scale is at its edge.
  double y(double value) const;
  double gauge_y(double value) const;
  /// Where a bar's share of the width begins.
  double x(std::size_t index) const { return plot_.left() + pitch_ * static_cast<double>(index); }
  std::size_t index_at(double x) const;
  /// A bar's width, and the plot's height.
  QRectF column(std::size_t index) const;
  /// From the median to the value; the whole column if there is no value.
  QRectF bar(std::size_t index) const;

 private:
  /// Keeps it if it is clear of the edges and of the others.
  bool place(ChartLabel label);
  /// Whether a label there would cover a bar that stands out.
  bool hides_a_finding(const QRectF& box) const;
  bool is_live(const ChannelBar& bar) const { return !bar.old && row_.old_because.empty(); }
  void place_header(const QString& title);
  void place_limits();
  void place_scale();
  void place_segments();
  void place_channel_numbers();
  void place_names();
  bool place_name(std::size_t index, const QString& words, int pixels);
  void place_marks();
  void place_values();

  const ChannelRow& row_;
  QRectF whole_;
  double reach_;
  QRectF plot_;
  QRectF gauge_;
  Range<double> gauged_;
  double pitch_ = 0;
  std::vector<ChartLabel> labels_;
  std::set<std::size_t> named_;
};

}  // namespace packwatch::ground::ui
