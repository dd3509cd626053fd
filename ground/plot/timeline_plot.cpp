#include "ground/plot/timeline_plot.h"

#include <QPainter>

#include <algorithm>
#include <ranges>

namespace packwatch::ground {
namespace {

constexpr double mark_size = 12;

void paint_episode(QPainter& painter, const Episode& episode, const QRectF& shape,
                   const PlotStyle& style) {
  using enum Episode::Kind;
  if (episode.kind == trip || episode.kind == note) {
    painter.setPen(episode.kind == trip ? style.fault : style.text);
    painter.drawText(shape, Qt::AlignCenter | Qt::TextDontClip, episode.kind == trip ? "▼" : "◆");
    return;
  }
  const std::array<std::tuple<const char*, QColor, QColor>, 5> looks{
      {{"Drive", style.muted, style.paper},
       {"Stop", style.faint, style.text},
       {"Charge", style.compared, style.paper},
       {"Outage", style.picked, style.paper},
       {"Checklist", style.text, style.paper}}};
  const auto& [word, fill, ink] = looks.at(static_cast<std::size_t>(episode.kind));
  painter.fillRect(shape, fill);
  painter.setPen(ink);
  if (painter.fontMetrics().horizontalAdvance(word) + 4 < shape.width())
    painter.drawText(shape, Qt::AlignCenter | Qt::TextDontClip, word);
}

}  // namespace

TimelinePlot::TimelinePlot(const QRectF& area, Range<Millis> span,
                           const std::vector<Episode>& episodes)
    : frame_{area, span}, episodes_(episodes) {}

QRectF TimelinePlot::shape_of(const Episode& episode) const {
  using enum Episode::Kind;
  const double left = frame_.x(std::max(episode.span.low, frame_.span.low));
  const double width =
      std::max(frame_.x(std::min(episode.span.high, frame_.span.high)) - left, 3.0);
  const double top = frame_.area.top();
  if (episode.kind == trip || episode.kind == note)
    return {left - mark_size / 2, top + 1, mark_size, mark_size};
  if (episode.kind == outage || episode.kind == checklist) return {left, top + 32, width, 12};
  return {left, top + 14, width, 16};
}

void TimelinePlot::paint(QPainter& painter, const PlotStyle& style) const {
  painter.setFont(plot_font());
  painter.setPen(style.muted);
  double top = frame_.area.top();
  for (const char* const row : {"Trips", "Car", "Other"}) {
    painter.drawText(QRectF{frame_.area.left(), top, PlotFrame::left_margin - 5, 14},
                     Qt::AlignRight | Qt::AlignVCenter, row);
    top += 15.5;
  }
  for (const Episode& episode : episodes_)
    paint_episode(painter, episode, shape_of(episode), style);
}

const Episode* TimelinePlot::episode_at(QPointF place) const {
  const auto uppermost = std::find_if(
      episodes_.rbegin(), episodes_.rend(),
      [&](const Episode& each) { return shape_of(each).adjusted(-2, -1, 2, 1).contains(place); });
  return uppermost == episodes_.rend() ? nullptr : &*uppermost;
}

}  // namespace packwatch::ground
