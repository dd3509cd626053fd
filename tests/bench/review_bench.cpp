#include <fmt/format.h>

#include <QTest>

#include <filesystem>
#include <map>
#include <utility>

#include "db/writer.h"
#include "ground/fronts/window/charts/plot_library.h"
#include "ground/plot/plotter.h"
#include "ground/review/history.h"
#include "tests/bench/bench.h"
#include "tests/bench/children.h"
#include "tests/support/programs.h"
#include "tests/support/test_window.h"

namespace packwatch::bench {
namespace {

using namespace ground;

constexpr QSize plot_size{1280, 400};

/// When the first plot was on the screen, and the most memory after an analysis and a dive in.
Numbers open_in_the_window(const std::string& log) {
  test::TestWindow pit;
  pit.window->review(QString::fromStdString(log));
  while (!pit.shows("plots")) QTest::qWait(1);
  QWidget& plots = pit.visible("plots");
  plots.repaint();
  const double first_plot = steady_seconds();
  pit.settle();
  for (int zoom = 0; zoom < 18; ++zoom) {
    QTest::keyClick(&plots, Qt::Key_Plus);
    for (int pan = 0; pan < 30; ++pan) {
      QTest::keyClick(&plots, Qt::Key_Right, Qt::ControlModifier);
      plots.repaint();
    }
  }
  return {first_plot, megabytes("VmHWM")};
}

const Child opening{"open", open_in_the_window};

void hold_every_point(QCustomPlot& plot, const History& history) {
  plot.setNotAntialiasedElements(QCP::aeAll);  // As Packwatch's lines are not.
  plot.setViewport({{}, plot_size});
  std::vector<QVector<QCPGraphData>> lines(history.layout().cells);
  history.log().for_each_snapshot({}, db::Reader::end_of_time, [&](const Snapshot& snapshot) {
    for (std::size_t i = 0; i < lines.size(); ++i)
      lines[i].push_back({snapshot.time.si(), snapshot.cells[i].value().si()});
  });
  for (QVector<QCPGraphData>& line : lines)
    plot.addGraph()->data()->set(std::exchange(line, {}), true);
  plot.rescaleAxes();
}

/// The mean of Packwatch's redraws, and of QCustomPlot's. They take turns, because a shared
/// machine's speed drifts by more than the margin of the target.
std::pair<double, double> seconds_for_redraws(History& history) {
  QCustomPlot plot;
  hold_every_point(plot, history);
  const PlotView view{whole_span(history), lanes_named(history, {"cells"})};
  QImage image{plot_size, QImage::Format_RGB32};
  const auto redraw = [&] {
    image.fill(Qt::white);
    QPainter painter{&image};
    paint_lanes(painter, image.rect(), history, view, {.density = 1});
  };
  redraw();
  plot.replot();

  constexpr int turns = 60;
  constexpr int redraws_a_turn = 10;
  double own = 0;
  double baseline = 0;
  for (int turn = 0; turn < turns; ++turn) {
    const double start = steady_seconds();
    for (int i = 0; i < redraws_a_turn; ++i) redraw();
    const double handover = steady_seconds();
    plot.replot();
    own += (handover - start) / redraws_a_turn;
    baseline += steady_seconds() - handover;
  }
  return {own / turns, baseline / turns};
}

/// Commits as often as the recorder does at its fastest.
double seconds_with_a_row_per_value(const test::Scratch& scratch, const std::vector<Snapshot>& day,
                                    int days) {
  const double start = steady_seconds();
  db::Connection connection{scratch.write("rows.db", ""), db::Connection::Mode::read_write};
  connection.execute(
      "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; BEGIN;"
      "CREATE TABLE readings (channel, time_ms, value, PRIMARY KEY (channel, time_ms)) WITHOUT "
      "ROWID");
  db::Statement insert = connection.prepare("INSERT INTO readings VALUES (?, ?, ?)");
  int count = 0;
  for (int repeat = 0; repeat < days; ++repeat) {
    for (const Snapshot& snapshot : day) {
      const Millis time = snapshot.time + day.back().time * repeat;
      int channel = 0;
      for (const auto& cell : snapshot.cells) insert.run(channel++, time, cell);
      for (const auto& sensor : snapshot.sensors) insert.run(channel++, time, sensor);
      insert.run(channel, time, snapshot.status.current);
      if (++count % 8192 == 0) connection.execute("COMMIT; BEGIN");
    }
  }
  connection.execute("COMMIT");
  return steady_seconds() - start;
}

/// The recorded day again and again, with its description and its signals.
double seconds_to_record(const std::string& path, const db::Reader& recorded,
                         const std::vector<Snapshot>& day, int days) {
  std::map<Millis, Samples> samples;
  for (const Signal& signal : recorded.logged_signals())
    recorded.for_each_sample(signal, {}, recorded.end(), [&](Millis time, double value) {
      samples[time].values.push_back({signal.name, signal.unit, value});
    });
  const double start = steady_seconds();
  {
    db::Writer writer{path};
    writer.add(Segment{});
    writer.add(std::make_shared<const db::SegmentDescription>(
        db::SegmentDescription{{}, recorded.description_at({}).value()}));
    for (int repeat = 0; repeat < days; ++repeat) {
      const Millis shift = day.back().time * repeat;
      auto sampled = samples.begin();
      for (Snapshot snapshot : day) {
        for (; sampled != samples.end() && sampled->first <= snapshot.time; ++sampled)
          writer.add(Samples{sampled->first + shift, sampled->second.values});
        snapshot.time += shift;
        writer.add(std::move(snapshot));
        writer.wait_for_room();
      }
    }
  }
  return steady_seconds() - start;
}

void run_review() {
  const test::TestWindow qt;
  const test::Scratch scratch;
  const db::Reader recorded{
      test::simulate_and_record(scratch, {"solar", "--scenario", "race_day"})};
  std::vector<Snapshot> day;
  recorded.for_each_snapshot({}, recorded.end(),
                             [&](const Snapshot& snapshot) { day.push_back(snapshot); });
  for (const auto& [days, times_faster] : {std::pair{1, 8}, {10, 60}}) {
    const std::string hours = fmt::format("{} h: ", 8 * days);
    const std::string log = scratch.path(fmt::format("{}.db", days));
    const double recording = seconds_to_record(log, recorded, day, days);
    const double by_rows = seconds_with_a_row_per_value(test::Scratch{}, day, days);
    figure(hours + "recording", recording, "s");
    figure("  baseline: SQLite, a row for each value", by_rows, "s");
    at_least(10, "  ratio", by_rows / recording, "times");
    at_most(100, hours + "disk for a snapshot, with summaries and signals",
            static_cast<double>(std::filesystem::file_size(log)) /
                static_cast<double>(std::ssize(day) * days),
            "B");

    const double start = steady_seconds();
    const Numbers opened = opening.run(log);
    at_most(1, hours + "from starting the program to the first plot", opened.at(0) - start, "s");
    at_most(300, hours + "most memory, with analysis, zooming and panning", opened.at(1), "MB");

    History history{log};
    const auto [redraw, every_point] = seconds_for_redraws(history);
    figure(hours + "redrawing 28 cells, zoomed out", redraw * 1000, "ms");
    figure("  baseline: QCustomPlot holding every point", every_point * 1000, "ms");
    at_least(times_faster, "  ratio", every_point / redraw, "times");
  }
}

const Group review_group{"review", run_review};

}  // namespace
}  // namespace packwatch::bench
