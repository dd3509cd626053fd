#include "ground/ui/charge_history.h"

#include <QBoxLayout>
#include <QHeaderView>
#include <QTreeWidget>

#include "common/text/input_error.h"
#include "common/text/strings.h"
#include "db/reader.h"
#include "ground/station/station.h"
#include "ground/ui/trend_plot.h"

namespace packwatch::ground::ui {
namespace {

constexpr Millis point_interval = 5_s;
/// A long charge is read from the log in pieces, so that the window keeps moving.
constexpr Millis piece = 1200_s;

QStringList columns_of(const ChargeRecord& charge) {
  return {qt(clock_text(charge.start)),
          qt(clock_text(charge.end - charge.start)),
          QString::number(charge.amp_hours, 'f', 2),
          QString::number(charge.watt_hours, 'f', 0),
          QString("%1 mV").arg(charge.spread.count),
          qt(with_unit(charge.hottest)),
          charge.ended_because.empty() ? "Under way" : qt(charge.ended_because)};
}

}  // namespace

ChargeHistory::ChargeHistory(const Station& station)
    : Card("Choose one to compare it with the newest"),
      station_(station),
      list_(new QTreeWidget),
      plot_card_(new Card("")),
      plot_(new TrendPlot(TrendPlot::TimeAxis::car_time)) {
  list_->setObjectName("charges");
  list_->setHeaderLabels({"Began", "Took", "Ah", "Wh", "Spread", "Hottest", "Ended"});
  list_->setRootIsDecorated(false);
  list_->setFrameShape(QFrame::NoFrame);
  list_->header()->setSectionResizeMode(QHeaderView::ResizeToContents);
  body().addWidget(list_, 1);
  plot_card_->body().addWidget(plot_, 1);
}

const Trend& ChargeHistory::course_of(const ChargeRecord& charge) {
  Course& course = courses_[charge.start];
  const Millis from = std::max(charge.start, course.read_to + point_interval);
  const Millis to = std::min(charge.end, from + piece);
  if (from > to) return course.trend;
  course.trend.expect_every(point_interval * 2);
  try {
    db::Reader{station_.log_path()}.for_each_snapshot(from, to, [&](const Snapshot& snapshot) {
      if (snapshot.time < course.read_to + point_interval) return;
      course.read_to = snapshot.time;
      course.trend.add({.time = snapshot.time - charge.start, .summary = snapshot.extremes()});
    });
  } catch (const InputError&) {
    // The status bar says what is wrong with the log.
  }
  if (to < charge.end - 10_s || !charge.ended_because.empty())
    course.read_to = std::max(course.read_to, to - point_interval + 1_ms);
  return course.trend;
}

void ChargeHistory::refresh() {
  const std::vector<ChargeRecord>& charges = station_.charging().charges();
  while (list_->topLevelItemCount() < std::ssize(charges))
    list_->insertTopLevelItem(0, new QTreeWidgetItem);
  const ChargeRecord* chosen = nullptr;
  int place = 0;
  for (auto charge = charges.rbegin(); charge != charges.rend(); ++charge, ++place) {
    QTreeWidgetItem& item = *list_->topLevelItem(place);
    const QStringList columns = columns_of(*charge);
    for (int i = 0; i < columns.size(); ++i) item.setText(i, columns[i]);
    item.setToolTip(6, columns.back());
    if (item.isSelected() && place > 0) chosen = &*charge;
  }

  if (charges.empty()) {
    plot_card_->title().setText(
        "A charge appears here by itself, once current flows into the standing car");
    return plot_->show_trend(Trend{}, station_.pack().limits(), {}, 60_s);
  }
  const ChargeRecord& newest = charges.back();
  const Millis length =
      std::max({60_s, newest.end - newest.start, chosen ? chosen->end - chosen->start : Millis{}});
  plot_card_->title().setText(
      "The newest charge, from its start" +
      (chosen ? ". Dotted: the one at " + qt(clock_text(chosen->start)) : ""));
  plot_->show_trend(course_of(newest), station_.pack().limits(), {}, length,
                    chosen ? &course_of(*chosen) : nullptr);
}

}  // namespace packwatch::ground::ui
