#pragma once

#include <QFrame>
#include <QLabel>

#include <string_view>

#include "ground/pack/tone.h"

class QBoxLayout;
class QPushButton;
class QSplitter;

// The small pieces that every screen is made of.

namespace packwatch::ground::ui {

inline constexpr int gap = 8;

inline QString qt(std::string_view text) { return QString::fromUtf8(text); }

QFont sized(int pixels, QFont::Weight weight = QFont::Normal);

/// Sets the property that the style sheet colours by.
void set_tone(QWidget& widget, Tone tone);

/// A label that never takes its text for markup, and never makes the window wider.
class Text final : public QLabel {
 public:
  enum class Fit {
    whole,   ///< For short, fixed words.
    elided,  ///< One line; the tool tip has what does not fit.
    wrapped,
  };

  explicit Text(Fit fit, const QFont& font = sized(13), const char* role = "");

  void say(const QString& words, Tone tone = Tone::normal);
  /// The same, but takes no room while there are no words.
  void say_or_hide(const QString& words, Tone tone = Tone::normal);

  QSize minimumSizeHint() const override;

 private:
  void paintEvent(QPaintEvent* event) override;

  Fit fit_;
};

Text* caption(const QString& words);
Text* notice();
QPushButton* button(const QString& words, const char* name, const char* role = "");

/// A panel with a title. Further controls go in header(), and the content in body().
class Card : public QFrame {
 public:
  explicit Card(const QString& title);

  Text& title() { return *title_; }
  QBoxLayout& header() { return *header_; }
  QBoxLayout& body() { return *body_; }

 private:
  Text* title_;
  QBoxLayout* header_;
  QBoxLayout* body_;
};

/// `first` starts with `share` per cent. The window remembers the division by `name`.
QSplitter* split(const char* name, Qt::Orientation way, QWidget* first, QWidget* other, int share);

/// A layout with no margins and the usual gap.
QBoxLayout* row(QWidget* owner = nullptr);
QBoxLayout* column(QWidget* owner = nullptr);

}  // namespace packwatch::ground::ui
