#include "ground/fronts/window/charts/systems_strip.h"

#include <QPainter>

#include "ground/fronts/window/widgets/layout.h"
#include "ground/fronts/window/widgets/text.h"
#include "ground/fronts/window/widgets/theme.h"

namespace packwatch::ground::ui {
namespace {

constexpr int margin = 12;
constexpr int circuit_height = 52;
constexpr int tiles_height = 28;
constexpr double wire_y = 20;
constexpr double half_switch = 13;

}  // namespace

SystemsStrip::SystemsStrip() {
  setObjectName("card");
  hide();
}

void SystemsStrip::show_systems(SystemsView view) {
  if (view == view_) return;
  view_ = std::move(view);
  setFixedHeight(tiles_height + (view_.circuit.empty() ? 0 : circuit_height));
  setVisible(!view_.tiles.empty());
  QStringList words;
  for (const CircuitLink& link : view_.circuit) words << qt(link.name) + " " + qt(link.state());
  for (const Tile& tile : view_.tiles) words << qt(tile.name + " " + tile.value + " " + tile.note);
  setAccessibleDescription(words.join("; "));
  update();
}

void SystemsStrip::paintEvent(QPaintEvent* event) {
  QFrame::paintEvent(event);
  QPainter painter{this};
  painter.setRenderHint(QPainter::Antialiasing);
  paint_circuit(painter);
  paint_tiles(painter);
}

// The wire is solid as far as the supply reaches, and dashed beyond the first open link.
void SystemsStrip::paint_circuit(QPainter& painter) const {
  const double pitch = (width() - 2.0 * margin) / shutdown_link_count;
  double left = margin;
  bool supplied = true;
  for (const CircuitLink& link : view_.circuit) {
    const double middle = left + pitch / 2;
    const auto wire = [&](double from, double to) {
      painter.setPen(supplied ? QPen{theme().text, 2} : QPen{theme().muted, 1, Qt::DashLine});
      painter.drawLine(QLineF{from, wire_y, to, wire_y});
    };
    wire(left, middle - half_switch);
    supplied = link.feeds_next;
    wire(middle + half_switch, left + pitch);

    const QColor ink = theme().ink(link.urgency);
    painter.setPen(QPen{ink, 2});
    painter.setBrush(theme().card);
    if (link.open)
      painter.drawLine(QLineF{middle - half_switch, wire_y, middle + half_switch,
                              wire_y - (*link.open ? 13 : 0)});
    for (const double side : {-half_switch, half_switch})
      painter.drawEllipse(QPointF{middle + side, wire_y}, 3, 3);
    painter.setFont(sized(11, link.urgency > Urgency::normal ? QFont::Bold : QFont::Normal));
    painter.drawText(QRectF{left, wire_y + 5, pitch, 30}, Qt::AlignHCenter,
                     qt(link.name) + "\n" + qt(link.state()));
    left += pitch;
  }
}

void SystemsStrip::paint_tiles(QPainter& painter) const {
  QRectF room{margin, static_cast<double>(height() - tiles_height), width() - 2.0 * margin,
              tiles_height};
  const auto write = [&](const std::string& text, const QFont& font, const QColor& ink) {
    QRectF used;
    painter.setFont(font);
    painter.setPen(ink);
    painter.drawText(room, Qt::AlignVCenter, qt(text), &used);
    room.setLeft(used.right() + gap);
  };
  for (const Tile& tile : view_.tiles) {
    const double start = room.left();
    write(tile.name, sized(12, QFont::DemiBold), theme().muted);
    write(tile.value, sized(15, QFont::DemiBold), theme().ink(tile.urgency));
    write(tile.note, sized(12), theme().ink(tile.note_urgency()));
    room.setLeft(std::max(room.left() + 2 * gap, start + 220));
  }
}

}  // namespace packwatch::ground::ui
