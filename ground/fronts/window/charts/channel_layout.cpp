#include "ground/fronts/window/charts/channel_layout.h"

#include <QFontMetricsF>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ground/fronts/window/widgets/text.h"

namespace packwatch::ground::ui {
namespace {

constexpr double header_height = 18;
constexpr double line_height = 13;
constexpr double gauge_width = 8;
constexpr double beside = 4;
constexpr std::size_t most_names = 4;

/// Shaping would be most of the cost of a chart's many short labels.
QFont label_font(int pixels = 11, QFont::Weight weight = QFont::Normal) {
  QFont font = sized(pixels, weight);
  font.setStyleStrategy(QFont::PreferNoShaping);
  return font;
}

double width_of(const QString& text, const QFont& font) {
  return std::ceil(QFontMetricsF{font}.horizontalAdvance(text));
}

/// With its top left corner at the origin.
ChartLabel label_of(const QString& text, const QFont& font, Urgency urgency = Urgency::idle) {
  return {{0, 0, width_of(text, font), font.pixelSize() + 2.0}, text, font, urgency};
}

ChartLabel at(ChartLabel label, double left, double top) {
  label.box.moveTo(std::round(left), std::round(top));
  return label;
}

ChartLabel centred(const ChartLabel& label, double middle, double top) {
  return at(label, middle - label.box.width() / 2, top);
}

/// The same for any digits, so that a changing value moves nothing.
double steady_width(QString number, const QFont& font) {
  std::ranges::replace_if(
      number, [](QChar each) { return each.isDigit(); }, QChar{'4'});
  return width_of(number, font);
}

}  // namespace

ChannelLayout::ChannelLayout(const ChannelRow& row, const QString& title, QSizeF size, double reach)
    : row_(row), whole_({}, size), reach_(reach), gauged_{HUGE_VAL, -HUGE_VAL} {
  double left = 0;
  for (const LimitLine& line : row.limits) {
    left = std::max(left, width_of(qt(line.label), label_font()) + gauge_width + 3 * beside);
    gauged_ = {std::min(gauged_.low, line.value), std::max(gauged_.high, line.value)};
  }
  for (const ChannelBar& bar : row.bars) {
    if (bar.validity == Validity::valid)
      gauged_ = {std::min(gauged_.low, bar.value), std::max(gauged_.high, bar.value)};
  }
  const double right = std::max(steady_width("+" + qt(row.distance_text(reach)), label_font()),
                                steady_width(qt(row.median_text), label_font(11, QFont::Bold)));
  plot_ = whole_.adjusted(left, header_height + (row.segments.empty() ? 2 : line_height),
                          -right - beside, -line_height - 1);
  pitch_ = std::max(plot_.width(), 1.0) / static_cast<double>(row.bars.size());
  if (!row.limits.empty()) {
    gauge_ = {QPointF{left - gauge_width - 2 * beside, header_height + line_height / 2},
              QPointF{left - 2 * beside, whole_.bottom() - line_height / 2}};
  }

  // The first to be placed has the first claim.
  place_header(title);
  place_limits();
  place_scale();
  place_segments();
  place_channel_numbers();
  place_names();
  place_values();
  place_marks();
}

double ChannelLayout::y(double value) const {
  const double share = std::clamp((value - row_.median) / reach_, -1.0, 1.0);
  return std::round(plot_.center().y() - share * plot_.height() / 2);
}

double ChannelLayout::gauge_y(double value) const {
  const double share = (value - gauged_.low) / std::max(gauged_.high - gauged_.low, 1e-3);
  return std::round(gauge_.bottom() - share * gauge_.height());
}

std::size_t ChannelLayout::index_at(double x) const {
  const double place = std::max(0.0, (x - plot_.left()) / pitch_);
  return std::min(static_cast<std::size_t>(place), row_.bars.size() - 1);
}

QRectF ChannelLayout::column(std::size_t index) const {
  const double space = pitch_ < 3 ? 0 : std::clamp(std::round(pitch_ * 0.14), 1.0, 12.0);
  const double own = std::round(x(index + 1)) - std::round(x(index)) - space;
  const double width = std::max(own, row_.bars[index].apart ? 5.0 : 1.0);
  return {std::round(x(index)) + std::floor((space + own - width) / 2), plot_.top(), width,
          plot_.height()};
}

QRectF ChannelLayout::bar(std::size_t index) const {
  QRectF shape = column(index);
  if (row_.bars[index].validity != Validity::valid) return shape;
  const auto [top, bottom] = std::minmax({y(row_.median), y(row_.bars[index].value)});
  shape.setTop(std::max(top - 1, plot_.top()));
  shape.setBottom(std::min(bottom + 1, plot_.bottom()));
  return shape;
}

bool ChannelLayout::place(ChartLabel label) {
  const auto in_the_way = [&](const ChartLabel& other) { return other.box.intersects(label.box); };
  if (!whole_.contains(label.box) || std::ranges::any_of(labels_, in_the_way)) return false;
  labels_.push_back(std::move(label));
  return true;
}

bool ChannelLayout::hides_a_finding(const QRectF& box) const {
  for (std::size_t i = index_at(box.left()); i <= index_at(box.right()); ++i) {
    if (row_.bars[i].stands_out() && bar(i).intersects(box)) return true;
  }
  return false;
}

void ChannelLayout::place_header(const QString& title) {
  const bool old = !row_.old_because.empty();
  const QFont font = label_font(12, old ? QFont::Bold : QFont::Medium);
  const QString whole = qt(row_.caption());
  const QString brief = old ? whole.section(':', 0, 0) : qt(row_.extremes);
  for (const auto& [name, words] : {std::pair{title + ", from the median", whole},
                                    {title, whole},
                                    {title, brief},
                                    {title, brief.simplified()},
                                    {"", brief.simplified()},
                                    {title, ""}}) {
    const ChartLabel left = label_of(name, label_font(12, QFont::DemiBold));
    if (left.box.width() + 2 * beside + steady_width(words, font) > whole_.width()) continue;
    ChartLabel right = label_of(words, font, old ? Urgency::stale : Urgency::normal);
    right.filled = old;
    if (old) right.box.adjust(0, 0, 2 * beside, 2);
    place(left);
    place(at(right, whole_.right() - right.box.width(), 0));
    return;
  }
}

// Limits that lie close together push each other's labels apart.
void ChannelLayout::place_limits() {
  std::vector<LimitLine> lines = row_.limits;
  std::ranges::sort(lines, std::greater{}, &LimitLine::value);
  double free_from = header_height;
  double room_to = whole_.bottom() - line_height * static_cast<double>(lines.size());
  for (const LimitLine& line : lines) {
    const ChartLabel label = label_of(qt(line.label), label_font());
    const double top =
        std::max(free_from, std::min(std::floor(gauge_y(line.value) - line_height / 2), room_to));
    place(at(label, gauge_.left() - beside - label.box.width(), top));
    free_from = top + line_height;
    room_to += line_height;
  }
}

void ChannelLayout::place_scale() {
  if (row_.median_text.empty()) return;
  const double left = plot_.right() + beside;
  const QString reach = qt(row_.distance_text(reach_));
  place(at(label_of(qt(row_.median_text), label_font(11, QFont::Bold),
                    row_.old_because.empty() ? Urgency::normal : Urgency::stale),
           left, y(row_.median) - line_height / 2));
  place(at(label_of("+" + reach, label_font()), left, plot_.top() - 2));
  place(at(label_of("−" + reach, label_font()), left, plot_.bottom() - line_height + 1));
}

void ChannelLayout::place_segments() {
  const auto label = [](const QString& prefix, const BarGroup& group) {
    return label_of(prefix + qt(group.name).simplified(), label_font());
  };
  const auto fits = [&](const QString& prefix, const BarGroup& group) {
    return label(prefix, group).box.width() + 2 <= pitch_ * static_cast<double>(group.count);
  };
  const bool roomy = std::ranges::all_of(
      row_.segments, [&](const BarGroup& group) { return fits("Segment ", group); });
  const QString prefix = roomy ? "Segment " : "";
  for (const BarGroup& group : row_.segments) {
    if (!fits(prefix, group)) continue;
    place(centred(label(prefix, group), std::midpoint(x(group.first), x(group.first + group.count)),
                  plot_.top() - line_height));
  }
}

void ChannelLayout::place_channel_numbers() {
  const double needed = steady_width(QString::number(row_.bars.size()), label_font()) + 3;
  std::size_t every = 1;
  for (const std::size_t next : {5U, 10U, 20U, 50U, 100U, 200U, 500U}) {
    if (pitch_ * static_cast<double>(every) < (every == 1 ? needed : needed * 1.3)) every = next;
  }
  for (std::size_t channel = every; channel <= row_.bars.size(); channel += every) {
    place(centred(label_of(QString::number(channel), label_font()), x(channel) - pitch_ / 2,
                  whole_.bottom() - line_height));
  }
}

void ChannelLayout::place_names() {
  std::vector<std::size_t> named;
  for (std::size_t i = 0; i < row_.bars.size(); ++i) {
    if (!row_.bars[i].brief.empty()) named.push_back(i);
  }
  std::ranges::stable_sort(named, std::greater{}, [&](std::size_t i) {
    const ChannelBar& bar = row_.bars[i];
    return std::pair{bar.urgency,
                     bar.validity == Validity::valid ? std::abs(bar.value - row_.median) : 0};
  });
  named.resize(std::min(named.size(), most_names));
  for (const std::size_t i : named) {
    const ChannelBar& bar = row_.bars[i];
    const QString marks = qt(bar.marks()) + " ";
    const QString whole = (marks + qt(bar.words)).simplified();
    const QString brief = (marks + qt(bar.brief)).simplified();
    if ((named.size() == 1 && (place_name(i, whole, 16) || place_name(i, whole, 12))) ||
        place_name(i, brief, 16) || place_name(i, brief, 12) ||
        place_name(i, QString::number(i + 1), 12))
      named_.insert(i);
  }
}

// Across the median from its bar, or else beside the bar, and over no bar that stands out.
bool ChannelLayout::place_name(std::size_t index, const QString& words, int pixels) {
  const ChannelBar& named = row_.bars[index];
  ChartLabel label = label_of(words, label_font(pixels, QFont::Bold), named.shown_urgency());
  label.box.adjust(0, 0, 2 * beside, beside);
  label.filled = true;
  const double width = label.box.width();
  if (width > plot_.width()) return false;

  const QRectF own = column(index);
  const double over = std::clamp(own.center().x() - width / 2, plot_.left(), plot_.right() - width);
  std::array tops{plot_.top(), plot_.bottom() - label.box.height()};
  if (named.value > row_.median) std::swap(tops[0], tops[1]);
  for (const double top : tops) {
    for (const double left : {over, own.right() + 1, own.left() - width - 1}) {
      const ChartLabel tried = at(label, left, top);
      if (plot_.contains(tried.box) && !hides_a_finding(tried.box) && place(tried)) return true;
    }
  }
  return false;
}

void ChannelLayout::place_marks() {
  // The extremes first, since a row of balancing cells leaves no room.
  for (const bool extreme : {true, false}) {
    for (std::size_t i = 0; i < row_.bars.size(); ++i) {
      const ChannelBar& marked = row_.bars[i];
      const std::string marks = marked.marks();
      if (marks.empty() || named_.contains(i) || (marked.highest || marked.lowest) != extreme)
        continue;
      const ChartLabel label = label_of(qt(marks), label_font(11, QFont::Bold),
                                        is_live(marked) ? marked.shown_urgency() : Urgency::stale);
      const QRectF shape = bar(i);
      std::array tops{shape.top() - line_height, shape.bottom()};
      if (marked.lowest) std::swap(tops[0], tops[1]);
      if (marked.validity != Validity::valid) tops.fill(plot_.top());
      for (const double top : tops) {
        const bool inside = top >= plot_.top() && top + line_height <= plot_.bottom();
        if (inside && place(centred(label, shape.center().x(), top))) break;
      }
    }
  }
}

// In two rows if one is too tight. If both are, the header and the tool tip have the values.
void ChannelLayout::place_values() {
  const QFont font = label_font(pitch_ > 70 ? 15 : 11);
  const auto length = [](const ChannelBar& bar) { return bar.number.size(); };
  const double needed = steady_width(qt(std::ranges::max(row_.bars, {}, length).number), font) + 2;
  const std::size_t rows = needed > pitch_ ? 2 : 1;
  // They keep clear of the median, and of healthy bars.
  if (needed > 2 * pitch_ || plot_.height() < 3.5 * line_height * static_cast<double>(rows)) return;
  for (std::size_t i = 0; i < row_.bars.size(); ++i) {
    const ChannelBar& shown = row_.bars[i];
    if (shown.validity != Validity::valid) continue;
    const ChartLabel label =
        label_of(qt(shown.number), font, is_live(shown) ? shown.shown_urgency() : Urgency::stale);
    const double top = plot_.bottom() - label.box.height() * static_cast<double>(1 + i % rows);
    const ChartLabel tried = centred(label, x(i) + pitch_ / 2, top);
    if (!hides_a_finding(tried.box)) place(tried);
  }
}

}  // namespace packwatch::ground::ui
