#include "ground/fronts/window/widgets/text.h"

#include <QPainter>
#include <QPushButton>
#include <QStyle>

#include <array>

namespace packwatch::ground::ui {

QFont sized(int pixels, QFont::Weight weight) {
  QFont font;
  font.setPixelSize(pixels);
  font.setWeight(weight);
  return font;
}

void set_urgency(QWidget& widget, Urgency urgency) {
  constexpr std::array names{"idle", "normal", "warning", "fault", "stale"};
  const QString name = names.at(static_cast<std::size_t>(urgency));
  if (widget.property("urgency") == name) return;
  widget.setProperty("urgency", name);
  widget.style()->unpolish(&widget);
  widget.style()->polish(&widget);
  widget.update();
}

Text::Text(Fit fit, const QFont& font, const char* role) : fit_(fit) {
  setTextFormat(Qt::PlainText);
  setWordWrap(fit == Fit::wrapped);
  setFont(font);
  setProperty("role", role);
}

void Text::say(const QString& words, Urgency urgency) {
  set_urgency(*this, urgency);
  if (words == text()) return;
  setText(words);
  if (fit_ == Fit::elided) setToolTip("<p>" + words.toHtmlEscaped() + "</p>");
}

void Text::say_or_hide(const QString& words, Urgency urgency) {
  say(words, urgency);
  setHidden(words.isEmpty());
}

QSize Text::minimumSizeHint() const {
  const QSize natural = QLabel::minimumSizeHint();
  return fit_ == Fit::whole ? natural : QSize{1, natural.height()};
}

void Text::paintEvent(QPaintEvent* event) {
  if (fit_ != Fit::elided) return QLabel::paintEvent(event);
  const QString line = fontMetrics().elidedText(text().simplified(), Qt::ElideRight, width() + 1);
  QPainter{this}.drawText(rect(), static_cast<int>(alignment()), line);
}

Text* caption(const QString& words) {
  auto* text = new Text(Text::Fit::whole, sized(12, QFont::DemiBold), "caption");
  text->setText(words);
  return text;
}

Text* notice() {
  auto* text = new Text(Text::Fit::wrapped, sized(14, QFont::DemiBold), "notice");
  text->hide();
  return text;
}

QPushButton* button(const QString& words, const char* name, const char* role) {
  auto* made = new QPushButton(words);
  made->setObjectName(name);
  made->setProperty("role", role);
  made->setFont(sized(13, QFont::DemiBold));
  return made;
}

}  // namespace packwatch::ground::ui
