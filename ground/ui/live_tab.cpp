#include "ground/ui/live_tab.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QSplitter>

#include "common/text/strings.h"
#include "ground/pack/figures.h"
#include "ground/pack/wording.h"
#include "ground/station/session.h"
#include "ground/ui/channel_chart.h"
#include "ground/ui/figure_view.h"
#include "ground/ui/line_list.h"
#include "ground/ui/systems_strip.h"
#include "ground/ui/trend_plot.h"

namespace packwatch::ground::ui {
namespace {

Card* card_of(const QString& title, QWidget* content) {
  auto* card = new Card(title);
  card->title().setHidden(title.isEmpty());
  card->body().addWidget(content, 1);
  return card;
}

LineList::Line line_of(const Alarm& alarm) {
  const bool critical = alarm.raised.severity == Severity::critical;
  std::string text = wall_text(alarm.raised.wall) + "  " + alarm.raised.text;
  if (!alarm.present()) text += " (no longer present)";
  if (!alarm.acknowledged) {
    return {(critical ? "✕ " : "▲ ") + qt(text), critical ? Tone::fault : Tone::warning};
  }
  return {qt(text + ". Acknowledged by " + alarm.acknowledged->person + " at " +
             wall_text(alarm.acknowledged->wall))};
}

}  // namespace

LiveTab::LiveTab(const Session& session) : LiveTab(session.scene()) {}

LiveTab::LiveTab(Scene scene)
    : scene_(std::move(scene)),
      cells_(new ChannelChart("Cells")),
      sensors_(new ChannelChart("Temperatures")),
      span_(new QComboBox),
      trends_(new TrendPlot(TrendPlot::TimeAxis::car_time)),
      alarms_(new LineList("None")),
      events_(new LineList("None yet")) {
  QBoxLayout* tiles = row();
  for (FigureView*& figure : figures_) {
    figure = new FigureView(FigureView::Style::tile);
    tiles->addWidget(figure, &figure == &figures_.back() ? 5 : 2);
  }
  QBoxLayout* layout = column(this);
  layout->addLayout(tiles);
  layout->addWidget(endurance_ = new SystemsStrip);
  layout->addWidget(systems_ = new SystemsStrip);
  layout->addWidget(split("live_rows", Qt::Vertical, make_channels(),
                          split("live_lower", Qt::Horizontal, make_trends(), make_lists(), 66), 38),
                    1);
}

QWidget* LiveTab::make_channels() {
  return split("live_upper", Qt::Horizontal, card_of("", cells_), card_of("", sensors_), 66);
}

QWidget* LiveTab::make_trends() {
  span_->setObjectName("trend_span");
  span_->setAccessibleName("Time span of the trends");
  for (const int minutes : {1, 5, 15, 60}) span_->addItem(QString("%1 min").arg(minutes), minutes);
  Card* card = card_of("Trends: highest and lowest, in car time", trends_);
  card->header().addStretch();
  card->header().addWidget(span_);
  return card;
}

QWidget* LiveTab::make_lists() {
  alarms_->setObjectName("alarms");
  events_->setObjectName("events");
  return split("live_lists", Qt::Vertical, card_of("Alarms", alarms_),
               card_of("Events on the car", events_), 55);
}

void LiveTab::refresh() {
  const auto figures = pack_figures(scene_.pack, scene_.now());
  for (std::size_t i = 0; i < figures.size(); ++i) figures_[i]->show_figure(figures[i]);
  systems_->show_systems(systems_view(scene_.pack, scene_.evidence.trip(), scene_.now()));
  endurance_->show_systems({.figures = scene_.endurance.figures(scene_.pack.live(scene_.now()))});
  refresh_channels();
  refresh_trends();
  refresh_lists();
}

void LiveTab::refresh_channels() {
  const LivePack& pack = scene_.pack;
  const Snapshot latest = pack.latest().value_or(Snapshot{});
  const Freshness freshness = pack.freshness(scene_.now());
  QString old;
  if (freshness == Freshness::recording) old = "NOT LIVE: the end of the recording";
  if (freshness == Freshness::stale) {
    old = "NOT LIVE: " + qt(duration_text(pack.age(scene_.now()))) + " old";
  }
  const Snapshot whole = pack.with_earlier_turns();
  cells_->show_row(marked_old(cell_row(whole, pack.limits()), latest.cells), old);
  sensors_->show_row(
      marked_old(sensor_row(whole, pack.limits(), pack.lately_charging()), latest.sensors), old);
}

void LiveTab::refresh_trends() {
  const Millis span = 60_s * span_->currentData().toInt();
  Millis end = scene_.trend.empty() ? Millis{} : scene_.trend.end();
  // With the link down, time goes on and the lines fall behind it.
  if (scene_.pack.freshness(scene_.now()) == Freshness::stale) {
    end += scene_.pack.age(scene_.now());
  }
  end = std::max(end, span);
  trends_->show_trend(scene_.trend, scene_.pack.limits(), end - span, end);
}

void LiveTab::refresh_lists() {
  std::vector<LineList::Line> lines;
  for (const Alarm& alarm : scene_.alarms) lines.push_back(line_of(alarm));
  alarms_->show_lines(lines);

  lines.clear();
  for (const Event& event : scene_.pack.recent_events()) {
    lines.push_back({qt(clock_text(event.time) + "  " + event_text(event))});
  }
  events_->show_lines(lines);
}

}  // namespace packwatch::ground::ui
