#include "ground/fronts/window/charts/channel_chart.h"

#include <QHelpEvent>
#include <QPainter>
#include <QTextDocument>
#include <QToolTip>

#include <cmath>

#include "ground/fronts/window/charts/channel_layout.h"
#include "ground/fronts/window/widgets/text.h"
#include "ground/fronts/window/widgets/theme.h"

namespace packwatch::ground::ui {
namespace {

/// A fill, and the colour of the text on it.
std::pair<QColor, QColor> colours_of(Urgency urgency) {
  if (urgency == Urgency::warning) return {theme().warning_fill, Qt::black};
  if (urgency == Urgency::fault) return {theme().fault_fill, Qt::white};
  if (urgency == Urgency::stale) return {theme().stale_fill, Qt::white};
  return {theme().bar, theme().text};
}

QColor see_through(QColor colour, int alpha) {
  colour.setAlpha(alpha);
  return colour;
}

}  // namespace

ChannelChart::ChannelChart(const QString& title) : title_(title) { setAccessibleName(title); }

void ChannelChart::show_row(ChannelRow row) {
  if (row == row_) return;
  row_ = std::move(row);
  reach_ = row_.reach(reach_);
  setAccessibleDescription(qt(row_.caption()));
  update();
}

bool ChannelChart::event(QEvent* event) {
  if (event->type() != QEvent::ToolTip || row_.bars.empty()) return QWidget::event(event);
  const auto& help = *static_cast<QHelpEvent*>(event);
  const ChannelBar& bar = row_.bars[ChannelLayout{row_, title_, size(), reach_}.index_at(help.x())];
  const QString words = qt(bar.words + "\n" + row_.caption() + "\n" + key_to_the_marks);
  QToolTip::showText(help.globalPos(), Qt::convertFromPlainText(words), this);
  return true;
}

void ChannelChart::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter{this};
  if (row_.bars.empty()) {
    painter.setPen(theme().muted);
    painter.setFont(sized(12, QFont::DemiBold));
    painter.drawText(rect(), Qt::AlignLeft, title_);
    painter.setFont(sized(13));
    painter.drawText(rect(), Qt::AlignCenter, "Appears when the car sends it");
    return;
  }
  const ChannelLayout places{row_, title_, size(), reach_};
  paint_gauge(painter, places);
  paint_grid(painter, places);
  // Where bars are thinner than a pixel, those that stand out go on top.
  for (const bool on_top : {false, true}) {
    for (std::size_t i = 0; i < row_.bars.size(); ++i) {
      if (row_.bars[i].stands_out() == on_top) paint_bar(painter, places, i);
    }
  }
  for (const ChartLabel& label : places.labels()) paint_label(painter, label);
}

void ChannelChart::paint_gauge(QPainter& painter, const ChannelLayout& places) const {
  const QRectF gauge = places.gauge();
  if (gauge.isEmpty()) return;
  painter.fillRect(gauge, see_through(theme().bar, 110));
  for (const LimitLine& line : row_.limits) {
    painter.fillRect(QRectF{gauge.left() - 2, places.gauge_y(line.value), gauge.width() + 4, 1},
                     theme().muted);
  }
  for (const bool on_top : {false, true}) {
    for (const ChannelBar& bar : row_.bars) {
      if (bar.validity != Validity::valid || bar.stands_out() != on_top) continue;
      painter.fillRect(
          QRectF{gauge.left(), places.gauge_y(bar.value) - 1, gauge.width(), 3},
          theme().ink(row_.old_because.empty() ? bar.shown_urgency() : Urgency::stale));
    }
  }
}

void ChannelChart::paint_grid(QPainter& painter, const ChannelLayout& places) const {
  const QRectF plot = places.plot();
  for (const double y : {plot.top(), places.y(row_.median), plot.bottom()})
    painter.fillRect(QRectF{plot.left(), y, plot.width(), 1}, see_through(theme().border, 140));
  for (const BarGroup& segment : row_.segments) {
    for (const std::size_t bound : {segment.first, segment.first + segment.count}) {
      painter.fillRect(
          QRectF{std::round(places.x(bound)) - 1, plot.top() - 10, 1, plot.height() + 10},
          theme().border);
    }
  }
  for (const LimitLine& line : row_.limits) {
    if (row_.median_text.empty() || std::abs(line.value - row_.median) > reach_) continue;
    // It runs on to the limit's mark on the gauge, which has its label.
    const double y = places.y(line.value);
    painter.setPen(QPen{theme().muted, 1, line.only_while_charging ? Qt::DotLine : Qt::DashLine});
    painter.drawLine(QLineF{plot.left(), y, plot.right(), y});
    painter.setPen(theme().muted);
    painter.drawLine(
        QLineF{places.gauge().right() + 1, places.gauge_y(line.value), plot.left(), y});
  }
}

void ChannelChart::paint_bar(QPainter& painter, const ChannelLayout& places,
                             std::size_t index) const {
  const ChannelBar& bar = row_.bars[index];
  const QRectF shape = places.bar(index);
  const bool valid = bar.validity == Validity::valid;
  if (!valid || bar.old || !row_.old_because.empty()) {
    const bool untrusted = !valid && bar.validity != Validity::missing;
    painter.setPen(
        QPen{untrusted ? theme().fault : theme().muted, 1, valid ? Qt::SolidLine : Qt::DotLine});
    painter.setBrush(untrusted ? QBrush{theme().fault, Qt::BDiagPattern} : Qt::NoBrush);
    painter.drawRect(shape.adjusted(0, 0, -1, -1));
    return;
  }

  const Urgency urgency = bar.shown_urgency();
  const QColor fill = colours_of(urgency).first;
  if (bar.stands_out()) painter.fillRect(places.column(index), see_through(fill, 70));
  painter.fillRect(shape, bar.stands_out() ? theme().ink(urgency) : fill);
  const double tip = bar.value < row_.median ? shape.bottom() - 2 : shape.top();
  painter.fillRect(QRectF{shape.left(), tip, shape.width(), 2}, theme().ink(urgency));
  if (std::abs(bar.value - row_.median) > reach_) {  // A broken bar goes on beyond the scale.
    for (const double in : {5, 10}) {
      const double y = bar.value < row_.median ? shape.bottom() - in - 1 : shape.top() + in - 1;
      painter.fillRect(QRectF{shape.left(), y, shape.width(), 2}, theme().card);
    }
  }
  // A narrow bar has no room for its letter.
  if (bar.balancing)
    painter.fillRect(QRectF{shape.left(), places.plot().bottom() - 2, shape.width(), 3},
                     theme().text);
}

void ChannelChart::paint_label(QPainter& painter, const ChartLabel& label) const {
  const auto [fill, ink] = colours_of(row_.old_because.empty() ? label.urgency : Urgency::stale);
  if (label.filled) painter.fillRect(label.box, fill);
  painter.setPen(label.filled ? ink : theme().ink(label.urgency));
  painter.setFont(label.font);
  painter.drawText(label.box, Qt::AlignCenter | Qt::TextDontClip | Qt::TextSingleLine, label.text);
}

}  // namespace packwatch::ground::ui
