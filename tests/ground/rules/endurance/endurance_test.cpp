#include <gmock/gmock.h>

#include "ground/rules/endurance/endurance_rule.h"
#include "ground/view/endurance_tiles.h"
#include "tests/support/test_pit.h"

namespace packwatch::test {
namespace {

using namespace ground;

TEST(Endurance, GivesTimeAndDistanceFromTheRecentAverage) {
  TestPit pit;
  pit.car.world.demand.value = -10;
  pit.car.world.speed.value = 72;
  pit.run_for(610_s);
  const Snapshot* const live = pit.station->pack().live(pit.now());
  const std::vector<Tile> tiles = pit.view().live.endurance;
  EXPECT_EQ(tiles.at(1).value, "1.01 kW");
  EXPECT_EQ(tiles.at(2).value, "14.0 Wh/km");
  // 36 % of 190 Ah, at 28 times 3.42 V on the way down.
  EXPECT_NEAR(live->gauges.get<WattHours>(Gauge::energy_wh).value().si(), 6550, 150);
  EXPECT_THAT(tiles.at(3).value, testing::MatchesRegex("6 h .. min, 4.. km"));
  EXPECT_EQ(endurance_tiles(pit.station->rule<EnduranceRule>().endurance(), nullptr).at(3).value,
            "–");
}

}  // namespace
}  // namespace packwatch::test
