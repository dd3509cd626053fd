#include "ground/fronts/window/review/replay_page.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QPushButton>
#include <QShowEvent>
#include <QSlider>
#include <QStackedWidget>
#include <QTabBar>

#include <algorithm>

#include "common/text/input_error.h"
#include "common/text/strings.h"
#include "ground/fronts/window/checklist/checklist_panel.h"
#include "ground/fronts/window/fault/trip_panel.h"
#include "ground/fronts/window/live/live_page.h"
#include "ground/view/review_view.h"

namespace packwatch::ground::ui {

ReplayPage::ReplayPage(OpenRun& run, const Checklist& checklist)
    : run_(run),
      history_(run.history),
      replay_(history_->log(), checklist),
      when_(notice()),
      play_(button("", "play", "primary")),
      speed_(new QComboBox),
      position_(new QSlider(Qt::Horizontal)),
      live_(new LivePage),
      trip_(new TripPanel),
      checklist_(new ChecklistPanel(
          "The checklist, as it stood then",
          [](const ChecklistDesk::Act&) {
            return Objection{"This is a replay. Nothing can be changed."};
          },
          [] { return ""; })) {
  auto* fault = new QWidget;
  QBoxLayout* halves = row(fault);
  halves->addWidget(trip_, 11);
  halves->addWidget(checklist_, 9);
  auto* views = new QStackedWidget;
  for (QWidget* view : std::array<QWidget*, 2>{live_, fault}) views->addWidget(view);
  for (QWidget* part : std::array<QWidget*, 3>{trip_, checklist_, views})
    part->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);

  auto* choice = new QTabBar;
  choice->setObjectName("replay_view");
  choice->setDrawBase(false);
  choice->setUsesScrollButtons(false);
  choice->addTab("Pack");
  choice->addTab("Fault");
  connect(choice, &QTabBar::currentChanged, this, [this, views](int index) {
    views->setCurrentIndex(index);
    go_to(replay_.time());
  });
  QBoxLayout* top = row();
  top->addWidget(choice);
  top->addLayout(make_controls(), 1);
  QBoxLayout* layout = column(this);
  layout->setSpacing(4);
  layout->addLayout(top);
  layout->addWidget(views, 1);
  connect(&ticker_, &QTimer::timeout, this, &ReplayPage::step);
}

QLayout* ReplayPage::make_controls() {
  when_->setObjectName("replay_time");
  when_->setWordWrap(false);
  when_->setFixedWidth(400);
  play_->setFixedWidth(80);
  speed_->setObjectName("replay_speed");
  speed_->setAccessibleName("Times real time");
  speed_->setEditable(true);
  speed_->addItems({"0.1", "0.5", "1", "2", "10", "60", "600"});
  speed_->setCurrentText("1");
  position_->setAccessibleName("Position");
  connect(play_, &QPushButton::clicked, this, [this] { set_playing(!ticker_.isActive()); });
  connect(position_, &QSlider::actionTriggered, this, [this] {
    exact_s_ = position_->sliderPosition();
    go_to(Millis::from_si(exact_s_));
  });
  QBoxLayout* controls = row();
  controls->addWidget(when_);
  controls->addWidget(play_);
  controls->addWidget(position_, 1);
  controls->addWidget(caption("Speed ×"));
  controls->addWidget(speed_);
  return controls;
}

void ReplayPage::showEvent(QShowEvent* event) {
  if (event->spontaneous()) return;
  exact_s_ = run_.view.cursor.value_or(run_.view.span.low).si();
  go_to(Millis::from_si(exact_s_));
  set_playing(false);
  play_->setFocus();
}

void ReplayPage::hideEvent(QHideEvent* /*event*/) { set_playing(false); }

double ReplayPage::speed() const {
  return parse_number(speed_->currentText().replace(',', '.').toStdString()).value_or(1);
}

bool ReplayPage::at_the_end() const {
  return speed() < 0 ? replay_.time() <= history_->extent().low
                     : replay_.time() >= history_->extent().high;
}

void ReplayPage::set_playing(bool playing) {
  if (playing && at_the_end())
    exact_s_ = (speed() < 0 ? history_->extent().high : history_->extent().low).si();
  playing ? ticker_.start(static_cast<int>(snapshot_period.count)) : ticker_.stop();
  since_step_.start();
  play_->setText(playing ? "Pause" : "Play");
}

void ReplayPage::step() {
  const Range<Millis> extent = history_->extent();
  exact_s_ = std::clamp(exact_s_ + speed() * static_cast<double>(since_step_.restart()) / 1000,
                        extent.low.si(), extent.high.si());
  go_to(Millis::from_si(exact_s_));
  if (at_the_end()) set_playing(false);
}

void ReplayPage::go_to(Millis time) try {
  replay_.go_to(time);
  run_.view.cursor = time;
  position_->setRange(static_cast<int>(history_->extent().low.si()),
                      static_cast<int>(history_->extent().high.si()) + 1);
  position_->setPageStep(std::max(1, position_->maximum() / 50));
  position_->setValue(static_cast<int>(time.si()));
  when_->say_or_hide(replay_notice(replay_, history_->clock()));

  const Conclusions known = conclusions_of(replay_);
  if (live_->isVisibleTo(this)) return live_->show_pack(known);
  trip_->show_trip(trip_view(known), known);
  checklist_->show_checklist(checklist_view(replay_.walkthrough()));
} catch (const InputError& error) {
  set_playing(false);
  when_->say_or_hide(error.what(), Urgency::warning);
}

}  // namespace packwatch::ground::ui
