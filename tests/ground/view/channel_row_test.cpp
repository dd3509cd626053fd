#include "ground/view/channel_row.h"

#include <gmock/gmock.h>

#include "tests/support/scripted_pit.h"

namespace packwatch::test {
namespace {

using namespace ground;
using testing::ElementsAre;
using testing::IsEmpty;

/// 140 cells within `each_way` of 3.8 V.
Snapshot scattered_cells(int each_way) {
  Snapshot snapshot;
  for (int cell = 0; cell < 140; ++cell)
    snapshot.cells.emplace_back(Millivolts{3800 + cell * 37 % (2 * each_way + 1) - each_way});
  return snapshot;
}

std::vector<std::string> names_in(const ChannelRow& row) {
  std::vector<std::string> names;
  for (const ChannelBar& bar : row.bars) {
    if (!bar.brief.empty()) names.push_back(bar.brief);
  }
  return names;
}

TEST(ChannelRows, TheWeakCellOfALargePackIsNamedAndNoOther) {
  ScriptedPit pit{load_profile(source_file("tests/fixtures/cases/large-pack-has-holes.toml")),
                  bytes_of(source_file("tests/fixtures/cases/large-pack-has-holes.csv"))};
  pit.run_to(2_s);
  EXPECT_THAT(names_in(pit.view().live.cells), IsEmpty());
  pit.run_to(10_s);
  EXPECT_THAT(names_in(pit.view().live.cells), ElementsAre("87: 80 mV low"));
  EXPECT_THAT(names_in(pit.view().live.sensors), ElementsAre("41: 44.0 °C", "42: 43.0 °C"));
}

TEST(ChannelRows, EvenScatterBlamesNoCellHoweverWide) {
  for (const int each_way : {1, 15, 60, 200})
    EXPECT_THAT(names_in(cell_row(scattered_cells(each_way), {})), IsEmpty()) << each_way;
}

TEST(ChannelRows, ACollapsedCellNeitherMovesTheScaleNorHidesASecond) {
  Snapshot snapshot = scattered_cells(15);
  snapshot.cells[3] = 2000_mV;
  snapshot.cells[9] = 3720_mV;
  const ChannelRow row = cell_row(snapshot, {});
  EXPECT_THAT(names_in(row), ElementsAre("4: 1800 mV low", "10: 80 mV low"));
  EXPECT_DOUBLE_EQ(row.reach(), 0.1);
}

TEST(ChannelRows, TheScaleGrowsAtOnceAndDoesNotFlipBack) {
  double reach = 0;
  std::vector<double> reaches;
  for (const int each_way : {15, 95, 105, 95, 105, 60, 40})
    reaches.push_back(reach = cell_row(scattered_cells(each_way), {}).reach(reach));
  EXPECT_THAT(reaches, ElementsAre(0.1, 0.1, 0.2, 0.2, 0.2, 0.2, 0.1));
}

TEST(ChannelRows, CellsOfAnotherTurnAreNotHeldAgainstThoseUnderLoad) {
  Snapshot whole = scattered_cells(5);
  Snapshot latest;
  latest.cells.resize(140);
  for (std::size_t i = 20; i < 40; ++i) whole.cells[i] = latest.cells[i] = 3600_mV;
  const ChannelRow row = cell_row(whole, latest, {}, {});
  EXPECT_THAT(names_in(row), IsEmpty());
  EXPECT_TRUE(row.bars[0].old);
  EXPECT_FALSE(row.bars[20].old);
}

TEST(ChannelRows, SegmentsGroupTheBarsThatThereAre) {
  Snapshot snapshot = scattered_cells(0);
  snapshot.cells[86] = 3720_mV;
  const ChannelRow row =
      cell_row(snapshot, {}, {{"1", 80, 4}, {"lid", 0, 2}, {"rear", 80, 4}, {"spare", 9, 0}});
  EXPECT_THAT(row.segments, ElementsAre(BarGroup{"1", 0, 80}, BarGroup{"rear", 80, 60}));
  EXPECT_EQ(row.bars[86].words, "Cell 87 (segment rear, cell 7): 3.720 V, 80 mV below the rest");
}

}  // namespace
}  // namespace packwatch::test
