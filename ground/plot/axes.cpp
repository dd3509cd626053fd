#include "ground/plot/axes.h"

#include <QPainter>

#include <cmath>

#include "common/text/strings.h"

namespace packwatch::ground {
namespace {

Millis time_step(Millis least) {
  for (const Millis step : {100_ms, 200_ms, 500_ms, 1_s, 2_s, 5_s, 10_s, 15_s, 30_s, 60_s, 120_s,
                            300_s, 600_s, 900_s, 1800_s}) {
    if (step >= least) return step;
  }
  return Millis::from_si(3600 * round_step(least.si() / 3600));
}

}  // namespace

QRectF PlotFrame::lane(std::size_t index) const {
  const QRectF all = body();
  const double pitch = all.height() / static_cast<double>(std::max<std::size_t>(lanes, 1));
  return {all.left(), std::round(all.top() + pitch * static_cast<double>(index) + heading_height),
          std::max(all.width(), 1.0), std::max(std::floor(pitch - heading_height), 1.0)};
}

QRectF PlotFrame::heading(std::size_t index) const {
  const QRectF below = lane(index);
  return {below.left(), below.top() - heading_height + 2, below.width(), heading_height - 2};
}

std::optional<std::size_t> PlotFrame::lane_at(double y) const {
  for (std::size_t index = 0; index < lanes; ++index) {
    if (y <= lane(index).bottom()) return index;
  }
  return std::nullopt;
}

double PlotFrame::x(Millis time) const {
  return body().left() + body().width() * (time - span.low).si() / (span.high - span.low).si();
}

Millis PlotFrame::time(double x) const {
  return span.low + Millis::from_si((span.high - span.low).si() * (x - body().left()) /
                                    std::max(body().width(), 1.0));
}

double round_step(double least) {
  const double power = std::pow(10, std::floor(std::log10(least)));
  for (const double times : {1, 2, 5}) {
    if (power * times >= least * 0.9999) return power * times;
  }
  return power * 10;
}

void paint_time_axis(QPainter& painter, const PlotFrame& frame, const DayClock& clock,
                     const PlotStyle& style) {
  const QRectF body = frame.body();
  const Millis step = time_step(frame.time(body.left() + 84) - frame.span.low);
  const auto write = [&](double x, int line, const std::string& words, double room) {
    painter.drawText(QRectF{x, body.bottom() + 2 + 14 * line, room, 14},
                     x > frame.area.left() ? Qt::AlignHCenter : Qt::AlignLeft,
                     QString::fromStdString(words));
  };
  painter.setFont(plot_font());
  bool dated = false;
  for (Millis time = step * ((frame.span.low + step - 1_ms).count / step.count);
       time <= frame.span.high; time += step) {
    const double x = std::floor(frame.x(time));
    painter.setPen(QPen{style.faint, 0});
    for (std::size_t i = 0; i < frame.lanes; ++i)
      painter.drawLine(QLineF{x, frame.lane(i).top(), x, frame.lane(i).bottom()});
    if (x > frame.area.right() - 26) continue;
    const std::string tenths = step < 1_s ? "." + std::to_string(time.count % 1000 / 100) : "";
    painter.setPen(style.text);
    write(x - 40, 0, clock_text(time) + tenths, 80);
    painter.setPen(style.muted);
    write(x - 40, 1, clock.text(time, step < 21600_s ? "%H:%M:%S" : "%a %H:%M"), 80);
    dated = dated || clock.wall_at(time);
  }
  painter.setPen(style.muted);
  write(frame.area.left(), 0, "Car", 28);
  if (dated) write(frame.area.left(), 1, "Day", 28);
}

void paint_value_axis(QPainter& painter, const QRectF& lane, Range<double> values,
                      const PlotStyle& style) {
  const double height = values.high - values.low;
  const double step = round_step(height / std::max(2.0, lane.height() / 22));
  const int decimals = std::max(0, static_cast<int>(-std::floor(std::log10(step) + 1e-9)));
  painter.setFont(plot_font());
  const double first = std::ceil(values.low / step) * step;
  for (int tick = 0; tick <= static_cast<int>(std::floor((values.high - first) / step)); ++tick) {
    const double value = first + tick * step + 0.0;
    const double y = std::floor(lane.bottom() - lane.height() * (value - values.low) / height);
    painter.setPen(QPen{style.faint, 0});
    painter.drawLine(QLineF{lane.left(), y, lane.right(), y});
    painter.setPen(style.muted);
    const bool fits = std::abs(value) < 1e6 && decimals < 5;
    painter.drawText(
        QRectF{lane.left() - PlotFrame::left_margin, y - 7, PlotFrame::left_margin - 5, 14},
        Qt::AlignRight | Qt::AlignVCenter,
        fits ? QString::number(value, 'f', decimals) : QString::number(value, 'g', 3));
  }
}

}  // namespace packwatch::ground
