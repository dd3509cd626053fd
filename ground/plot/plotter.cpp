#include "ground/plot/plotter.h"

#include <QBuffer>
#include <QPainter>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ground/plot/heat_plot.h"
#include "ground/plot/line_raster.h"
#include "ground/series/limit_lines.h"

namespace packwatch::ground {
namespace {

using Lines = std::vector<std::vector<PlotPoint>>;

/// One lane of lines, on the scale that they need.
class LanePainter {
 public:
  LanePainter(QPainter& painter, const PlotFrame& frame, std::size_t index, const PlotView& view,
              const PlotStyle& style)
      : painter_(painter),
        frame_(frame),
        area_(frame.lane(index)),
        lane_(view.lanes[index]),
        view_(view),
        style_(style),
        dots_((area_.size() * style.density).toSize()) {}

  void paint(Plottable& run) {
    const Lines own = lines_of(run, lane_.channels, {});
    const Lines compared =
        view_.compared ? lines_of(*view_.compared, compared_channels(), view_.compared_shift)
                       : Lines{};
    shade_refilled(run);
    if (values_.low > values_.high) {
      painter_.setPen(style_.muted);
      painter_.drawText(area_, Qt::AlignCenter, "No readings here");
      return;
    }
    const Millis moment =
        view_.cursor && view_.span.contains(*view_.cursor) ? *view_.cursor : view_.span.high;
    const std::vector<LimitLine> limits = limit_lines(run.limits_at(moment), lane_.place);
    widen_to(limits);
    paint_value_axis(painter_, area_, values_, style_);
    draw(own, own.size() == 1 ? style_.text : style_.muted, own.size() == 1 ? 1 : 0.5, {});
    draw(compared, style_.compared, compared.size() == 1 ? 1 : 0.5, view_.compared_shift);
    if (const Channel* const picked = view_.picked_in(lane_))
      draw({own[static_cast<std::size_t>(picked - lane_.channels.data())]}, style_.picked, 1, {});
    for (const LimitLine& limit : limits) draw_limit(limit);
  }

 private:
  Lines lines_of(Plottable& run, const std::vector<Channel>& channels, Millis shift) {
    Lines lines;
    for (const Channel& channel : channels) {
      lines.push_back(
          run.line(channel, {view_.span.low - shift, view_.span.high - shift}, dots_.width()));
      for (const PlotPoint& point : lines.back()) {
        if (point.value < values_.low) values_.low = point.value;
        if (point.value > values_.high) values_.high = point.value;
      }
    }
    return lines;
  }

  /// Of a whole pack only the extremes, so that the run below still shows.
  std::vector<Channel> compared_channels() const {
    if (lane_.channels.size() > 1) return {lane_.channels[0], lane_.channels[1]};
    std::vector<Channel> same = view_.compared->channels();
    std::erase_if(same, [&](const Channel& channel) { return channel.key != lane_.key; });
    return same;
  }

  /// A limit is shown if the data comes near it, and a steady line's noise is not blown up.
  void widen_to(const std::vector<LimitLine>& limits) {
    const double least =
        std::max(20 * std::pow(10.0, -lane_.channels[0].decimals), std::abs(values_.high) * 1e-6);
    const Range<double> data = values_;
    const double reach = std::max(data.high - data.low, least) / 2;
    for (const LimitLine& limit : limits) {
      if (limit.value > data.low - reach && limit.value < data.high + reach)
        values_ = {std::min(values_.low, limit.value), std::max(values_.high, limit.value)};
    }
    const double middle = std::midpoint(values_.low, values_.high);
    const double half = std::max(values_.high - values_.low, least) * 0.55;
    values_ = {middle - half, middle + half};
  }

  void draw(const Lines& lines, const QColor& colour, double weight, Millis shift) {
    if (lines.empty()) return;
    LineRaster raster{dots_,
                      {(view_.span.low - shift).si(), (view_.span.high - shift).si()},
                      values_,
                      std::max(1, static_cast<int>(std::lround(style_.density * weight * 0.8)))};
    for (const std::vector<PlotPoint>& line : lines) raster.add(line);
    painter_.drawImage(area_, raster.image(colour, lines.size() <= 2));
  }

  void shade_refilled(Plottable& run) {
    painter_.setFont(plot_font());
    for (const Range<Millis>& span : run.refilled(view_.span, dots_.width())) {
      const QRectF band = QRectF{QPointF{frame_.x(span.low), area_.top()},
                                 QPointF{frame_.x(span.high), area_.bottom()}} &
                          area_;
      painter_.fillRect(band, QBrush{style_.faint, Qt::BDiagPattern});
      painter_.setPen(style_.muted);
      if (band.width() > 50)
        painter_.drawText(band, Qt::AlignHCenter | Qt::AlignBottom, "refilled");
    }
  }

  void draw_limit(const LimitLine& limit) {
    if (!values_.contains(limit.value)) return;
    const double y = std::floor(area_.bottom() - area_.height() * (limit.value - values_.low) /
                                                     (values_.high - values_.low));
    painter_.setPen(QPen{style_.fault, 1, limit.only_while_charging ? Qt::DotLine : Qt::DashLine});
    painter_.drawLine(QLineF{area_.left(), y, area_.right(), y});
    const QString words = " limit " + QString::fromStdString(limit.label) + " ";
    const QRectF label{area_.left() + (limit.only_while_charging ? 110 : 4),
                       std::clamp(y - 6, area_.top(), std::max(area_.top(), area_.bottom() - 12)),
                       painter_.fontMetrics().horizontalAdvance(words) + 2.0, 12};
    painter_.fillRect(label, style_.paper);
    painter_.drawText(label, Qt::AlignCenter | Qt::TextDontClip, words);
  }

  QPainter& painter_;
  const PlotFrame& frame_;
  QRectF area_;
  const Lane& lane_;
  const PlotView& view_;
  const PlotStyle& style_;
  QSize dots_;
  Range<double> values_{HUGE_VAL, -HUGE_VAL};
};

}  // namespace

void paint_lanes(QPainter& painter, const QRectF& area, Plottable& run, const PlotView& view,
                 const PlotStyle& style) {
  const PlotFrame frame = frame_for(area, view);
  paint_time_axis(painter, frame, run.clock(), style);
  for (std::size_t i = 0; i < view.lanes.size(); ++i) {
    const Lane& lane = view.lanes[i];
    QRectF title;
    painter.setFont(plot_font(QFont::DemiBold));
    painter.setPen(style.text);
    painter.drawText(frame.heading(i), Qt::AlignVCenter,
                     QString::fromStdString(lane.title).simplified().left(60), &title);
    if (const Channel* const picked = view.picked_in(lane)) {
      painter.setPen(style.picked);
      painter.drawText(frame.heading(i).adjusted(title.width() + 12, 0, 0, 0), Qt::AlignVCenter,
                       "— " + QString::fromStdString(picked->title));
    }
    if (lane.is_heat_map()) {
      paint_heat_map(painter, frame, i, run, view, style);
    } else {
      LanePainter{painter, frame, i, view, style}.paint(run);
    }
    painter.setPen(QPen{style.faint, 0});
    painter.drawRect(frame.lane(i));
  }
}

void paint_cursors(QPainter& painter, const QRectF& area, const Plottable& run,
                   const PlotView& view, const PlotStyle& style) {
  const PlotFrame frame = frame_for(area, view);
  painter.setFont(plot_font(QFont::Medium));
  for (std::size_t i = 0; i < view.lanes.size(); ++i) {
    for (const auto& [cursor, dashes] :
         {std::pair{view.cursor, Qt::SolidLine}, {view.second_cursor, Qt::DashLine}}) {
      if (!cursor || !view.span.contains(*cursor)) continue;
      painter.setPen(QPen{style.text, 1, dashes});
      painter.drawLine(
          QLineF{frame.x(*cursor), frame.lane(i).top(), frame.x(*cursor), frame.lane(i).bottom()});
    }
    painter.setPen(style.text);
    painter.drawText(frame.heading(i).adjusted(0, 0, -20, 0), Qt::AlignRight | Qt::AlignVCenter,
                     QString::fromStdString(readout(run, view.lanes[i], view)));
  }
}

std::string plot_png(Plottable& run, const PlotView& view) {
  const QSize size{1200, 180 * static_cast<int>(view.lanes.size()) + 40};
  const PlotStyle style{.density = 2};
  QImage image{size * style.density, QImage::Format_RGB32};
  image.setDevicePixelRatio(style.density);
  image.fill(style.paper);
  QPainter painter{&image};
  const QRectF area = QRectF{QPointF{}, size}.adjusted(6, 4, -4, -4);
  paint_lanes(painter, area, run, view, style);
  paint_cursors(painter, area, run, view, style);
  painter.end();
  QBuffer file;
  image.save(&file, "PNG");
  return file.data().toStdString();
}

}  // namespace packwatch::ground
