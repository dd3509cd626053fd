#include "ground/fronts/window/widgets/card.h"

#include <QBoxLayout>

namespace packwatch::ground::ui {

Card::Card(const QString& title) : title_(caption(title)), header_(row()), body_(column(this)) {
  setObjectName("card");
  body_->setContentsMargins(12, 8, 12, 8);
  body_->setSpacing(4);
  body_->addLayout(header_);
  header_->addWidget(title_);
}

Card* card_of(const QString& title, QWidget* content) {
  auto* card = new Card(title);
  card->title().setHidden(title.isEmpty());
  card->body().addWidget(content, 1);
  return card;
}

}  // namespace packwatch::ground::ui
