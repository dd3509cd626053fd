#include "ground/ui/systems_strip.h"

#include <QPainter>

#include "ground/ui/parts.h"
#include "ground/ui/theme.h"

namespace packwatch::ground::ui {
namespace {

constexpr int margin = 12;
constexpr int circuit_height = 52;
constexpr int figures_height = 28;
constexpr double wire_y = 20;
constexpr double half_switch = 13;

QString state_of(const LinkView& link) {
  if (link.culprit) return link.open == false ? "TRIPPED, closed" : "TRIPPED";
  if (!link.open) return "?";
  return *link.open ? "open" : "";
}

}  // namespace

SystemsStrip::SystemsStrip() {
  setObjectName("card");
  hide();
}

void SystemsStrip::show_systems(SystemsView view) {
  view_ = std::move(view);
  setFixedHeight(figures_height + (view_.circuit.empty() ? 0 : circuit_height));
  setVisible(!view_.figures.empty());
  QStringList words;
  for (const LinkView& link : view_.circuit) words << qt(link.name) + " " + state_of(link);
  for (const Figure& figure : view_.figures)
    words << qt(figure.name + " " + figure.value + " " + figure.note);
  setAccessibleDescription(words.join("; "));
  update();
}

void SystemsStrip::paintEvent(QPaintEvent* event) {
  QFrame::paintEvent(event);
  QPainter painter{this};
  painter.setRenderHint(QPainter::Antialiasing);
  paint_circuit(painter);
  paint_figures(painter);
}

// The wire is solid as far as the supply reaches, and dashed beyond the first open link.
void SystemsStrip::paint_circuit(QPainter& painter) const {
  const double pitch = (width() - 2.0 * margin) / shutdown_link_count;
  double left = margin;
  bool supplied = true;
  for (const LinkView& link : view_.circuit) {
    const double middle = left + pitch / 2;
    const auto wire = [&](double from, double to) {
      painter.setPen(supplied ? QPen{theme().text, 2} : QPen{theme().muted, 1, Qt::DashLine});
      painter.drawLine(QLineF{from, wire_y, to, wire_y});
    };
    wire(left, middle - half_switch);
    supplied = supplied && link.open == false;
    wire(middle + half_switch, left + pitch);

    const QColor ink = theme().ink(link.tone);
    painter.setPen(QPen{ink, 2});
    painter.setBrush(theme().card);
    if (link.open)
      painter.drawLine(QLineF{middle - half_switch, wire_y, middle + half_switch,
                              wire_y - (*link.open ? 13 : 0)});
    for (const double side : {-half_switch, half_switch})
      painter.drawEllipse(QPointF{middle + side, wire_y}, 3, 3);
    painter.setFont(sized(11, link.tone > Tone::normal ? QFont::Bold : QFont::Normal));
    painter.drawText(QRectF{left, wire_y + 5, pitch, 30}, Qt::AlignHCenter,
                     qt(link.name) + "\n" + state_of(link));
    left += pitch;
  }
}

void SystemsStrip::paint_figures(QPainter& painter) const {
  QRectF room{margin, static_cast<double>(height() - figures_height), width() - 2.0 * margin,
              figures_height};
  const auto write = [&](const std::string& text, const QFont& font, const QColor& ink) {
    QRectF used;
    painter.setFont(font);
    painter.setPen(ink);
    painter.drawText(room, Qt::AlignVCenter, qt(text), &used);
    room.setLeft(used.right() + gap);
  };
  for (const Figure& figure : view_.figures) {
    const double start = room.left();
    write(figure.name, sized(12, QFont::DemiBold), theme().muted);
    write(figure.value, sized(15, QFont::DemiBold), theme().ink(figure.tone));
    write(figure.note, sized(12),
          theme().ink(figure.tone == Tone::normal ? Tone::idle : figure.tone));
    room.setLeft(std::max(room.left() + 2 * gap, start + 220));
  }
}

}  // namespace packwatch::ground::ui
