#include <gmock/gmock.h>

#include <set>

#include "car/sim/bad_radio.h"
#include "db/reader.h"
#include "tests/support/scripted_pit.h"
#include "tests/support/test_car.h"

namespace packwatch::test {
namespace {

Profile large_pack() {
  return load_profile(source_file("tests/fixtures/cases/large-pack-has-holes.toml"));
}

std::set<Millis> refilled_in(const std::string& log) {
  std::set<Millis> times;
  db::Reader{log}.for_each_snapshot({}, db::Reader::end_of_time, [&](const Snapshot& each) {
    if (each.origin != Origin::live) times.insert(each.time);
  });
  return times;
}

TEST(Refill, ALargePackOnALosslessLinkHasNoHoleAndNoRefilledRowEvenAroundATrip) {
  ScriptedPit pit{large_pack(),
                  bytes_of(source_file("tests/fixtures/cases/large-pack-has-holes.csv"))};
  pit.run_to(60_s);
  EXPECT_THAT(refilled_in(pit.log()), testing::IsEmpty());
  int whole = 0;
  db::Reader{pit.log()}.for_each_snapshot(
      1_s, 59_s, [&](const Snapshot& each) { whole += each.pack_voltage().valid() ? 1 : -1000; });
  EXPECT_GT(whole, 150);
}

TEST(Refill, ALosslessLinkOfAnySizeAndRateGetsNoRefilledRow) {
  for (const int cells : {12, 48, 96, 192}) {
    for (const int rate : {50, 200, 700, 2500}) {
      Profile profile = profile_with(cells, cells / 2);
      profile.config.link_bytes_per_second = rate;
      TestCar car{profile};
      car.run_for(40_s);
      for (const Snapshot& each : car.heard.repeated)
        EXPECT_THAT(car.heard.newest, testing::Contains(each.time)) << cells << " at " << rate;
      EXPECT_LE(car.heard.repeated.size(), 2) << cells << " at " << rate;
      EXPECT_THAT(car.heard.notices, testing::IsEmpty());
    }
  }
}

TEST(Refill, OrdinaryLossPutsNoRowOfHistoryAmongALargePacksLiveOnes) {
  TestCar car{large_pack()};
  Heard lossy;
  sim::BadRadio air{sim::parse_radio_faults("loss=0.1"), 1,
                    [&](Bytes bytes) { lossy.receive(bytes); }};
  car.also_to = [&](Bytes frame) { air.send(frame, car.now()); };
  car.run_for(60_s);
  ASSERT_GT(lossy.receiver.meter(0).totals().lost, 50);
  for (const Snapshot& each : lossy.repeated) EXPECT_LE(each.time, lossy.live.at(0).time + 1_s);
}

TEST(Refill, ALargePacksOutageIsRefilledSecondBySecondAlsoAcrossARestart) {
  ScriptedPit pit{large_pack(), "time_s,voltage_v\n0,3.8\n",
                  "20.5 link down\n40.5 link up\n41 restart\n"};
  pit.run_to(100_s);
  const std::set<Millis> refilled = refilled_in(pit.log());
  for (Millis second = 21_s; second <= 40_s; second += 1_s)
    EXPECT_TRUE(refilled.contains(second)) << second.count;
  EXPECT_GE(*refilled.begin(), 21_s);
  EXPECT_LE(*refilled.rbegin(), 41_s);
}

}  // namespace
}  // namespace packwatch::test
