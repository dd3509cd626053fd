#pragma once

#include <QLabel>

#include <string_view>

#include "ground/wording/phrase.h"

class QPushButton;

// Labels and buttons.

namespace packwatch::ground::ui {

inline QString qt(std::string_view text) { return QString::fromUtf8(text); }

QFont sized(int pixels, QFont::Weight weight = QFont::Normal);

/// Sets the property that the style sheet colours by.
void set_urgency(QWidget& widget, Urgency urgency);

/// A label that never takes its text for markup, and never makes the window wider.
class Text final : public QLabel {
 public:
  enum class Fit {
    whole,   ///< For short, fixed words.
    elided,  ///< One line; the tool tip has what does not fit.
    wrapped,
  };

  explicit Text(Fit fit, const QFont& font = sized(13), const char* role = "");

  void say(const QString& words, Urgency urgency = Urgency::normal);
  void say(const Phrase& phrase) { say(qt(phrase.text), phrase.urgency); }
  /// The same, but takes no room while there are no words.
  void say_or_hide(const QString& words, Urgency urgency = Urgency::normal);

  void say_or_hide(const Phrase& phrase) { say_or_hide(qt(phrase.text), phrase.urgency); }
  QSize minimumSizeHint() const override;

 private:
  void paintEvent(QPaintEvent* event) override;

  Fit fit_;
};

Text* caption(const QString& words);
Text* notice();
QPushButton* button(const QString& words, const char* name, const char* role = "");

}  // namespace packwatch::ground::ui
