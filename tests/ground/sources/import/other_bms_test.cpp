// Another maker's BMS on a live bus, through the shipped maps.
#include <gmock/gmock.h>

#include "common/text/strings.h"
#include "db/reader.h"
#include "ground/rules/charging/charging_rule.h"
#include "ground/rules/clearing/clearing_rule.h"
#include "ground/rules/trips/trip_rule.h"
#include "ground/sources/import/mapped_bus.h"
#include "ground/view/banner_view.h"
#include "tests/support/test_pit.h"

namespace packwatch::test {
namespace {

using namespace ground;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

BusFrame bus_frame(std::uint32_t id, const std::vector<int>& bytes) {
  BusFrame frame{id, id > 0x7FF, static_cast<std::uint8_t>(bytes.size())};
  std::ranges::transform(bytes, frame.data.begin(),
                         [](int byte) { return static_cast<std::uint8_t>(byte); });
  return frame;
}

class OtherBms : public testing::Test {
 protected:
  void use(const std::vector<std::string>& maps) {
    station.start_links({"can:can0"}, false);
    station.read_bus_through(load_maps(maps));
  }

  /// Sends `frames` ten times a second.
  void run_for(Millis duration) {
    for (const Millis end = now.steady + duration; now.steady < end;) {
      now = {now.steady + snapshot_period, now.wall + snapshot_period};
      for (const auto& [id, bytes] : frames) station.receive(bus_frame(id, bytes), now);
      station.tick(now);
    }
  }

  void start_bmu(const std::string& more = "") {
    use({"prohelion-bmu", scratch.write("limits.toml", more)});
    frames = {{0x601, {0, 0, 0, 0, 0x2C, 1, 0xFA, 0}},
              {0x602, {0x74, 0x0E, 0x00, 0x80, 0x8C, 0xF1, 0xD8, 0x0E}}};
    run_for(4_s);
  }

  BannerView banner() const { return banner_view(station, {}, now); }
  const Snapshot& latest() const { return station.pack().latest().value(); }

  Scratch scratch;
  Station station{{scratch.path("run.db")}};
  Moment now{1_s, 1'800'000'000_s};
  std::map<std::uint32_t, std::vector<int>> frames;
};

TEST_F(OtherBms, WhatItDoesNotReportIsUnknown) {
  start_bmu();
  EXPECT_THAT(
      latest().cells,
      ElementsAre(Reading{3700_mV}, Reading<Millivolts>{Validity::implausible}, Reading{3800_mV}));
  EXPECT_THAT(latest().sensors, ElementsAre(Reading{25_degC}));
  EXPECT_FALSE(latest().status.current.valid());
  EXPECT_EQ(ask(Check::isolated, &latest().status).truth, Truth::unknown);
  EXPECT_TRUE(station.rule<ClearingRule>().clearing().can_begin_by_hand());
  frames.erase(0x601);
  run_for(3_s);
  EXPECT_FALSE(latest().sensors.at(0).valid());
  frames.clear();
  run_for(3_s);
  EXPECT_THAT(banner().title, HasSubstr("NO LINK"));
}

TEST_F(OtherBms, ALimitCrossedIsAnAlarmAndNeverATrip) {
  start_bmu("[[limit]]\nfault = \"over_voltage\"\nalarm_v = 3.79");
  frames[0x602] = {0x74, 0x0E, 0x00, 0x80, 0x74, 0x0E, 0xD8, 0x0E};
  run_for(1_s);
  EXPECT_EQ(banner().title, "LIMIT CROSSED");
  EXPECT_EQ(station.alarms().sounding(), Severity::critical);
  for (const Alarm& alarm : station.alarms().alarms())
    EXPECT_THAT(lower_case(alarm.raised.text), testing::Not(HasSubstr("trip")));
  EXPECT_FALSE(station.rule<ClearingRule>().walkthrough().under_way());
  station.finish();
  EXPECT_THAT(db::Reader{station.log_path()}.events(), IsEmpty());
}

TEST_F(OtherBms, ItsOwnFlagStartsTheChecklistAndItsClearIsRecorded) {
  start_bmu();
  frames[0x6F7] = {0, 1};
  frames[0x6FD] = {0x04, 0};
  run_for(1_s);
  EXPECT_EQ(banner().title, "BMS FAULT, PACK ISOLATED");
  EXPECT_EQ(banner().detail, "Over-temperature");
  EXPECT_TRUE(station.rule<ClearingRule>().walkthrough().under_way());
  EXPECT_TRUE(station.rule<TripRule>().evidence().at_trip());
  frames.erase(0x6FD);
  run_for(5_s);
  EXPECT_EQ(latest().status.state, State::fault);
  frames[0x6FD] = {0, 0};
  run_for(1_s);
  EXPECT_EQ(station.rule<ClearingRule>().walkthrough().progress().clear.value().action,
            "cleared_without_checklist");
}

TEST_F(OtherBms, ALateBoardJoinsThePackAndACurrentInStartsACharge) {
  start_bmu();
  frames[0x605] = {0x74, 0x0E};
  frames[0x6FA] = {0, 0, 0, 0, 0x10, 0x27, 0, 0};
  run_for(90_s);
  EXPECT_EQ(latest().cells.size(), 4);
  EXPECT_EQ(latest().status.current.value(), 10_A);
  EXPECT_TRUE(station.rule<ChargingRule>().tracker().open());
}

TEST_F(OtherBms, ItsSegmentsAreNamedOnlyOnceTheWholePackIsHeard) {
  start_bmu("[[segment]]\nname = \"front\"\ncells = 3\n[[segment]]\ncells = 1");
  EXPECT_EQ(latest().cells.size(), 3);
  EXPECT_THAT(station.pack().description().value().segments, IsEmpty());
  frames[0x605] = {0x74, 0x0E};
  run_for(10_s);
  EXPECT_THAT(station.pack().description().value().segments,
              ElementsAre(PackSegment{"front", 3}, PackSegment{"2", 1}));
  station.finish();
  EXPECT_THAT(db::Reader{station.log_path()}.notes().at(0).text,
              HasSubstr("limits.toml:1: the segments hold 4 cells, and the pack has 3"));
}

TEST_F(OtherBms, FoxBmsLeavesOutWhatItMarksInvalid) {
  use({"foxbms"});
  frames = {{0x250, {1, 0x37, 0x3A, 0x3B, 0x60, 0, 0, 0}},
            {0x260, {0, 0x02, 0, 0xFB, 0, 0, 0, 0}},
            {0x233, {0, 0, 0, 0, 0, 0, 0x03, 0xE8}}};
  run_for(4_s);
  EXPECT_THAT(latest().cells, ElementsAre(Reading{3700_mV}, Reading{3800_mV}));
  EXPECT_THAT(latest().sensors, ElementsAre(Reading{-5_degC}));
  EXPECT_EQ(latest().status.current.value(), -10_A);
}

TEST_F(OtherBms, AMapOfAnotherBusSaysSo) {
  use({"orion"});
  frames = {{0x123, {1}}};
  run_for(4_s);
  EXPECT_THAT(station.bus()->summary(), HasSubstr("describes none of its frames"));
}

TEST(OtherDevices, AreLoggedBesideAPackwatchCar) {
  TestPit pit;
  pit.station->read_bus_through(load_maps({"wavesculptor", "elmar-mppt", "elcon"}));
  for (int step = 0; step < 50; ++step) {
    pit.station->receive(bus_frame(0x610, {0, 0, 0xA0, 0x42, 0, 0, 0xA0, 0x40}), pit.now());
    pit.run_for(100_ms);
  }
  pit.station->finish();
  const db::Connection log{pit.log(), db::Connection::Mode::read_only};
  EXPECT_GT(
      log.integer(
          "SELECT count(*) FROM signal_values WHERE name = 'MPPT 2 ArrayVoltage' AND value = 80"),
      3);
  EXPECT_EQ(log.integer("SELECT count(*) FROM segments"), 1);
  EXPECT_EQ(pit.banner().title, "PACK OK");
}

TEST(Checksums, MatchTheirPublishedCheckValues) {
  using enum MappedChecksum::Kind;
  for (const auto& [kind, check] : {std::pair{crc8_j1850, 0x4B},
                                    {exclusive_or, 0x31},
                                    {sum, 0xDD},
                                    {sum_with_id_and_length, 0xE8}}) {
    BusFrame frame = bus_frame(1, {'1', '2', '3', '4', '5', '6', '7', '8', '9', check});
    EXPECT_TRUE(checksum_holds(kind, frame, 9));
    frame.data[2] ^= 4;
    EXPECT_FALSE(checksum_holds(kind, frame, 9));
  }
}

}  // namespace
}  // namespace packwatch::test
