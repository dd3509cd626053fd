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

inline int LineRaster::row_at(double y) const {
  return static_cast<int>(std::min<double>(std::max(y, 0.0), size_.height() - 1));
}

inline void LineRaster::cover(int column, int row, int other_row) {
  Range<int>& run = runs_[static_cast<std::size_t>(column)];
  run = {std::min(run.low, std::min(row, other_row)), std::max(run.high, std::max(row, other_row))};
}

inline void LineRaster::upright(double x, double y, double other_y) {
  if (x < 0 || x > size_.width()) return;
  cover(std::min(static_cast<int>(x), size_.width() - 1), row_at(y), row_at(other_y));
}

inline void LineRaster::join(QPointF from, QPointF to) {
  if (to.x() - from.x() < 1) return upright(to.x(), from.y(), to.y());
  const double slope = (to.y() - from.y()) / (to.x() - from.x());
  const auto row_of_line = [&](double x) { return row_at(from.y() + slope * (x - from.x())); };
  const double start = std::min<double>(std::max(from.x(), 0.0), size_.width());
  const auto end = static_cast<int>(std::min<double>(std::max(to.x(), -1.0), size_.width() - 1));
  int enters = row_of_line(start);
  for (auto column = static_cast<int>(start); column <= end; ++column) {
    const int leaves = row_of_line(std::min<double>(column + 1, to.x()));
    cover(column, std::exchange(enters, leaves), leaves);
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
      upright(point.x() + aside, point.y() - thickness_, point.y() + thickness_);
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
