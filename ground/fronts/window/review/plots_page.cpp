#include "ground/fronts/window/review/plots_page.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QCompleter>
#include <QDoubleSpinBox>
#include <QFileInfo>
#include <QLineEdit>
#include <QPushButton>
#include <QSplitter>

#include <algorithm>
#include <utility>

#include "ground/fronts/window/review/plot_pane.h"
#include "ground/fronts/window/review/review_side.h"
#include "ground/fronts/window/review/timeline_pane.h"
#include "ground/fronts/window/widgets/card.h"

namespace packwatch::ground::ui {

PlotsPage::PlotsPage(OpenRun& run, std::function<bool(const std::string&)> add_note)
    : run_(run),
      timeline_(new TimelinePane(run)),
      plots_(new PlotPane(run)),
      side_(new ReviewSide(run, std::move(add_note))),
      add_lane_(new QComboBox),
      comparison_(make_comparison()) {
  add_lane_->setObjectName("add_lane");
  add_lane_->setAccessibleName("Add a channel");
  add_lane_->setEditable(true);
  add_lane_->setInsertPolicy(QComboBox::NoInsert);
  add_lane_->setFixedWidth(210);
  add_lane_->setMaxVisibleItems(20);
  add_lane_->lineEdit()->setPlaceholderText("Add a channel");
  add_lane_->completer()->setCompletionMode(QCompleter::PopupCompletion);
  add_lane_->completer()->setFilterMode(Qt::MatchContains);
  connect(add_lane_, &QComboBox::activated, this, [this](int index) {
    const std::string key = add_lane_->itemData(index).toString().toStdString();
    std::vector<Lane>& lanes = run_.view.lanes;
    if (index >= 0 && std::ranges::find(lanes, key, &Lane::key) == lanes.end())
      lanes.push_back(lanes_named(*run_.history, {key})[0]);
    QMetaObject::invokeMethod(
        this, [this] { add_lane_->setCurrentIndex(-1); }, Qt::QueuedConnection);
    run_.changed();
  });
  QPushButton* whole = button("Whole run", "whole_run");
  whole->setToolTip("Home, or a double click");
  connect(whole, &QPushButton::clicked, this, [this] { run_.show(whole_span(*run_.history)); });
  auto* hint = new Text(Text::Fit::elided, sized(12));
  hint->say("Wheel zooms, drag pans, click sets the cursor, right click a second one, Esc clears",
            Urgency::idle);

  auto* card = new Card("");
  card->title().hide();
  card->header().addWidget(add_lane_);
  card->header().addWidget(whole);
  card->header().addWidget(hint, 1);
  card->body().addWidget(comparison_);
  card->body().addWidget(timeline_);
  card->body().addWidget(plots_, 1);
  card->body().setContentsMargins(8, 8, 8, 4);
  QBoxLayout* layout = row(this);
  layout->addWidget(split("review_columns", Qt::Horizontal, card, side_, 68));
  setFocusProxy(plots_);
}

QWidget* PlotsPage::make_comparison() {
  compared_name_ = new Text(Text::Fit::elided);
  shift_ = new QDoubleSpinBox;
  shift_->setObjectName("compared_shift");
  shift_->setAccessibleName("Shift of the other run");
  shift_->setRange(-1e7, 1e7);
  shift_->setDecimals(1);
  shift_->setSingleStep(10);
  shift_->setSuffix(" s");
  connect(shift_, &QDoubleSpinBox::valueChanged, this, [this](double seconds) {
    run_.view.compared_shift = Millis::from_si(seconds);
    plots_->update();
  });
  QPushButton* remove = button("Remove", "stop_comparing");
  connect(remove, &QPushButton::clicked, this, [this] {
    run_.compare_with(nullptr);
    plots_->forget_picture();
    run_.changed();
  });
  auto* strip = new QWidget;
  QBoxLayout* layout = row(strip);
  layout->addWidget(compared_name_, 1);
  layout->addWidget(caption("Later by"));
  layout->addWidget(shift_);
  layout->addWidget(remove);
  return strip;
}

void PlotsPage::list_lanes() {
  const std::vector<Lane> lanes = all_lanes(*run_.history);
  bool same = std::cmp_equal(lanes.size(), add_lane_->count());
  for (int i = 0; same && i < add_lane_->count(); ++i)
    same = add_lane_->itemData(i) == qt(lanes[static_cast<std::size_t>(i)].key);
  if (same) return;
  add_lane_->clear();
  for (const Lane& lane : lanes) add_lane_->addItem(qt(lane.title), qt(lane.key));
  add_lane_->setCurrentIndex(-1);
}

void PlotsPage::show_view() {
  comparison_->setVisible(run_.compared != nullptr);
  if (run_.compared)
    compared_name_->say("In blue: " + QFileInfo{qt(run_.compared->log().path())}.fileName());
  shift_->setValue(run_.view.compared_shift.si());
  timeline_->update();
  plots_->update();
  side_->show_cursor();
}

void PlotsPage::show_data() {
  list_lanes();
  plots_->forget_picture();
  side_->show_lists();
  show_view();
}

}  // namespace packwatch::ground::ui
