#include "ground/ui/banner.h"

#include <QBoxLayout>
#include <QPainter>
#include <QPushButton>

#include <algorithm>

#include "common/text/strings.h"
#include "ground/station/headline.h"
#include "ground/station/session.h"

namespace packwatch::ground::ui {
namespace {

QString symbol_of(Tone tone) {
  switch (tone) {
    case Tone::normal: return "✓";
    case Tone::warning: return "▲";
    case Tone::fault: return "✕";
    default: return "?";
  }
}

std::string link_note(const Session& session) {
  if (session.links().empty()) return "Choose the car's link below, and press Connect";
  if (!session.link_trouble().empty()) return session.link_trouble();
  if (!session.station().counts().other_cars.empty()) return "Only another car has been heard";
  return "Listening on " + session.link_names() + ". Check that the car and its radio are on";
}

QString age_text(const LivePack& pack, Moment now) {
  switch (pack.freshness(now)) {
    case Freshness::live: return "Live, " + qt(duration_text(pack.age(now)));
    case Freshness::stale: return qt(duration_text(pack.age(now))) + " old";
    case Freshness::recording: return "From a file";
    case Freshness::nothing_yet: break;
  }
  return "No link";
}

}  // namespace

Banner::Banner()
    : symbol_(new Text(Text::Fit::whole, sized(40, QFont::Bold))),
      title_(new Text(Text::Fit::elided, sized(28, QFont::Bold))),
      detail_(new Text(Text::Fit::elided, sized(17, QFont::Medium))),
      age_(new Text(Text::Fit::whole, sized(18, QFont::DemiBold))),
      car_(new Text(Text::Fit::elided)),
      acknowledge_(button("", "acknowledge", "primary")) {
  setObjectName("banner");
  title_->setObjectName("headline");
  detail_->setObjectName("headline_detail");
  symbol_->setFixedWidth(48);
  symbol_->setAlignment(Qt::AlignCenter);
  acknowledge_->setMinimumHeight(48);
  connect(acknowledge_, &QPushButton::clicked, this, &Banner::acknowledged);

  QBoxLayout* words = column();
  words->setSpacing(0);
  words->addWidget(title_);
  words->addWidget(detail_);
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

void Banner::refresh(const Session& session) {
  const Station& station = session.station();
  const Moment now = session.now();
  const Headline line = headline(station, link_note(session), now);
  tone_ = line.tone;
  set_tone(*this, tone_);
  symbol_->say(symbol_of(tone_), tone_);
  title_->say(qt(line.title), tone_);
  detail_->say(qt(line.detail), tone_);
  age_->say(age_text(station.pack(), now), tone_);
  const std::optional<Description>& car = station.pack().description();
  car_->say(car && station.pack().latest() ? qt(car->name) : "", tone_);

  const auto waiting = std::ranges::count_if(
      station.alarms().alarms(), [](const Alarm& alarm) { return !alarm.acknowledged; });
  acknowledge_->setText(
      QString("Acknowledge %1 %2 (F9)").arg(waiting).arg(waiting == 1 ? "alarm" : "alarms"));
  acknowledge_->setVisible(waiting > 0);
}

// Stripes say "old" to someone who cannot tell the colours apart.
void Banner::paintEvent(QPaintEvent* event) {
  QFrame::paintEvent(event);
  if (tone_ != Tone::stale) return;
  QPainter painter{this};
  painter.setRenderHint(QPainter::Antialiasing);
  painter.setPen(QPen{QColor{0, 0, 0, 70}, 16});
  for (int x = -height(); x < width(); x += 48) painter.drawLine(x, height(), x + height(), 0);
}

}  // namespace packwatch::ground::ui
