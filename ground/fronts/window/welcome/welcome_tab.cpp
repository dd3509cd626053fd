#include "ground/fronts/window/welcome/welcome_tab.h"

#include <QBoxLayout>
#include <QPushButton>

#include "ground/fronts/window/widgets/card.h"

namespace packwatch::ground::ui {

WelcomeTab::WelcomeTab(const Offers& offers) {
  QBoxLayout* cards = row();
  cards->setSpacing(2 * gap);
  const auto offer = [&](const char* name, const QString& title, const QString& words,
                         const std::function<void()>& act) {
    auto* card = new Card("");
    card->title().hide();
    card->setFixedSize(310, 170);
    card->body().setContentsMargins(18, 18, 18, 18);
    card->body().setSpacing(12);
    QPushButton* choose = button(title, name, "primary");
    choose->setFont(sized(17, QFont::DemiBold));
    choose->setMinimumHeight(44);
    connect(choose, &QPushButton::clicked, this, act);
    auto* text = new Text(Text::Fit::wrapped, sized(14));
    text->setAlignment(Qt::AlignTop);
    text->say(words);
    card->body().addWidget(choose);
    card->body().addWidget(text, 1);
    cards->addWidget(card);
  };
  cards->addStretch();
  offer("offer_link", "Connect to a car",
        "Plug in the radio or the CAN adapter, pick it from the list, and press Connect. Recording "
        "starts by itself.",
        offers.link);
  offer("offer_log", "Review a log",
        "Open a day's recording, or import a CAN log or CSV file from any other BMS.", offers.log);
  offer("offer_demo", "Watch the demo",
        "A simulated solar car overheats and trips. Practise clearing the fault.", offers.demo);
  cards->addStretch();
  QBoxLayout* layout = column(this);
  layout->addStretch(2);
  layout->addLayout(cards);
  layout->addStretch(3);
}

}  // namespace packwatch::ground::ui
