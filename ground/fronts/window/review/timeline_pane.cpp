#include "ground/fronts/window/review/timeline_pane.h"

#include <QMouseEvent>
#include <QPainter>
#include <QToolTip>

#include <algorithm>

#include "ground/fronts/window/review/themed_plot_style.h"
#include "ground/fronts/window/widgets/text.h"
#include "ground/plot/timeline_plot.h"

namespace packwatch::ground::ui {
namespace {

TimelinePlot timeline_in(const QWidget& widget, const OpenRun& run) {
  return {widget.rect(), whole_span(*run.history), run.episodes};
}

}  // namespace

TimelinePane::TimelinePane(OpenRun& run) : run_(run) {
  setObjectName("timeline");
  setAccessibleName("Timeline");
  setFixedHeight(static_cast<int>(TimelinePlot::height));
  setCursor(Qt::PointingHandCursor);
}

bool TimelinePane::event(QEvent* event) {
  if (event->type() != QEvent::ToolTip) return QWidget::event(event);
  const auto& help = *static_cast<QHelpEvent*>(event);
  const Episode* const episode = timeline_in(*this, run_).episode_at(help.pos());
  const QString words =
      episode ? qt(run_.history->clock().both(episode->span.low) + "  " + episode->text) : "";
  QToolTip::showText(help.globalPos(), episode ? "<p>" + words.toHtmlEscaped() + "</p>" : "", this);
  return true;
}

void TimelinePane::paintEvent(QPaintEvent* /*event*/) {
  if (!run_.history) return;
  QPainter painter{this};
  const PlotStyle style = themed_plot_style(1);
  const TimelinePlot timeline = timeline_in(*this, run_);
  timeline.paint(painter, style);
  const double left = timeline.frame().x(run_.view.span.low);
  const double right = timeline.frame().x(run_.view.span.high);
  painter.setPen(style.text);
  if (right - left < timeline.frame().body().width() - 1)
    painter.drawRect(QRectF{left - 1, 0, right - left + 2, height() - 1.0});
  if (!run_.view.cursor) return;
  const double x = timeline.frame().x(*run_.view.cursor);
  painter.drawLine(QLineF{x, 12, x, 32});
}

void TimelinePane::mousePressEvent(QMouseEvent* event) {
  const TimelinePlot timeline = timeline_in(*this, run_);
  const Millis time = timeline.frame().time(event->position().x());
  const Episode* const episode = timeline.episode_at(event->position());
  if (!episode) return run_.point_at(time);
  run_.go_to(episode->span, std::clamp(time, episode->span.low, episode->span.high));
}

void TimelinePane::mouseMoveEvent(QMouseEvent* event) {
  run_.point_at(timeline_in(*this, run_).frame().time(event->position().x()));
}

}  // namespace packwatch::ground::ui
