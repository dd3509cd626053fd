#include <gmock/gmock.h>

#include "car/sim/scenario.h"
#include "car/sim/trace.h"
#include "common/text/data_files.h"
#include "common/text/text_file.h"
#include "tests/support/scratch.h"
#include "tests/support/test_car.h"

namespace packwatch::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

void play(const Profile& profile, sim::Stimulus& stimulus, Heard& heard) {
  sim::Simulation{profile, stimulus, {[&](Bytes frame) { heard.receive(frame); }}}.run();
}

std::vector<Snapshot> snapshots_of(const std::string& csv) {
  const Profile profile = load_profile("solar");
  sim::Trace trace{profile, "t.csv", decode_text(csv)};
  Heard heard;
  play(profile, trace, heard);
  return heard.live;
}

const Snapshot& at(const std::vector<Snapshot>& rows, Millis time) {
  return rows.at(
      static_cast<std::size_t>(std::ranges::find(rows, time, &Snapshot::time) - rows.begin()));
}

std::string complaint_about(const std::string& csv) {
  return complaint_of([&] { snapshots_of(csv); });
}

TEST(Trace, TheFirstRowIsTimeZeroAndEachRowHoldsUntilTheNext) {
  const auto rows = snapshots_of("time_s,voltage_v\n100,3.5\n102,3.7\n103,3.7\n");
  EXPECT_EQ(at(rows, 1900_ms).cells[0].value(), 3500_mV);
  EXPECT_EQ(at(rows, 2000_ms).cells[0].value(), 3700_mV);
  EXPECT_EQ(rows.back().time, 3_s);
}

TEST(Trace, OneChannelOverridesTheCommonColumn) {
  const auto rows =
      snapshots_of("time_s,cell_2_v,voltage_v\n0,3.9,3.5\n1,,3.5\n2,open,3.5\n3,open,\n");
  EXPECT_EQ(at(rows, 500_ms).cells[1].value(), 3900_mV);
  EXPECT_EQ(at(rows, 1500_ms).cells[1].value(), 3500_mV);
  EXPECT_EQ(at(rows, 2500_ms).cells[1].validity(), Validity::open);
}

TEST(Trace, ACellsCurrentIsMultipliedAndFlowsOnlyWhileClosed) {
  const auto rows = snapshots_of("time_s,current_a\n0,-1\n2,-1\n");
  EXPECT_NEAR(at(rows, 300_ms).status.current.value().si(), 0, 0.2);
  EXPECT_NEAR(rows.back().status.current.value().si(), -56, 0.2);
}

TEST(Trace, ASpreadsheetsExportReadsTheSame) {
  EXPECT_EQ(snapshots_of("\xEF\xBB\xBFTime_s; Voltage_V\r\n0;3,55\r\n\r\n1;\"3,6\"\r\n;\r\n"),
            snapshots_of("time_s,voltage_v\n0,3.55\n1,3.6\n"));
}

TEST(Trace, BadInputGetsItsFileAndLine) {
  EXPECT_THAT(complaint_about("time_s,voltage_v\n0,3.6\n1,high\n"),
              AllOf(HasSubstr("t.csv:3:"), HasSubstr("voltage_v"), HasSubstr("high")));
  EXPECT_THAT(complaint_about("time_s\n0\n2\n1\n"), HasSubstr("t.csv:4:"));
  EXPECT_THAT(complaint_about("time_s,voltage_v\n0,nan\n"), HasSubstr("t.csv:2:"));
  EXPECT_THAT(complaint_about("t,voltage_v\n0,3.6\n"), HasSubstr("time_s"));
  EXPECT_THAT(complaint_about(""), HasSubstr("t.csv"));
  for (const char* const column :
       {"cut_in_write\n0,-1", "cut_in_write\n0,0.5", "bus_offset_v\n0,open"})
    EXPECT_THAT(complaint_about(std::string{"time_s,"} + column + "\n"), HasSubstr("t.csv:2:"));
}

TEST(Trace, AColumnForACellThatThePackLacksIsIgnoredWithAWarning) {
  const sim::Trace trace{load_profile("solar"), "t.csv",
                         "time_s,lap,voltage_v,cell_29_v\n0,1,3.6,3.6\n"};
  EXPECT_THAT(trace.warnings(), testing::ElementsAre(HasSubstr("cell_29_v")));
}

TEST(Trace, ALastLineThatEndsInsideANumberIsLeftOut) {
  const sim::Trace trace{load_profile("solar"), "t.csv",
                         "time_s,voltage_v,current_a\n0,3.7,-1\n1,3.7,-1\n2,3.7,-"};
  EXPECT_THAT(trace.warnings(), testing::ElementsAre(HasSubstr("t.csv:4: the last line is cut")));
}

TEST(Scenario, EachTripsItsOwnFaultThenIsClearedAndRestarted) {
  for (const std::string& name : shipped_names("profiles")) {
    const Profile profile = load_profile(name);
    for (const sim::Plot& plot : sim::plots_for(profile.config)) {
      if (plot.trouble == Fault::none) continue;
      SCOPED_TRACE(name + " " + plot.name);
      sim::Scenario scenario{profile, plot, true, 1};
      Heard heard;
      play(profile, scenario, heard);
      EXPECT_EQ(heard.trip.value().finding.fault, sim::is_passive(profile.config, plot.trouble)
                                                      ? Fault::external_cutoff
                                                      : plot.trouble);
      EXPECT_EQ(heard.of_kind(EventKind::cleared).size(), 1);
      EXPECT_EQ(heard.live.back().status.state, State::closed);
    }
  }
}

TEST(Scenario, TheSameSeedGivesTheSameRunAndCellsDiffer) {
  const Profile profile = load_profile("solar");
  const auto run = [&](std::uint32_t seed) {
    sim::Scenario scenario{profile, sim::find_plot(profile, "demo"), true, seed};
    Heard heard;
    play(profile, scenario, heard);
    return heard.live;
  };
  const auto first = run(1);
  EXPECT_TRUE(first == run(1));
  EXPECT_FALSE(first == run(2));
  const Extremes<Millivolts> cells = first.at(100).survey().cells;
  EXPECT_GT(cells.highest->value - cells.lowest->value, 5_mV);
}

}  // namespace
}  // namespace packwatch::test
