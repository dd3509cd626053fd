#include "ground/fronts/window/charts/trend_plot.h"

#include <algorithm>
#include <cmath>

#include "ground/fronts/window/charts/plot_library.h"
#include "ground/fronts/window/widgets/layout.h"
#include "ground/fronts/window/widgets/text.h"
#include "ground/fronts/window/widgets/theme.h"
#include "ground/series/limit_lines.h"
#include "ground/series/trend.h"

namespace packwatch::ground::ui {
namespace {

/// The data, and the limit that it is nearest to.
QCPRange range_to_show(QCPRange data, const std::vector<LimitLine>& limits, double least_span) {
  const auto distance = [&](const LimitLine& line) {
    return std::max(line.value - data.upper, data.lower - line.value);
  };
  if (!limits.empty()) data.expand(std::ranges::min(limits, {}, distance).value);
  const double half = std::max(data.size(), least_span) * 0.62;
  return {data.center() - half, data.center() + half};
}

void colour(QCPAxis& axis) {
  axis.setBasePen(QPen{theme().border});
  axis.setTickPen(QPen{theme().border});
  axis.setSubTicks(false);
  axis.setTickLabelColor(theme().muted);
  axis.setTickLabelFont(sized(11));
  axis.setLabelColor(theme().muted);
  axis.setLabelFont(sized(11, QFont::DemiBold));
  QColor faint = theme().border;
  faint.setAlpha(70);
  axis.grid()->setPen(QPen{faint});
  axis.grid()->setZeroLinePen(QPen{theme().border});
}

}  // namespace

struct LaneSpec {
  const char* label;
  const char* unit;  ///< The label of a lane that is too low for the whole one.
  Place place;
  double least_span;                 ///< So that noise is not blown up to fill the lane.
  std::array<Trend::Line, 2> lines;  ///< The lower and the upper.
};

/// All that a lane's picture depends on.
struct LaneContent {
  QCPRange seconds;
  std::vector<std::vector<PlotPoint>> lines;  ///< The lane's own, then those of the compared run.
  std::vector<QCPRange> refilled;
  std::vector<LimitLine> limits;
  int height = 0;
  const Theme* colours = nullptr;

  bool operator==(const LaneContent&) const = default;
};

/// One quantity's strip of the plot.
class TrendLane {
 public:
  TrendLane(QCustomPlot& plot, const LaneSpec& spec, QCPMarginGroup* margins)
      : plot_(plot), spec_(spec), rect_(new QCPAxisRect(&plot)) {
    plot.plotLayout()->addElement(plot.plotLayout()->rowCount(), 0, rect_);
    rect_->setMarginGroup(QCP::msLeft | QCP::msRight, margins);
    rect_->setMinimumMargins({0, 2, 14, 2});
    rect_->setMinimumSize(50, 24);
    values().ticker()->setTickStepStrategy(QCPAxisTicker::tssReadability);
    for (QCPAxis* axis : {&time(), &values()}) axis->grid()->setLayer("grid");
    for (std::size_t i = 0; i < 2 * spec_.lines.size(); ++i) {
      graphs_.push_back(plot.addGraph(&time(), &values()));
      graphs_.back()->setAdaptiveSampling(false);  // Trend has done it, and keeps the gaps.
    }
  }

  QCPAxis& time() { return *rect_->axis(QCPAxis::atBottom); }
  QCPAxis& values() { return *rect_->axis(QCPAxis::atLeft); }

  /// `zero` is the time that the axis calls 0.
  LaneContent content(const Trend& trend, const Limits& limits, Millis from, Millis to, Millis zero,
                      const Trend* compared) const {
    LaneContent content{.seconds = {(from - zero).si(), (to - zero).si()},
                        .limits = limit_lines(limits, spec_.place),
                        .height = plot_.height() / 3 - 12,
                        .colours = &theme()};
    for (const Trend* const source : {&trend, compared}) {
      for (const Trend::Line line : spec_.lines) {
        std::vector<PlotPoint>& points = content.lines.emplace_back();
        // From a step earlier, so that the line starts at the edge.
        if (source) points = source->points(line, from - source->step(), to, plot_.width());
        for (PlotPoint& point : points) point.time -= zero.si();
      }
    }
    for (const Range<Millis>& span : trend.refilled(from, to))
      content.refilled.emplace_back((span.low - zero).si(), (span.high - zero).si());
    return content;
  }

  void show(const LaneContent& content) {
    std::optional<QCPRange> extent;
    for (std::size_t i = 0; i < graphs_.size(); ++i) {
      QVector<QCPGraphData> data;
      for (const PlotPoint& point : content.lines[i]) {
        data.push_back({point.time, point.value});
        if (std::isnan(point.value)) continue;
        if (!extent) extent = QCPRange{point.value, point.value};
        extent->expand(point.value);
      }
      graphs_[i]->data()->set(data, true);
      graphs_[i]->setPen(QPen{i % 2 == 1 ? theme().text : theme().muted, 1,
                              i < spec_.lines.size() ? Qt::SolidLine : Qt::DotLine});
    }
    time().setRange(content.seconds);
    values().setLabel(content.height < 50 ? spec_.unit : spec_.label);
    values().ticker()->setTickCount(content.height < 50 ? 1 : 3);
    values().setTicks(extent.has_value());
    if (extent) values().setRange(range_to_show(*extent, content.limits, spec_.least_span));
    if (extent) std::ranges::for_each(content.limits, [&](const LimitLine& line) { draw(line); });
    for (const QCPRange& span : content.refilled) shade(span.lower, span.upper);
    colour(time());
    colour(values());
  }

 private:
  void shade(double from, double to) {
    auto* band = new QCPItemRect(&plot_);
    band->setClipAxisRect(rect_);
    for (const auto& [corner, x, y] :
         {std::tuple{band->topLeft, from, 0}, {band->bottomRight, to, 1}}) {
      corner->setAxisRect(rect_);
      corner->setAxes(&time(), &values());
      corner->setTypeY(QCPItemPosition::ptAxisRectRatio);
      corner->setCoords(x, y);
    }
    band->setLayer("grid");
    band->setPen(Qt::NoPen);
    band->setBrush(QBrush{theme().border, Qt::BDiagPattern});
    if (spec_.place != Place::cell || time().coordToPixel(to) - time().coordToPixel(from) < 50)
      return;
    auto* label = new QCPItemText(&plot_);
    label->position->setParentAnchor(band->bottom);
    label->setPositionAlignment(Qt::AlignHCenter | Qt::AlignBottom);
    label->setText("refilled");
    style(*label);
  }

  static void style(QCPItemText& label) {
    label.setClipToAxisRect(false);
    label.setFont(sized(10));
    label.setColor(theme().muted);
    label.setBrush(theme().card);
    label.setPadding({3, 0, 3, 0});
  }

  void draw(const LimitLine& limit) {
    if (!values().range().contains(limit.value)) return;
    const auto place = [&](QCPAbstractItem* item, QCPItemPosition* position, double x) {
      item->setClipAxisRect(rect_);
      position->setAxisRect(rect_);
      position->setAxes(&time(), &values());
      position->setTypeX(QCPItemPosition::ptAxisRectRatio);
      position->setCoords(x, limit.value);
    };
    auto* line = new QCPItemStraightLine(&plot_);
    place(line, line->point1, 0);
    place(line, line->point2, 1);
    line->setPen(QPen{theme().muted, 1, limit.only_while_charging ? Qt::DotLine : Qt::DashLine});
    line->setAntialiased(false);

    auto* label = new QCPItemText(&plot_);
    place(label, label->position, limit.only_while_charging ? 0.2 : 0.01);
    label->setPositionAlignment(Qt::AlignLeft | Qt::AlignVCenter);
    label->setText("limit " + qt(limit.label));
    style(*label);
  }

  QCustomPlot& plot_;
  LaneSpec spec_;
  QCPAxisRect* rect_;
  std::vector<QCPGraph*> graphs_;
};

class TrendPlot::Plot final : public QCustomPlot {
 public:
  explicit Plot(TimeAxis axis) : axis_(axis) {
    using Line = Trend::Line;
    plotLayout()->clear();
    plotLayout()->setRowSpacing(4);
    auto* margins = new QCPMarginGroup(this);
    for (const LaneSpec& spec :
         {LaneSpec{"Cells, V", "Volts", Place::cell, 0.05, {Line::lowest_cell, Line::highest_cell}},
          LaneSpec{"Temp, °C", "°C", Place::sensor, 4, {Line::coldest, Line::hottest}},
          LaneSpec{"In, A",
                   "Amps",
                   Place::current_sensor,
                   2,
                   {Line::least_current, Line::most_current}}}) {
      lanes_.emplace_back(*this, spec, margins);
    }
    const auto clock = QSharedPointer<QCPAxisTickerTime>::create();
    clock->setTimeFormat("%h:%m:%s");
    clock->setFieldWidth(QCPAxisTickerTime::tuHours, 1);
    for (TrendLane& lane : lanes_) {
      if (axis == TimeAxis::car_time) lane.time().setTicker(clock);
      lane.time().setTickLabels(&lane == &lanes_.back());
    }
  }

  void show_trend(const Trend& trend, const Limits& limits, Millis from, Millis to,
                  const Trend* compared) {
    const Millis zero = axis_ == TimeAxis::car_time ? Millis{} : to;
    std::vector<LaneContent> contents;
    contents.reserve(lanes_.size());
    for (const TrendLane& lane : lanes_)
      contents.push_back(lane.content(trend, limits, from, to, zero, compared));
    if (contents == shown_) return;
    shown_ = std::move(contents);
    clearItems();
    setBackground(theme().card);
    for (std::size_t i = 0; i < lanes_.size(); ++i) lanes_[i].show(shown_[i]);
    replot(rpQueuedReplot);
  }

 private:
  TimeAxis axis_;
  std::vector<TrendLane> lanes_;
  std::vector<LaneContent> shown_;
};

TrendPlot::TrendPlot(TimeAxis axis) : plot_(std::make_unique<Plot>(axis)) {
  column(this)->addWidget(plot_.get());
  setMinimumHeight(130);
}

TrendPlot::~TrendPlot() = default;

void TrendPlot::show_trend(const Trend& trend, const Limits& limits, Millis from, Millis to,
                           const Trend* compared) {
  plot_->show_trend(trend, limits, from, to, compared);
}

}  // namespace packwatch::ground::ui
