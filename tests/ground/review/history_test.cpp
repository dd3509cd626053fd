#include "ground/review/history.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <filesystem>

#include "ground/plot/line_raster.h"
#include "ground/review/csv_export.h"
#include "ground/review/replay.h"
#include "tests/support/programs.h"
#include "tests/support/test_pit.h"

namespace packwatch::test {
namespace {

using namespace ground;

/// An hour of three cells at 10 Hz, with one spike and one gap, written from its end backwards.
class AnHourOfCells : public testing::Test {
 protected:
  static constexpr Millis spike = 1'234'500_ms;
  static constexpr Range<Millis> gap{2000_s, 2003_s};

  AnHourOfCells() {
    db::Writer writer{log};
    for (Millis time = 3600_s; time > 0_ms; time += -snapshot_period) {
      if (time > gap.low && time < gap.high) continue;
      writer.add(Snapshot{.time = time,
                          .status = {.current = 2_A},
                          .cells = {3700_mV, time == spike ? 2900_mV : 3700_mV, 3650_mV}});
    }
    writer.add(Samples{1500_ms, {{"=motor", "°C", 61.5}}});
    writer.add(Note{1_s, {}, "Crew Two", "=SUM(A1), \"odd\""});
  }

  std::vector<Row> exported(const Excerpt& excerpt) const {
    OutputFile file{scratch.path("out.csv")};
    export_csv(db::Reader{log}, file, excerpt);
    file.commit();
    return rows_of(bytes_of(scratch.path("out.csv")));
  }

  Scratch scratch;
  std::string log = scratch.path("run.db");
};

TEST_F(AnHourOfCells, ASpikeOfOneSampleShowsAtEveryZoom) {
  History history{log};
  for (Millis half = 1_s; half < 1'000'000_s; half = half * 2) {
    const Range<Millis> span{spike - half, spike + half};
    const std::vector<PlotPoint> line = history.line(cell_channel(2), span, 500);
    EXPECT_LE(line.size(), 3000);
    LineRaster raster{{500, 100}, {span.low.si(), span.high.si()}, {2.8, 3.8}, 1};
    raster.add(line);
    const QImage image = raster.image(Qt::black, true);
    int dots = 0;
    for (int x = 246; x < 254; ++x) dots += qAlpha(image.pixel(x, 89)) / 255;
    EXPECT_GT(dots, 0) << half.si() << " s each way";
  }
}

TEST_F(AnHourOfCells, AGapIsNeitherDrawnNorRead) {
  History history{log};
  const Range<Millis> span{gap.low - 10_s, gap.high + 10_s};
  LineRaster raster{{230, 100}, {span.low.si(), span.high.si()}, {3.6, 3.8}, 1};
  raster.add(history.line(cell_channel(1), span, 230));
  const QImage image = raster.image(Qt::black, true);
  const auto drawn = [&](int x) {
    return qAlpha(image.pixel(x, 49)) + qAlpha(image.pixel(x, 50)) > 0;
  };
  EXPECT_TRUE(drawn(90) && drawn(140));
  EXPECT_FALSE(drawn(115));
  EXPECT_FALSE(history.snapshot_at(gap.low + 2_s));
  EXPECT_DOUBLE_EQ(history.value_at(cell_channel(2), spike), 2.9);
}

TEST_F(AnHourOfCells, TheHeatMapIsTheDistanceFromTheMedian) {
  const HeatMap map = History{log}.heat_map({100_s, 200_s}, 10);
  EXPECT_NEAR(map.volts.at(5), 0, 1e-6);
  EXPECT_NEAR(map.volts.at(25), -0.05, 1e-6);
}

TEST_F(AnHourOfCells, AnExcerptHasItsRangeAndChannelsAndNoFormula) {
  const std::vector<Row> rows = exported({{1_s, 1500_ms}, {"cell_*", "note", "=motor"}});
  ASSERT_EQ(rows.size(), 6);
  EXPECT_EQ(rows[0].size(), 6);
  EXPECT_EQ(rows[0].at("note"), "'=SUM(A1), \"odd\"");
  EXPECT_EQ(rows[5].at("'=motor"), "61.5");
  EXPECT_THAT(complaint_of([&] { exported({.channels = {"cell_9_v"}}); }),
              testing::HasSubstr("no channel \"cell_9_v\""));
}

TEST_F(AnHourOfCells, ANoteInAGapAtTheEndOfAnExcerptGoesInItsLastRow) {
  db::Writer{log}.add(Note{gap.low + 1_s, {}, "Crew Two", "Lost the radio"});
  EXPECT_EQ(exported({{gap.low - 1_s, gap.low + 2_s}, {"note"}}).back().at("note"),
            "Lost the radio");
}

TEST_F(AnHourOfCells, EverySoundRowAfterDamageIsRead) {
  db::Connection{log, db::Connection::Mode::read_write}.execute(
      "UPDATE snapshots SET cells = x'ff' WHERE time_ms > 100000 AND time_ms <= 210000");
  for (const Millis end : {220_s, 400_s}) {
    std::int64_t rows = 0;
    db::Reader{log, db::Reader::IfDamaged::read_the_rest}.for_each_snapshot(
        {}, end, [&](const Snapshot& /*snapshot*/) { ++rows; });
    EXPECT_EQ(rows, (end - 110_s).count / snapshot_period.count);
  }
}

TEST_F(AnHourOfCells, ACancelledExportLeavesNoFile) {
  const auto cancelled = [&] {
    OutputFile file{scratch.path("out.csv")};
    export_csv(db::Reader{log}, file, {}, [](double share) {
      if (share > 0.1) throw Cancelled{};
    });
    file.commit();
  };
  EXPECT_THROW(cancelled(), Cancelled);
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator{scratch.path("")}, {}), 1);
}

TEST_F(AnHourOfCells, PlainSqlGetsVoltsAndSeconds) {
  const db::Connection connection{log, db::Connection::Mode::read_only};
  EXPECT_EQ(connection.integer("SELECT cell FROM cell_volts WHERE time_ms = 1234500 AND time_s = "
                               "1234.5 AND volts = 2.9"),
            2);
  EXPECT_EQ(
      connection.integer("SELECT count(*) FROM cell_volts WHERE time_ms <= 1000 AND volts = 3.65"),
      10);
  EXPECT_EQ(connection.integer("SELECT current_a FROM pack WHERE time_ms = 100"), 2);
}

TEST_F(AnHourOfCells, ALogThatIsCutOrDamagedOpensAsFarAsItCanAndIsUnchanged) {
  const std::string whole = bytes_of(log);
  std::string holed = whole;
  holed.replace(whole.size() / 8192 * 4096, 32768, 32768, '\x55');
  for (const std::string& bytes : {whole.substr(0, whole.size() * 9 / 10), holed}) {
    const std::string path = scratch.write("bad.db", bytes);
    const Finished run = run_program("packwatch-cli", {"export", path});
    EXPECT_THAT(run.errors,
                testing::AnyOf(testing::HasSubstr("cut short"), testing::HasSubstr("damaged")));
    EXPECT_GT(std::ranges::count(run.output, '\n'), 20'000);
    EXPECT_FALSE(History{path}.line(cell_channel(1), {0_s, 3600_s}, 100).empty());
    EXPECT_TRUE(bytes_of(path) == bytes);
  }
}

TEST(History, FollowsALogThatIsBeingRecorded) {
  TestPit pit;
  pit.station->sync();
  History history{pit.log()};
  const Millis end = history.extent().high;
  history.line(cell_channel(1), {0_s, 100_s}, 100);
  pit.car.set_cells(3.9);
  pit.run_for(5_s);
  pit.station->finish();
  EXPECT_TRUE(history.refresh());
  EXPECT_GE(history.extent().high, end + 4900_ms);
  EXPECT_NEAR(history.line(cell_channel(1), {0_s, 100_s}, 100).back().value, 3.9, 0.002);
}

TEST(Replay, ShowsTheStationAsItWasForwardsAndBack) {
  TestPit pit;
  pit.run_for(5_s);
  pit.trip();
  pit.station->finish();
  const db::Reader log{pit.log()};
  const Millis tripped = pit.car.trips().at(0).time;
  Replay replay{log, load_clearing_checklist()};
  for (const Millis time : {tripped - 2_s, tripped + 1_s, tripped - 1_s}) {
    replay.go_to(time);
    ASSERT_TRUE(replay.pack().live(replay.now()));
    EXPECT_EQ(replay.pack().latest()->status.state, time > tripped ? State::fault : State::closed);
    EXPECT_EQ(replay.evidence().trip().has_value(), time > tripped);
    EXPECT_EQ(replay.walkthrough().under_way(), time > tripped);
  }
}

}  // namespace
}  // namespace packwatch::test
