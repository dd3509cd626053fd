#include "ground/fronts/window/charts/channel_chart.h"

#include <QHelpEvent>
#include <QPainter>
#include <QToolTip>

#include <algorithm>
#include <cmath>

#include "ground/fronts/window/widgets/layout.h"
#include "ground/fronts/window/widgets/text.h"
#include "ground/fronts/window/widgets/theme.h"

namespace packwatch::ground::ui {
namespace {

constexpr double header_height = 18;
constexpr double mark_height = 14;
constexpr double line_height = 14;

/// The fill of a bar, and the colour of the text on it.
std::pair<QColor, QColor> colours_of(const ChannelBar& bar) {
  if (bar.urgency == Urgency::warning) return {theme().warning_fill, Qt::black};
  if (bar.urgency == Urgency::fault) return {theme().fault_fill, Qt::white};
  return {theme().bar, theme().text};
}

}  // namespace

struct ChannelChart::Scale {
  QRectF area;
  double pitch = 0;
  double low = 0;
  double high = 0;

  double y(double value) const {
    return area.bottom() - area.height() * (value - low) / (high - low);
  }
  /// From the floor of the chart up to `top`.
  QRectF bar(std::size_t index, double top) const {
    const double space = std::clamp(pitch * 0.14, 0.5, 12.0);
    return {area.left() + pitch * static_cast<double>(index) + space / 2, top, pitch - space,
            area.bottom() - top};
  }
};

ChannelChart::ChannelChart(const QString& title) : title_(title) { setAccessibleName(title); }

void ChannelChart::show_row(ChannelRow row) {
  row_ = std::move(row);
  setAccessibleDescription(qt(row_.caption()));
  update();
}

ChannelChart::Scale ChannelChart::scale() const {
  std::vector<double> values;
  int label_width = 0;
  for (const LimitLine& line : row_.limits) {
    values.push_back(line.value);
    label_width = std::max(label_width, QFontMetrics{sized(11)}.horizontalAdvance(qt(line.label)));
  }
  for (const ChannelBar& bar : row_.bars) {
    if (bar.validity == Validity::valid) values.push_back(bar.value);
  }
  if (values.empty()) values.push_back(0);
  const auto [low, high] = std::ranges::minmax(values);
  const double span = std::max(high - low, 0.1);
  const QRectF area =
      QRectF{rect()}.adjusted(label_width + 6, header_height + mark_height, 0, -line_height);
  return {area, area.width() / static_cast<double>(row_.bars.size()), high - span * 1.08, high};
}

bool ChannelChart::event(QEvent* event) {
  if (event->type() != QEvent::ToolTip || row_.bars.empty()) return QWidget::event(event);
  const auto& help = *static_cast<QHelpEvent*>(event);
  const Scale now = scale();
  const double place = std::max(0.0, (help.x() - now.area.left()) / now.pitch);
  const ChannelBar& bar =
      row_.bars[std::min(static_cast<std::size_t>(place), row_.bars.size() - 1)];
  QToolTip::showText(help.globalPos(),
                     qt(bar.words + "\n" + row_.old_because + "\n" + key_to_the_marks), this);
  return true;
}

void ChannelChart::paintEvent(QPaintEvent* /*event*/) {
  QPainter painter{this};
  paint_header(painter);
  if (row_.bars.empty()) {
    painter.setFont(sized(13));
    painter.drawText(rect(), Qt::AlignCenter, "Appears when the car sends it");
    return;
  }
  const Scale now = scale();
  paint_limits(painter, now);
  for (std::size_t i = 0; i < row_.bars.size(); ++i) paint_bar(painter, now, i);
  for (std::size_t i = 0; i < row_.bars.size(); ++i) paint_labels(painter, now, i);
}

void ChannelChart::paint_header(QPainter& painter) const {
  const QRectF header{0, 0, static_cast<double>(width()), header_height};
  const bool old = !row_.old_because.empty();
  QRectF used;
  painter.setFont(sized(12, QFont::DemiBold));
  painter.setPen(theme().muted);
  painter.drawText(header, Qt::AlignLeft, title_, &used);
  if (row_.bars.empty()) return;

  painter.setFont(sized(12, old ? QFont::Bold : QFont::Medium));
  painter.setPen(theme().text);
  const int room = static_cast<int>(header.width() - used.width()) - gap;
  painter.drawText(header, Qt::AlignRight,
                   painter.fontMetrics().elidedText(qt(row_.caption()), Qt::ElideRight, room));
}

void ChannelChart::paint_limits(QPainter& painter, const Scale& scale) const {
  painter.setFont(sized(11));
  std::vector<LimitLine> lines = row_.limits;
  std::ranges::sort(lines, std::greater{}, &LimitLine::value);
  double free_from = 0;
  for (const LimitLine& line : lines) {
    const double y = std::round(scale.y(line.value));
    painter.setPen(QPen{theme().muted, 1, line.only_while_charging ? Qt::DotLine : Qt::DashLine});
    painter.drawLine(QLineF{scale.area.left(), y, scale.area.right(), y});
    const QRectF label{0, std::max(free_from, y - line_height / 2), scale.area.left() - 5,
                       line_height};
    painter.drawText(label, Qt::AlignRight | Qt::AlignVCenter, qt(line.label));
    free_from = label.bottom() - 2;
  }
}

void ChannelChart::paint_bar(QPainter& painter, const Scale& scale, std::size_t index) const {
  const ChannelBar& bar = row_.bars[index];
  const bool valid = bar.validity == Validity::valid;
  const QRectF shape = scale.bar(index, valid ? scale.y(bar.value) : scale.area.top());
  auto [fill, ink] = colours_of(bar);
  if (valid && !bar.old && row_.old_because.empty()) {
    painter.fillRect(shape, fill);
    painter.fillRect(QRectF{shape.topLeft(), QSizeF{shape.width(), 2}}, theme().ink(bar.urgency));
  } else {
    ink = theme().muted;
    const bool untrusted = !valid && bar.validity != Validity::missing;
    painter.setPen(QPen{untrusted ? theme().fault : ink, 1, valid ? Qt::SolidLine : Qt::DotLine});
    painter.setBrush(untrusted ? QBrush{theme().fault, Qt::BDiagPattern} : Qt::NoBrush);
    painter.drawRect(shape.adjusted(0, 0, -1, -1));
  }

  if (shape.width() < 11) return;  // The tool tip and the header have the values.
  painter.setFont(sized(shape.width() > 60 ? 15 : 11, QFont::DemiBold));
  const QString number = qt(bar.number);
  const double length = painter.fontMetrics().horizontalAdvance(number);
  // Judged on the widest digits, so that a changing value does not flip its label.
  const auto digits = static_cast<double>(number.size() - 1);
  const bool upright = painter.fontMetrics().horizontalAdvance('4') * digits + 4 <= shape.width();
  const double needed = upright ? 22 : length + 8;
  const bool inside = shape.height() >= needed;
  if (!inside && shape.top() - scale.area.top() < needed) return;  // It would run into the header.
  painter.save();
  painter.setPen(inside ? ink : theme().text);
  painter.translate(shape.center().x(),
                    (inside ? shape.bottom() : shape.top() - mark_height) - needed / 2);
  if (!upright) painter.rotate(-90);
  painter.drawText(QRectF{-50, -10, 100, 20}, Qt::AlignCenter, number);
  painter.restore();
}

void ChannelChart::paint_labels(QPainter& painter, const Scale& scale, std::size_t index) const {
  const ChannelBar& bar = row_.bars[index];
  const double middle = scale.bar(index, 0).center().x();
  const double top = bar.validity == Validity::valid ? scale.y(bar.value) : scale.area.top();
  painter.setFont(sized(11, QFont::Bold));
  painter.setPen(theme().ink(row_.old_because.empty() ? bar.urgency : Urgency::stale));
  painter.drawText(QRectF{middle - 20, top - mark_height, 40, mark_height}, Qt::AlignCenter,
                   qt(bar.marks()));

  const std::size_t channel = index + 1;
  const auto every =
      static_cast<std::size_t>(scale.pitch >= 16 ? 1 : 5 * std::ceil(6 / scale.pitch));
  if (channel % every != 0) return;
  painter.setFont(sized(11));
  painter.setPen(theme().muted);
  painter.drawText(QRectF{middle - 20, scale.area.bottom(), 40, line_height},
                   Qt::AlignHCenter | Qt::AlignBottom, QString::number(channel));
}

}  // namespace packwatch::ground::ui
