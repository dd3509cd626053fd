#pragma once

#include "ground/fronts/window/widgets/layout.h"
#include "ground/fronts/window/widgets/text.h"

namespace packwatch::ground::ui {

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

/// One whose content fills it. An empty title takes no room.
Card* card_of(const QString& title, QWidget* content);

}  // namespace packwatch::ground::ui
