#include "ground/ui/parts.h"

#include <QBoxLayout>
#include <QPainter>
#include <QPushButton>
#include <QSplitter>
#include <QStyle>

#include <array>

namespace packwatch::ground::ui {
namespace {

QBoxLayout* box(QBoxLayout::Direction direction, QWidget* owner) {
  auto* layout = new QBoxLayout(direction, owner);
  layout->setContentsMargins({});
  layout->setSpacing(gap);
  return layout;
}

}  // namespace

QFont sized(int pixels, QFont::Weight weight) {
  QFont font;
  font.setPixelSize(pixels);
  font.setWeight(weight);
  return font;
}

void set_tone(QWidget& widget, Tone tone) {
  constexpr std::array names{"idle", "normal", "warning", "fault", "stale"};
  const QString name = names.at(static_cast<std::size_t>(tone));
  if (widget.property("tone") == name) return;
  widget.setProperty("tone", name);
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

void Text::say(const QString& words, Tone tone) {
  set_tone(*this, tone);
  if (words == text()) return;
  setText(words);
  if (fit_ == Fit::elided) setToolTip("<p>" + words.toHtmlEscaped() + "</p>");
}

void Text::say_or_hide(const QString& words, Tone tone) {
  say(words, tone);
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

Card::Card(const QString& title) : title_(caption(title)), header_(row()), body_(column(this)) {
  setObjectName("card");
  body_->setContentsMargins(12, 8, 12, 8);
  body_->setSpacing(4);
  body_->addLayout(header_);
  header_->addWidget(title_);
}

QSplitter* split(const char* name, Qt::Orientation way, QWidget* first, QWidget* other, int share) {
  auto* splitter = new QSplitter(way);
  splitter->setObjectName(name);
  splitter->setHandleWidth(gap);
  splitter->setChildrenCollapsible(false);
  splitter->addWidget(first);
  splitter->addWidget(other);
  splitter->setSizes({share * 100, (100 - share) * 100});
  return splitter;
}

QBoxLayout* row(QWidget* owner) { return box(QBoxLayout::LeftToRight, owner); }
QBoxLayout* column(QWidget* owner) { return box(QBoxLayout::TopToBottom, owner); }

}  // namespace packwatch::ground::ui
