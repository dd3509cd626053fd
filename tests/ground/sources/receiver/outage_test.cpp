#include <gmock/gmock.h>

#include <set>

#include "car/sim/bad_radio.h"
#include "common/can_segments.h"
#include "db/reader.h"
#include "ground/rules/trend/trend_rule.h"
#include "tests/support/test_pit.h"

namespace packwatch::test {
namespace {

using namespace ground;
using testing::HasSubstr;

class Outages : public testing::Test, public TestPit {
 protected:
  std::map<Millis, Snapshot> logged() {
    station->finish();
    std::map<Millis, Snapshot> all;
    db::Reader{log()}.for_each_snapshot({}, db::Reader::end_of_time,
                                        [&](const Snapshot& each) { all[each.time] = each; });
    return all;
  }
  void use_radio(const std::string& faults) {
    air.emplace(sim::parse_radio_faults(faults), 1,
                [this](Bytes bytes) { station->receive(bytes, now()); });
    car.also_to = [this](Bytes frame) { air->send(frame, car.now()); };
  }
  std::optional<sim::BadRadio> air;
};

TEST_F(Outages, FiveMinutesAreRefilledWithin90sWhereverTheRoundIsAndEvenAfterATrip) {
  for (const Millis before : {401_s, 17_s, 29_s, 41_s}) {
    run_for(before);
    const std::int64_t first = car.now().count / 1000 + 1;
    link_up = false;
    run_for(295_s);
    before == 41_s ? trip() : run_for(3_s);
    run_for(2_s);
    link_up = true;
    const Millis back = car.now();
    run_for(90_s);

    const auto rows = logged();
    for (std::int64_t s = first; s < first + 299; ++s) {
      ASSERT_TRUE(rows.contains(1_s * s)) << "second " << s - first << " of " << first;
      ASSERT_NE(rows.at(1_s * s).origin, Origin::live) << s;
    }
    for (Millis time = back + 200_ms; time < back + 89_s; time += 100_ms) {
      ASSERT_TRUE(rows.contains(time)) << (time - back).count << " ms after " << back.count;
      ASSERT_EQ(rows.at(time).origin, Origin::live);
    }
  }
  const db::Reader stored{log()};
  EXPECT_EQ(stored.outages().size(), 4);
  EXPECT_EQ(stored.freeze_frame(car.trips().at(0).time).value().sensors[2].value(), 61_degC);
  EXPECT_THAT(station->receiver().meter(0).summary(now()), HasSubstr("0 % lost"));
  EXPECT_THAT(station->receiver().meter(0).summary(now()), HasSubstr("4 outages"));
}

TEST_F(Outages, ASpikeBetweenSecondsIsKeptAndNothingRefilledIsShownAsLive) {
  link_up = false;
  run_for(5300_ms);
  car.world.demand.value = -200;
  car.world.cells[3].value = 3.1;
  run_for(200_ms);
  car.world = sim::World{car.profile};
  run_for(5_s);
  link_up = true;
  for (int i = 0; i < 100; ++i) {
    run_for(100_ms);
    ASSERT_TRUE(!station->pack().live(now()) ||
                station->pack().latest()->time > car.now() - 300_ms);
  }
  const Summary second = logged().at(11_s).summary.value();
  EXPECT_EQ(second.lowest_cell, (Located<Millivolts>{3100_mV, 4}));
  EXPECT_EQ(second.least_current.value(), -200_A);
  EXPECT_EQ(station->rule<TrendRule>().trend().refilled({}, 20_s).size(), 1);
}

TEST_F(Outages, WithAThirdLostAndBitErrorsNoWrongValueIsLoggedAndEveryTripIs) {
  use_radio("loss=0.3,burst=3,bit_errors=1e-4,dropped_bytes=1e-4");
  for (int i = 0; i < 20; ++i) {
    car.set_cells(3.5 + i * 0.013);
    car.world.demand.value = i - 30;
    trip();
    car.press_button();
    car.switch_off_and_on();
  }
  run_for(120_s);
  const auto rows = logged();
  std::size_t compared = 0;
  for (const Snapshot& truth : car.heard.live) {
    const auto row = rows.find(truth.time);
    if (row == rows.end()) continue;
    ++compared;
    ASSERT_TRUE(row->second.cells == truth.cells && row->second.sensors == truth.sensors &&
                row->second.status == truth.status);
  }
  EXPECT_EQ(compared, rows.size());
  EXPECT_LT(compared, car.heard.live.size() * 9 / 10);
  EXPECT_GT(station->counts().bad_frames, 100);
  const std::vector<Event> events = db::Reader{log()}.events();
  EXPECT_EQ(car.trips().size(), 20);
  EXPECT_THAT(events, testing::IsSupersetOf(car.trips()));
}

TEST_F(Outages, RadioAndCanMergeAndEachCarriesOnAlone) {
  station->start_links({"serial:radio", "can:bus"}, false);
  SegmentReader segments{default_telemetry_can_id};
  car.on_can = [&](const CanFrame& frame) {
    station->receive(segments.read(frame.id, frame.extended, Bytes{frame.data}.first(frame.length)),
                     now(), 1);
  };
  std::set<std::string> packets;
  station->pass_on_to(
      {[&](Bytes packet) { EXPECT_TRUE(packets.emplace(packet.begin(), packet.end()).second); }});
  run_for(5_s);
  car.world.radio_jammed = true;
  run_for(5_s);
  car.world.radio_jammed = false;
  run_for(1_s);
  car.world.can_dead = true;
  run_for(5_s);
  const auto rows = logged();
  for (Millis time = 3200_ms; time < 18_s; time += 100_ms)
    ASSERT_EQ(rows.at(time).origin, Origin::live) << time.count;
  EXPECT_EQ(station->receiver().meter(0).totals().outages, 1);
}

TEST_F(Outages, AnotherTeamsCarIsIgnoredAndNamedEvenIfItSpeaksFirstAfterARestart) {
  restart_station();
  TestCar rival{"eco"};
  rival.also_to = [&](Bytes frame) { station->receive(frame, now()); };
  rival.run_for(3_s);
  run_for(1_s);
  EXPECT_EQ(station->pack().latest()->cells.size(), 28);
  EXPECT_EQ(station->counts().other_cars.at(2).name, "eco");
}

TEST_F(Outages, AWrongBaudRateGetsAHint) {
  station->start_links({"serial:/dev/ttyUSB0@9600"}, false);
  use_radio("bit_errors=0.2");
  run_for(2_s);
  EXPECT_THAT(station->receiver().meter(0).hint(), HasSubstr("baud rate"));
  use_radio("");
  run_for(200_ms);
  EXPECT_EQ(station->receiver().meter(0).hint(), "");
}

TEST(LostCanFrame, CostsOnePacketAndARepeatedOneCostsNone) {
  TestCar car;
  std::vector<CanFrame> bus;
  car.on_can = [&](const CanFrame& frame) {
    if (frame.id == default_telemetry_can_id) bus.push_back(frame);
  };
  car.run_for(1_s);
  const auto packets_in = [](const std::vector<CanFrame>& frames) {
    Heard heard;
    SegmentReader segments{default_telemetry_can_id};
    for (const CanFrame& frame : frames)
      heard.receive(segments.read(frame.id, false, Bytes{frame.data}.first(frame.length)));
    return heard.receiver.counts().packets;
  };
  const std::uint64_t all = packets_in(bus);
  ASSERT_GT(all, 15);
  for (std::ptrdiff_t i = 40; i < 140; ++i) {
    std::vector<CanFrame> changed = bus;
    changed.insert(changed.begin() + i, changed[static_cast<std::size_t>(i)]);
    EXPECT_EQ(packets_in(changed), all);
    changed.erase(changed.begin() + i, changed.begin() + i + 2);
    EXPECT_GE(packets_in(changed), all - 1);
  }
}

TEST(ThinLink, StaysInItsRateWithExtremesAtOnceAndCellsInTurn) {
  for (const int rate : {60, 200}) {
    Profile profile = profile_with(96, 24);
    profile.config.link_bytes_per_second = rate;
    TestCar car{profile};
    car.world.cells[77].value = 3.333;
    car.run_for(300_s);
    EXPECT_LE(car.heard.receiver.counts().bytes, rate * 302 + 500);
    const Snapshot& last = car.heard.live.back();
    EXPECT_EQ(last.survey().cells.lowest, (Located<Millivolts>{3333_mV, 78}));
    EXPECT_EQ(last.pack_voltage().value(), 3600_mV * 95 + 3333_mV);
    EXPECT_LE(car.now() - last.time, car.heard.description.value().live_interval * 3);

    LivePack pack;
    for (const Snapshot& snapshot : car.heard.live) pack.hear(snapshot, {});
    EXPECT_TRUE(extremes<Millivolts>(pack.with_earlier_turns().cells).complete()) << rate;
    car.world.cutoff = true;
    car.run_for(100_ms);
    EXPECT_EQ(car.trips().size(), 1) << rate;
  }
}

}  // namespace
}  // namespace packwatch::test
