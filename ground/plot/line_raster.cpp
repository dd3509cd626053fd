#include "ground/plot/line_raster.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace packwatch::ground {
namespace {

constexpr Range<int> no_run{INT32_MAX, INT32_MIN};

}  // namespace

LineRaster::LineRaster(QSize size, Range<double> seconds, Range<double> values, int thickness)
    : size_(size.expandedTo({1, 1})),
      seconds_(seconds),
      values_(values),
      thickness_(thickness),
      runs_(static_cast<std::size_t>(size_.width()), no_run),
      edges_(runs_.size() * static_cast<std::size_t>(size_.height() + 1)) {}

void LineRaster::cover(double x, double top, double bottom) {
  const double last_row = size_.height() - 1;
  if (x < 0 || x > size_.width()) return;
  Range<int>& run = runs_[std::min(static_cast<std::size_t>(x), runs_.size() - 1)];
  run.low = std::min(run.low, static_cast<int>(std::clamp(top, 0.0, last_row)));
  run.high = std::max(run.high, static_cast<int>(std::clamp(bottom, 0.0, last_row)));
}

void LineRaster::join(QPointF from, QPointF to) {
  if (to.x() - from.x() < 1) {
    cover(to.x(), std::min(from.y(), to.y()), std::max(from.y(), to.y()));
    return;
  }
  const double slope = (to.y() - from.y()) / (to.x() - from.x());
  const auto end = static_cast<int>(std::clamp<double>(to.x(), -1, size_.width() - 1));
  for (auto x = static_cast<int>(std::clamp<double>(from.x(), 0, size_.width())); x <= end; ++x) {
    const double enters = from.y() + slope * (std::max<double>(x, from.x()) - from.x());
    const double leaves = from.y() + slope * (std::min<double>(x + 1, to.x()) - from.x());
    cover(x, std::min(enters, leaves), std::max(enters, leaves));
  }
}

void LineRaster::add(const std::vector<PlotPoint>& line) {
  const double across = size_.width() / (seconds_.high - seconds_.low);
  const double down = size_.height() / (values_.high - values_.low);
  QPointF before;
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (std::isnan(line[i].value)) continue;
    const QPointF point{(line[i].time - seconds_.low) * across,
                        (values_.high - line[i].value) * down};
    const bool starts = i == 0 || std::isnan(line[i - 1].value);
    join(starts ? point : before, point);
    before = point;
    // A reading with a gap on each side would be a speck, so it gets a dot.
    if (!starts || (i + 1 < line.size() && !std::isnan(line[i + 1].value))) continue;
    for (int aside = -thickness_; aside <= thickness_; ++aside)
      cover(point.x() + aside, point.y() - thickness_, point.y() + thickness_);
  }

  const std::size_t width = runs_.size();
  for (std::size_t x = 0; x < width; ++x) {
    const Range<int> run = std::exchange(runs_[x], no_run);
    if (run.low > run.high) continue;
    const auto top = static_cast<std::size_t>(run.low);
    const auto bottom = static_cast<std::size_t>(std::min(run.high + thickness_, size_.height()));
    for (std::size_t wide = x; wide < std::min(width, x + static_cast<std::size_t>(thickness_));
         ++wide) {
      ++edges_[top * width + wide];
      --edges_[bottom * width + wide];
    }
  }
}

QImage LineRaster::image(const QColor& colour, bool solid) const {
  constexpr int shades = 16;
  std::array<QRgb, shades> inks{};
  for (int lines = 1; lines < shades; ++lines) {
    const int alpha = solid ? 255 : 150 + 105 * lines / (shades - 1);
    inks[static_cast<std::size_t>(lines)] =
        qPremultiply(qRgba(colour.red(), colour.green(), colour.blue(), alpha));
  }
  QImage image{size_, QImage::Format_ARGB32_Premultiplied};
  std::vector<int> depth(runs_.size());
  const std::int16_t* edge = edges_.data();
  for (int y = 0; y < size_.height(); ++y) {
    auto* dot = reinterpret_cast<QRgb*>(image.scanLine(y));
    for (int& lines : depth) {
      lines += *edge++;
      *dot++ = inks[static_cast<std::size_t>(std::min(lines, shades - 1))];
    }
  }
  return image;
}

}  // namespace packwatch::ground
