// What is drawn is what was measured, live and in Review.
#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>

#include "db/writer.h"
#include "ground/review/history.h"
#include "ground/rules/trend/trend_rule.h"
#include "ground/series/trend.h"
#include "tests/support/scripted_pit.h"

namespace packwatch::test {
namespace {

using namespace ground;
using testing::IsEmpty;

std::ptrdiff_t breaks_in(const std::vector<PlotPoint>& line) {
  return std::ranges::count_if(line, [](PlotPoint point) { return std::isnan(point.value); });
}

std::ptrdiff_t holes_in(const HeatMap& map) {
  return std::ranges::count_if(map.volts, [](float volts) { return std::isnan(volts); });
}

bool only_rises(const std::vector<PlotPoint>& line) {
  return line.size() > 1 && breaks_in(line) == 0 &&
         std::ranges::is_sorted(line, {}, &PlotPoint::value);
}

/// Ten minutes of a rising current. Every second is logged a second time, with its extremes and
/// one of the four cells, and in the outage only so. Every third falls on the time of a live
/// snapshot.
class ALogWithRefills : public testing::Test {
 protected:
  static constexpr Range<Millis> outage{400'300_ms, 440'200_ms};

  ALogWithRefills() {
    write();
    db::Reader{log}.for_each_snapshot({}, 600_s, [&](const Snapshot& row) { trend.add(row); });
  }

  void write() const {
    db::Writer writer{log};
    const auto current = [](Millis time) { return Milliamps{static_cast<int>(time.count / 10)}; };
    for (Millis time = 100_ms; time < 600_s; time += 300_ms) {
      if (time > outage.low && time < outage.high) continue;
      writer.add(Snapshot{.time = time,
                          .status = {.current = current(time)},
                          .cells = {3700_mV, 3700_mV, 3700_mV, 3650_mV}});
    }
    for (Millis time = 1_s; time <= 600_s; time += 1_s) {
      Snapshot second{
          .time = time, .origin = Origin::history, .status = {.current = current(time)}};
      second.cells.resize(4);
      second.cells[static_cast<std::size_t>(time.count / 1000 % 4)] = 3700_mV;
      second.summary =
          Summary{.least_current = current(time - 900_ms), .most_current = current(time)};
      writer.add(second);
    }
  }

  Scratch scratch;
  std::string log = scratch.path("run.db");
  Trend trend;
};

TEST_F(ALogWithRefills, ThoseThatFillNoGapLeaveNoHatchingHoleOrTooth) {
  History history{log};
  const Range<Millis> whole{2_s, 390_s};
  for (const Range<Millis> span : {{127'500_ms, 128'500_ms}, {100_s, 130_s}, whole}) {
    for (const int columns : {800, 60}) {
      SCOPED_TRACE(testing::Message() << span.low.si() << " s in " << columns << " columns");
      EXPECT_THAT(trend.refilled(span.low, span.high), IsEmpty());
      EXPECT_TRUE(
          only_rises(trend.points(Trend::Line::least_current, span.low, span.high, columns)));
      EXPECT_EQ(breaks_in(history.line(cell_channel(4), span, columns)), 0);
      EXPECT_EQ(holes_in(history.heat_map(span, columns)), 0);
      for (const Range<Millis> hatched : history.refilled(span, columns))
        EXPECT_GT(hatched.low, whole.high);
    }
    EXPECT_TRUE(only_rises(history.line(measure_channel(Measure::current), span, 800)));
  }
  EXPECT_DOUBLE_EQ(history.value_at(cell_channel(4), 128_s), 3.65);
}

TEST_F(ALogWithRefills, ARealOutageIsHatchedAtEveryZoom) {
  History history{log};
  for (const std::vector<Range<Millis>>& hatched :
       {trend.refilled(0_s, 600_s), history.refilled({390_s, 450_s}, 800),
        history.refilled({0_s, 600_s}, 100)}) {
    ASSERT_EQ(hatched.size(), 1);
    EXPECT_NEAR(hatched[0].low.si(), outage.low.si(), 1.5);
    EXPECT_NEAR(hatched[0].high.si(), outage.high.si(), 1.5);
  }
}

TEST_F(ALogWithRefills, TheCurrentInAnOutageIsABandBetweenItsExtremes) {
  const std::vector<PlotPoint> line =
      History{log}.line(measure_channel(Measure::current), {390_s, 450_s}, 800);
  const auto parting = std::ranges::find_if(line, [](PlotPoint p) { return std::isnan(p.value); });
  ASSERT_NE(parting, line.end());
  const std::vector lower(line.begin(), parting);
  const std::vector upper(parting + 1, line.end());
  EXPECT_TRUE(only_rises(upper));
  EXPECT_TRUE(only_rises({std::ranges::find(lower, 401, &PlotPoint::time), lower.end()}));
  EXPECT_NEAR(std::ranges::find(lower, 420, &PlotPoint::time)->value, 41.91, 1e-6);
  EXPECT_NEAR(std::ranges::find(upper, 420, &PlotPoint::time)->value, 42, 1e-6);
}

Profile large_pack_at(int bytes_per_second) {
  Profile profile = load_profile(source_file("tests/fixtures/cases/large-pack-has-holes.toml"));
  profile.config.link_bytes_per_second = bytes_per_second;
  return profile;
}

TEST(ALosslessLink, DrawsALargePackWholeHoweverThinItIs) {
  for (const int bytes_per_second : {2500, 700, 300}) {
    SCOPED_TRACE(testing::Message() << bytes_per_second << " bytes a second");
    ScriptedPit pit{large_pack_at(bytes_per_second),
                    bytes_of(source_file("tests/fixtures/cases/large-pack-has-holes.csv"))};
    pit.run_to(60_s);
    const Trend& trend = pit.station().rule<TrendRule>().trend();
    EXPECT_THAT(trend.refilled(2_s, 60_s), IsEmpty());
    EXPECT_EQ(breaks_in(trend.points(Trend::Line::lowest_cell, 2_s, 60_s, 800)), 0);
    History history{pit.log()};
    for (const Range<Millis> span : {Range<Millis>{10_s, 50_s}, {31'500_ms, 32'500_ms}}) {
      const std::vector<PlotPoint> line = history.line(cell_channel(87), span, 800);
      EXPECT_EQ(breaks_in(line), 0);
      EXPECT_LE(line.front().time, span.low.si());
      EXPECT_GE(line.back().time, span.high.si());
      EXPECT_EQ(holes_in(history.heat_map(span, 800)), 0);
      EXPECT_THAT(history.refilled(span, 800), IsEmpty());
    }
  }
}

TEST(ALosslessLink, StillBreaksTheLineOfACellWhoseLeadIsOpen) {
  for (const int bytes_per_second : {2500, 300}) {
    ScriptedPit pit{large_pack_at(bytes_per_second), "time_s,cell_5_v\n0,3.7\n15,open\n30,3.7\n"};
    pit.run_to(45_s);
    EXPECT_EQ(breaks_in(History{pit.log()}.line(cell_channel(5), {5_s, 45_s}, 800)), 1)
        << bytes_per_second;
  }
}

}  // namespace
}  // namespace packwatch::test
