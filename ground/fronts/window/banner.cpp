#include "ground/fronts/window/banner.h"

#include <QBoxLayout>
#include <QPainter>
#include <QPushButton>

namespace packwatch::ground::ui {

Banner::Banner(const std::function<void()>& acknowledge)
    : symbol_(new Text(Text::Fit::whole, sized(40, QFont::Bold))),
      title_(new Text(Text::Fit::elided, sized(28, QFont::Bold))),
      detail_(new Text(Text::Fit::wrapped, sized(17, QFont::Medium))),
      advice_(new Text(Text::Fit::wrapped, sized(20, QFont::Bold))),
      age_(new Text(Text::Fit::whole, sized(18, QFont::DemiBold))),
      car_(new Text(Text::Fit::elided)),
      acknowledge_(button("", "acknowledge", "primary")) {
  setObjectName("banner");
  title_->setObjectName("headline");
  detail_->setObjectName("headline_detail");
  advice_->setObjectName("headline_advice");
  symbol_->setFixedWidth(48);
  symbol_->setAlignment(Qt::AlignCenter);
  acknowledge_->setMinimumHeight(48);
  connect(acknowledge_, &QPushButton::clicked, this, acknowledge);

  QBoxLayout* words = column();
  words->setSpacing(0);
  words->addWidget(title_);
  words->addWidget(detail_);
  words->addWidget(advice_);
  QBoxLayout* link = column();
  link->setSpacing(2);
  age_->setMinimumWidth(130);
  age_->setAlignment(Qt::AlignRight | Qt::AlignBottom);
  car_->setAlignment(Qt::AlignRight | Qt::AlignTop);
  link->addWidget(age_);
  link->addWidget(car_);

  QBoxLayout* layout = row(this);
  layout->setContentsMargins(12, 6, 16, 8);
  layout->addWidget(symbol_);
  layout->addLayout(words, 1);
  layout->addWidget(acknowledge_);
  layout->addLayout(link);
}

void Banner::show_banner(const BannerView& view) {
  urgency_ = view.urgency;
  set_urgency(*this, urgency_);
  symbol_->say(symbol_of(urgency_), urgency_);
  title_->say(qt(view.title), urgency_);
  detail_->say(qt(view.detail), urgency_);
  advice_->say_or_hide(qt(view.advice), urgency_);
  age_->say(qt(view.age), urgency_);
  car_->say(qt(view.car), urgency_);
  acknowledge_->setText(qt(view.acknowledge) + " (F9)");
  acknowledge_->setHidden(view.acknowledge.empty());
}

// Stripes say "old" to someone who cannot tell the colours apart.
void Banner::paintEvent(QPaintEvent* event) {
  QFrame::paintEvent(event);
  if (urgency_ != Urgency::stale) return;
  QPainter painter{this};
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setPen(QPen{QColor{0, 0, 0, 70}, 16});
  for (int x = -height(); x < width(); x += 48) painter.drawLine(x, height(), x + height(), 0);
}

}  // namespace packwatch::ground::ui
