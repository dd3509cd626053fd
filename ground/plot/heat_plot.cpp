#include "ground/plot/heat_plot.h"

#include <QPainter>

#include <algorithm>
#include <cmath>

namespace packwatch::ground {
namespace {

/// Healthy cells differ by this much, which must not look like a finding.
constexpr double least_full_scale_v = 0.05;

/// Blue and orange, which people who confuse red and green can tell apart. `share` is -1 to 1.
QRgb heat_colour(double share, const QColor& level) {
  const QColor end = share < 0 ? 0x2f81f7U : 0xf0800cU;
  const auto mix = [amount = std::min(std::abs(share), 1.0)](int from, int to) {
    return static_cast<int>(from + (to - from) * amount);
  };
  return qRgb(mix(level.red(), end.red()), mix(level.green(), end.green()),
              mix(level.blue(), end.blue()));
}

/// One glitch must not wash out the rest, so the furthest half per cent are off the scale.
double full_scale(const HeatMap& map) {
  std::vector<float> sizes{0};
  for (const float volts : map.volts) {
    if (!std::isnan(volts)) sizes.push_back(std::abs(volts));
  }
  const auto nearly_all = sizes.begin() + (std::ssize(sizes) - 1) * 995 / 1000;
  std::ranges::nth_element(sizes, nearly_all);
  return round_step(std::max<double>(*nearly_all, least_full_scale_v));
}

/// A cell that is thinner than `least_rows` dots shares them with its neighbours, and the furthest
/// from the median shows. An average would hide the one weak cell of a large pack.
QImage heat_image(const HeatMap& map, int rows, int least_rows, double scale,
                  const PlotStyle& style) {
  const int strips = std::clamp(rows / least_rows, 1, map.cells);
  const auto width = static_cast<std::size_t>(map.columns);
  QImage image{map.columns, strips, QImage::Format_RGB32};
  std::vector<float> furthest;
  const float* volts = map.volts.data();
  for (int strip = 0, cell = 0; strip < strips; ++strip) {
    furthest.assign(width, NAN);
    for (; cell < map.cells && (2 * cell + 1) * strips / (2 * map.cells) == strip; ++cell) {
      for (float& shown : furthest) {
        if (std::isnan(shown) || std::abs(*volts) > std::abs(shown)) shown = *volts;
        ++volts;
      }
    }
    auto* dot = reinterpret_cast<QRgb*>(image.scanLine(strip));
    for (const float shown : furthest)
      *dot++ = std::isnan(shown) ? style.paper.rgb() : heat_colour(shown / scale, style.faint);
  }
  // Scaled here, since a PDF viewer would blur one cell into the next.
  return image.scaled(map.columns, rows);
}

/// A name is left out if its segment is lower than a line.
void paint_segments(QPainter& painter, const QRectF& area, const PackSegments& segments,
                    double pitch, const PlotStyle& style) {
  painter.setFont(plot_font());
  painter.setPen(QPen{style.muted, 0, Qt::DotLine});
  QRectF band{area.left(), area.top(), area.width() - 4, 0};
  for (const PackSegment& segment : segments) {
    band = QRectF{band.bottomLeft(), QSizeF{band.width(), pitch * segment.cells}};
    if (band.bottom() > area.bottom() + 1) return;
    painter.drawLine(QLineF{area.left(), band.bottom(), area.right(), band.bottom()});
    if (band.height() < 10) continue;
    painter.drawText(band, Qt::AlignRight | Qt::AlignVCenter | Qt::TextDontClip,
                     "Segment " + QString::fromStdString(segment.name).simplified().left(40));
  }
}

void paint_heat_key(QPainter& painter, const QRectF& heading, double volts,
                    const PlotStyle& style) {
  const QRectF bar{heading.right() - 180, heading.top() + 4, 90, 8};
  QLinearGradient shades{bar.topLeft(), bar.topRight()};
  for (const double share : {-1, 0, 1})
    shades.setColorAt((share + 1) / 2, heat_colour(share, style.faint));
  painter.fillRect(bar, shades);
  painter.setPen(style.muted);
  const QString size = QString("%1 mV").arg(volts * 1000);
  painter.drawText(heading.adjusted(0, 0, -185, 0), Qt::AlignRight | Qt::AlignVCenter, "−" + size);
  painter.drawText(heading.adjusted(heading.width() - 85, 0, 0, 0), Qt::AlignVCenter, "+" + size);
}

}  // namespace

void paint_heat_map(QPainter& painter, const PlotFrame& frame, std::size_t lane, Plottable& run,
                    const PlotView& view, const PlotStyle& style) {
  const QRectF area = frame.lane(lane);
  const HeatMap map = run.heat_map(frame.span, static_cast<int>(area.width()));
  if (map.cells == 0) return;
  const double scale = full_scale(map);
  painter.drawImage(area, heat_image(map, static_cast<int>(area.height() * style.density),
                                     static_cast<int>(std::ceil(2 * style.density)), scale, style));

  const double pitch = area.height() / map.cells;
  paint_segments(painter, area, run.segments(), pitch, style);
  const int every = static_cast<int>(round_step(std::max(1.0, 13 / pitch)));
  const int picked = view.picked_place == Place::cell ? view.picked : 0;
  for (int cell = 1; cell <= map.cells; ++cell) {
    const bool crowds_picked = picked != 0 && std::abs(cell - picked) * pitch < 12;
    if (cell != picked && (cell % every != 0 || crowds_picked)) continue;
    painter.setFont(plot_font(cell == picked ? QFont::Bold : QFont::Normal));
    painter.setPen(cell == picked ? style.picked : style.muted);
    painter.drawText(QRectF{area.left() - 45, area.top() + pitch * (cell - 0.5) - 7, 42, 14},
                     Qt::AlignRight | Qt::AlignVCenter,
                     QString::number(cell) + (cell == picked ? " ▸" : " ‒"));
  }
  painter.setFont(plot_font());
  paint_heat_key(painter, frame.heading(lane), scale, style);
}

}  // namespace packwatch::ground
