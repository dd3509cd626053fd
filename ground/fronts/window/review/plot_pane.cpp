#include "ground/fronts/window/review/plot_pane.h"

#include <QMouseEvent>
#include <QPainter>

#include <algorithm>
#include <cmath>

#include "common/text/input_error.h"
#include "ground/fronts/window/review/themed_plot_style.h"
#include "ground/fronts/window/widgets/text.h"
#include "ground/fronts/window/widgets/theme.h"
#include "ground/plot/plotter.h"

namespace packwatch::ground::ui {
namespace {

constexpr double grab_distance = 5;

QRectF close_box(const PlotFrame& frame, std::size_t lane) {
  const QRectF heading = frame.heading(lane);
  return {heading.right() - 14, heading.top(), 16, heading.height()};
}

}  // namespace

PlotPane::PlotPane(OpenRun& run) : run_(run) {
  setObjectName("plots");
  setAccessibleName("Plots");
  setFocusPolicy(Qt::StrongFocus);
  setCursor(Qt::CrossCursor);
}

void PlotPane::forget_picture() {
  pictured_.clear();
  update();
}

QString PlotPane::picture_key() const {
  const PlotView& view = run_.view;
  QString key = theme().card.name();
  for (const std::int64_t number : std::initializer_list<std::int64_t>{
           width(), height(), std::lround(100 * devicePixelRatioF()), view.span.low.count,
           view.span.high.count, view.picked, static_cast<int>(view.picked_place),
           view.compared_shift.count})
    key += " " + QString::number(number);
  for (const Lane& lane : view.lanes) key += " " + qt(lane.key);
  return key;
}

void PlotPane::draw_picture() {
  const PlotStyle style = themed_plot_style(devicePixelRatioF());
  picture_ = QPixmap{size() * style.density};
  picture_.setDevicePixelRatio(style.density);
  picture_.fill(style.paper);
  QPainter painter{&picture_};
  paint_lanes(painter, rect(), *run_.history, run_.view, style);
  painter.setPen(style.muted);
  for (std::size_t lane = 0; run_.view.lanes.size() > 1 && lane < run_.view.lanes.size(); ++lane)
    painter.drawText(close_box(frame_for(rect(), run_.view), lane), Qt::AlignCenter, "✕");
}

void PlotPane::paintEvent(QPaintEvent* /*event*/) {
  if (!run_.history) return;
  QPainter painter{this};
  try {
    if (const QString key = picture_key(); key != pictured_) {
      draw_picture();
      pictured_ = key;
    }
    painter.drawPixmap(0, 0, picture_);
    paint_cursors(painter, rect(), *run_.history, run_.view, themed_plot_style(1));
  } catch (const InputError& error) {
    painter.drawText(rect(), Qt::AlignCenter | Qt::TextWordWrap, error.what());
  }
}

void PlotPane::zoom(double factor, Millis around) {
  const Range<Millis> span = run_.view.span;
  const double length = (span.high - span.low).si();
  factor = std::max(factor, 1 / length);
  run_.show({around - Millis::from_si((around - span.low).si() * factor),
             around + Millis::from_si((span.high - around).si() * factor)});
}

void PlotPane::wheelEvent(QWheelEvent* event) {
  const PlotFrame frame = frame_for(rect(), run_.view);
  const QPoint turn = event->angleDelta();
  if (std::abs(turn.x()) <= std::abs(turn.y()))
    return zoom(std::pow(0.7, turn.y() / 120.0), frame.time(event->position().x()));
  const Millis shift = frame.time(0) - frame.time(turn.x() / 2.0);
  run_.show({frame.span.low + shift, frame.span.high + shift});
}

void PlotPane::mousePressEvent(QMouseEvent* event) {
  const PlotFrame frame = frame_for(rect(), run_.view);
  const auto grabs = [&](std::optional<Millis> cursor) {
    return cursor && std::abs(frame.x(*cursor) - event->position().x()) < grab_distance;
  };
  pressed_at_ = event->position();
  pressed_span_ = frame.span;
  drag_ = grabs(run_.view.cursor) ? Drag::cursor : Drag::none;
  if (event->button() == Qt::RightButton || event->modifiers() == Qt::ShiftModifier ||
      grabs(run_.view.second_cursor)) {
    drag_ = Drag::second_cursor;
    mouseMoveEvent(event);
  }
}

void PlotPane::mouseMoveEvent(QMouseEvent* event) {
  const PlotFrame frame = frame_for(rect(), run_.view);
  const double x = event->position().x();
  const Millis time = std::clamp(frame.time(x), frame.span.low, frame.span.high);
  if (drag_ == Drag::none && std::abs(x - pressed_at_.x()) > grab_distance) drag_ = Drag::pan;
  if (drag_ == Drag::cursor) run_.point_at(time);
  if (drag_ == Drag::second_cursor) {
    run_.view.second_cursor = time;
    run_.changed();
  }
  if (drag_ != Drag::pan) return;
  const Millis shift = frame.time(pressed_at_.x()) - frame.time(x);
  run_.show({pressed_span_.low + shift, pressed_span_.high + shift});
}

void PlotPane::mouseReleaseEvent(QMouseEvent* event) {
  const bool moved = (event->position() - pressed_at_).manhattanLength() > grab_distance;
  if (drag_ == Drag::none || (drag_ == Drag::cursor && !moved)) click(event->position());
  drag_ = Drag::none;
}

void PlotPane::click(QPointF place) {
  PlotView& view = run_.view;
  const PlotFrame frame = frame_for(rect(), view);
  const std::optional<std::size_t> lane = frame.lane_at(place.y());
  if (lane && view.lanes.size() > 1 && close_box(frame, *lane).contains(place)) {
    view.lanes.erase(view.lanes.begin() + static_cast<std::ptrdiff_t>(*lane));
    return run_.changed();
  }
  if (lane && view.lanes[*lane].is_heat_map() && frame.lane(*lane).contains(place)) {
    const int cells = run_.history->layout().cells;
    view.picked_place = Place::cell;
    view.picked = std::min(cells, 1 + static_cast<int>((place.y() - frame.lane(*lane).top()) /
                                                       frame.lane(*lane).height() * cells));
  }
  run_.point_at(std::clamp(frame.time(place.x()), frame.span.low, frame.span.high));
}

void PlotPane::mouseDoubleClickEvent(QMouseEvent* /*event*/) {
  drag_ = Drag::ignored;  // So that the release is no click.
  run_.show(whole_span(*run_.history));
}

void PlotPane::keyPressEvent(QKeyEvent* event) {
  PlotView& view = run_.view;
  const Millis length = view.span.high - view.span.low;
  const Millis here =
      view.cursor && view.span.contains(*view.cursor) ? *view.cursor : view.span.low + length / 2;
  const Millis step =
      std::max(snapshot_period, length / (event->modifiers() == Qt::ControlModifier ? 10 : 200));
  switch (event->key()) {
    case Qt::Key_Left: return run_.point_at(here - step);
    case Qt::Key_Right: return run_.point_at(here + step);
    case Qt::Key_Up:
    case Qt::Key_Equal:
    case Qt::Key_Plus: return zoom(0.5, here);
    case Qt::Key_Down:
    case Qt::Key_Minus: return zoom(2, here);
    case Qt::Key_Home: return run_.show(whole_span(*run_.history));
    case Qt::Key_B: view.second_cursor = here; break;
    case Qt::Key_Escape:
      view.second_cursor.reset();
      view.picked = 0;
      break;
    default: return QWidget::keyPressEvent(event);
  }
  run_.changed();
}

}  // namespace packwatch::ground::ui
