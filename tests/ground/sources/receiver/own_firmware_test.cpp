// What docs/protocol.md promises to a team with its own firmware.
#include "common/can_segments.h"
#include "db/reader.h"
#include "tests/ground/sources/receiver/own_car.h"
#include "tests/support/hex.h"
#include "tests/support/programs.h"

namespace packwatch::test::own {
namespace {

using testing::HasSubstr;
using testing::Not;

const std::vector<std::int32_t> cell_2_high{3700, 4210, 3700, 3700};

TEST_F(OwnCar, SendsThePagesExampleByteForByte) {
  time_ms = 100;
  const Message body =
      Message{}.number(snapshot::state, state::closed).steps(snapshot::cell_steps_mv, {3700, 3695});
  const std::string page = bytes_of(source_file("docs/protocol.md"));
  EXPECT_EQ(frame(packet(packet::snapshot, body).octets()),
            from_hex(page.substr(page.find("\nframe ") + 7)));
}

TEST_F(OwnCar, ATripARebootAndAClearNeedOnlyTheLeast) {
  describe(described({a_limit(fault::over_voltage, 4200).sint(limit::clear, 4000)}));
  report(an_event(kind::boot, 0, 0));
  EXPECT_TRUE(measure(reading()).status.any_contactor_closed());
  report(a_trip(1, time_ms));
  const Status tripped = measure(reading(state::fault, cell_2_high)).status;
  EXPECT_EQ(tripped.latched, FaultSet{Fault::over_voltage});
  EXPECT_EQ(tripped.present, FaultSet{Fault::over_voltage});
  EXPECT_TRUE(tripped.flags.has(Flag::contactors_unknown));
  EXPECT_EQ(heard.trip.value().finding.place, Place::cell);
  const std::string key = heard.trip->key();

  reboot(7);
  describe(described({a_limit(fault::over_voltage, 4200).sint(limit::clear, 4000)}));
  EXPECT_FALSE(measure(reading(state::fault)).status.latched.empty());
  latch(a_trip(1, 1000).fixed(event::boot_id, 0x12345678, 4));
  EXPECT_EQ(heard.trip->key(), key);
  EXPECT_FALSE(measure(reading(state::fault, {3700, 4100, 3700, 3700})).status.present.empty());
  const Status rested = measure(reading(state::fault)).status;
  EXPECT_EQ(rested.latched, FaultSet{Fault::over_voltage});
  EXPECT_TRUE(rested.present.empty());

  const Status cleared = measure(reading(state::open)).status;
  EXPECT_TRUE(cleared.latched.empty() && cleared.flags.empty());
  EXPECT_EQ(heard.events.size(), 2);
  EXPECT_EQ(heard.segments.size(), 2);
  expect_told();
}

TEST_F(OwnCar, ItsPiecesOnCanMayBePadded) {
  SegmentReader bus{0x7C0};
  for (time_ms = 0; time_ms < 100'000; time_ms += 1000) {
    for (Octets piece : can_pieces(frame(packet(packet::snapshot, reading()).octets()))) {
      piece.resize(8);
      heard.receive(bus.read(0x7C0, false, piece));
    }
  }
  EXPECT_EQ(heard.live.size(), 100);
  EXPECT_EQ(heard.receiver.counts().bad_frames, 0);
}

Message half(std::uint64_t before, std::uint64_t total) {
  return Message{}
      .steps(snapshot::cell_steps_mv, {3600 + static_cast<int>(before), 3700})
      .text(snapshot::bleeding, {static_cast<char>(1 << before)})
      .message(snapshot::part,
               Message{}.number(part::cells_before, before).number(part::cells, total));
}

TEST_F(OwnCar, PartsAreJoinedWithTheirBleedingCells) {
  for (const std::uint64_t before : {0U, 2U}) send(packet::snapshot, half(before, 4));
  EXPECT_EQ(heard.live.at(0).cells.at(2).value(), 3602_mV);
  EXPECT_TRUE(heard.live[0].is_bleeding(0) && heard.live[0].is_bleeding(2));
  expect_told();
}

TEST_F(OwnCar, PartsStampedAsTheyAreSentAreJoinedToo) {
  for (const std::uint64_t before : {0U, 2U}) {
    time_ms += 10;
    send(packet::snapshot, half(before, 4));
  }
  EXPECT_EQ(heard.live.at(0).pack_voltage().value(), 14'602_mV);
  expect_told({"Packet.time_ms"});
}

TEST_F(OwnCar, SomeOfTheCellsNeverPassForThePack) {
  EXPECT_FALSE(measure(half(0, 0)).pack_voltage().valid());
  describe(described().without(description::sensors));
  time_ms += 1000;
  for (const std::uint64_t before : {0U, 2U}) send(packet::snapshot, half(before, 2));
  EXPECT_EQ(heard.live.back().pack_voltage().value(), 14'602_mV);
  EXPECT_FALSE(measure(reading(state::open, {3700, 3700, 3700})).pack_voltage().valid());
  EXPECT_EQ(heard.live.back().cells.at(2).value(), 3700_mV);
  expect_told({"Part.cells", "Snapshot.cell_steps_mv"});
}

TEST_F(OwnCar, APackTooLargeKeepsTheCellsThatFit) {
  const Snapshot& kept = measure(reading(state::open, std::vector<std::int32_t>(200, 3700)));
  EXPECT_EQ(kept.cells.size(), max_cells);
  EXPECT_EQ(kept.cells[190].value(), 3700_mV);
  EXPECT_FALSE(kept.pack_voltage().valid());
  expect_told({"Snapshot.cell_steps_mv"});
}

TEST_F(OwnCar, ABadFieldIsNamedOnceAndTheRestIsKept) {
  for (int i = 0; i < 3; ++i) {
    const Snapshot& kept =
        measure(reading()
                    .sint(snapshot::current_ma, 2'000'000'000 - i)
                    .fixed(snapshot::speed_dkmh, 0x42200000, 4)
                    .packed(snapshot::sensor_validity, {0, 2})
                    .message(snapshot::summary, Message{}.sint(1, 3700).sint(3, 3700)));
    EXPECT_EQ(kept.pack_voltage().value(), 14'800_mV);
    EXPECT_FALSE(kept.status.current.valid() || kept.status.speed.valid() ||
                 kept.sensors.at(0).valid() || kept.summary.value().lowest_cell);
  }
  expect_told({"Snapshot.current_ma", "Snapshot.speed_dkmh", "Snapshot.sensor_validity",
               "Summary.lowest_cell"});
  EXPECT_EQ(heard.receiver.counts().bad_frames, 0);
}

TEST_F(OwnCar, AnotherCarsMistakesAreNotOurs) {
  measure(reading());
  car_id = 2;
  measure(reading().sint(snapshot::current_ma, 2'000'000'000));
  expect_told();
}

TEST_F(OwnCar, ATimeOfDayOrATimeThatStandsIsNamed) {
  time_ms = 1'800'000'000'000;
  send(packet::snapshot, reading());
  EXPECT_EQ(heard.receiver.counts().strays, 1);
  expect_told({"Packet.time_ms"});

  Heard other;
  time_ms = 0;
  for (int i = 0; i < 9; ++i) other.receive(frame(packet(packet::snapshot, reading()).octets()));
  EXPECT_THAT(other.notices, testing::ElementsAre(HasSubstr("Packet.time_ms does not rise")));
}

TEST_F(OwnCar, ASequenceThatStandsOrWrapsLosesNothing) {
  describe(described());
  for (int i = 0; i < 600; ++i) {
    sequence = static_cast<std::uint16_t>(65'300 + i);
    measure(reading());
  }
  expect_told();
  for (int i = 0; i < 600; ++i) {
    sequence = i < 300 ? static_cast<std::uint8_t>(i) : 0;
    measure(reading());
  }
  EXPECT_EQ(heard.newest.size(), 1200);
  EXPECT_EQ(heard.segments.size(), 1);
  expect_told({"Packet.sequence"});
}

TEST_F(OwnCar, ABootIdThatNeverChangesStillGivesEachRunItsPlace) {
  for (const int seconds : {5, 700, 20}) {
    reboot(0);
    for (int i = 0; i < seconds; ++i) {
      measure(reading(state::open, {3000 + seconds, 1, 1, 1}));
      if (i == 10) describe(described());
    }
    report(a_trip(1, time_ms));
  }
  EXPECT_EQ(heard.segments.size(), 3);
  EXPECT_EQ(heard.events.size(), 3);
  EXPECT_EQ(heard.newest.back(), heard.events.back().time);
  expect_told({"Packet.boot_id"});
}

TEST_F(OwnCar, ARunPlayedAgainIsNoReboot) {
  for (int run = 0; run < 2; ++run) {
    reboot(5);
    describe(described());
    for (int i = 0; i < 900; ++i) measure(reading());
  }
  EXPECT_EQ(heard.segments.size(), 1);
  EXPECT_EQ(heard.newest.size(), 900);
  expect_told();
}

TEST_F(OwnCar, LimitsGetTheirSignPlaceWarningAndClear) {
  describe(described({a_limit(fault::over_current_discharge, 100'000).sint(limit::warn, 80'000),
                      a_limit(fault::under_voltage, 2800),
                      a_limit(fault::over_voltage, 16'800).number(limit::place, place::string),
                      a_limit(fault::over_temperature_discharge, 600),
                      a_limit(fault::under_temperature_charge, 0),
                      a_limit(fault::under_temperature_discharge, -50)}));
  const auto marks = [](const auto& each) {
    return std::tuple{each.place, each.trip.count, each.warn.count, each.clear.count};
  };
  EXPECT_EQ(marks(limits().current[0]), std::tuple(Place::current_sensor, -100'000, -80'000, 0));
  EXPECT_EQ(marks(limits().voltage[0]), std::tuple(Place::cell, 2800, 2850, 2800));
  EXPECT_EQ(marks(limits().voltage[1]), std::tuple(Place::string, 16'800, 16'600, 16'800));
  EXPECT_EQ(marks(limits().temperature[0]), std::tuple(Place::sensor, 600, 560, 600));
  EXPECT_EQ(marks(limits().temperature[1]), std::tuple(Place::sensor, 0, 40, 0));
  EXPECT_EQ(marks(limits().temperature[2]), std::tuple(Place::sensor, -50, 0, 0));
  expect_told();
}

TEST_F(OwnCar, ABadLimitCostsNoOther) {
  describe(described({a_limit(fault::under_voltage, 2800).sint(limit::warn, 2700),
                      a_limit(fault::over_voltage, 4200).sint(limit::clear, 4300),
                      a_limit(fault::under_voltage, 3), a_limit(fault::none, 4200),
                      a_limit(fault::over_voltage, 16'800), a_limit(50, 1)}));
  ASSERT_EQ(limits().size(), 2);
  EXPECT_EQ(limits().voltage[0].warn, 2850_mV);
  EXPECT_EQ(limits().voltage[1].clear, 4200_mV);
  expect_told({"Limit.warn", "Limit.clear", "Limit.trip", "Limit.fault", "Limit.place"});
}

TEST_F(OwnCar, ALimitsPlaceGivesWayToItsSize) {
  describe(described({a_limit(fault::under_voltage, 2800).number(limit::place, place::string),
                      a_limit(fault::over_voltage, 117'600).number(limit::place, place::cell),
                      a_limit(fault::over_current_charge, -20'000)})
               .number(description::cells, 28));
  EXPECT_EQ(limits().voltage[0].place, Place::cell);
  EXPECT_EQ(limits().voltage[1].place, Place::string);
  EXPECT_EQ(limits().current[0].trip, 20_A);
  expect_told({"Limit.place", "Limit.trip"});
}

class OwnLimitCount : public OwnCar, public testing::WithParamInterface<std::tuple<int, int>> {};

TEST_P(OwnLimitCount, ASpreadListArrivesWholeHoweverItIsCounted) {
  const auto count = static_cast<std::uint64_t>(std::get<0>(GetParam()));
  const auto before = static_cast<std::uint64_t>(std::get<1>(GetParam()));
  for (int round = 0; round < 8; ++round) {
    describe(described({a_limit(fault::over_voltage, 4200), a_limit(fault::under_voltage, 2800)})
                 .number(description::limit_count, count));
    describe(described({a_limit(fault::over_temperature_discharge, 600)})
                 .number(description::limit_count, count)
                 .number(description::limits_before, before));
  }
  EXPECT_EQ(limits().size(), 3);
  count == 3 ? expect_told() : expect_told({"Description.limit_count"});
}

INSTANTIATE_TEST_SUITE_P(Counts, OwnLimitCount,
                         testing::Combine(testing::Values(0, 1, 2, 3, 9), testing::Values(0, 2)));

TEST_F(OwnCar, WithNoDigestTheLimitsMakeOne) {
  describe(described({a_limit(fault::over_voltage, 4200)}));
  const std::uint64_t before = heard.description.value().digest;
  describe(described({a_limit(fault::over_voltage, 4250)}));
  EXPECT_EQ(limits().voltage[0].trip, 4250_mV);
  EXPECT_NE(heard.description->digest, before);
  expect_told();

  for (const int trip : {4200, 4300})
    describe(described({a_limit(fault::over_voltage, trip)}).fixed(description::digest, 9, 8));
  EXPECT_EQ(limits().voltage[0].trip, 4300_mV);
  expect_told({"Description.digest"});
}

TEST_F(OwnCar, WithNoLiveIntervalTheSnapshotsShowIt) {
  describe(described().without(description::live_interval_ms));
  measure(reading());
  measure(reading());
  EXPECT_EQ(heard.description.value().live_interval, 1_s);
  expect_told();
}

TEST_F(OwnCar, ANameThatIsNotUtf8CostsNoLimit) {
  describe(described({a_limit(fault::over_voltage, 4200)})
               .text(description::name,
                     "K\xE4"
                     "fer"));
  EXPECT_EQ(heard.description.value().name, "K?fer");
  EXPECT_EQ(limits().size(), 1);
  expect_told({"Description.name"});
}

Message with_segment(std::uint64_t before, const std::string& name, std::uint64_t cells) {
  return described()
      .number(description::segment_count, 2)
      .number(description::segments_before, before)
      .message(description::segments,
               Message{}.text(segment::name, name).number(segment::cells, cells));
}

TEST_F(OwnCar, SegmentsAreJoinedNamedAndRenewed) {
  describe(with_segment(1, "", 3));
  EXPECT_FALSE(heard.description);
  describe(with_segment(0, "front", 1));
  EXPECT_EQ(heard.description.value().segments, (PackSegments{{"front", 1}, {"2", 3}}));
  heard.description.reset();
  describe(with_segment(1, "", 3));
  describe(with_segment(0, "nose", 2));
  EXPECT_FALSE(heard.description);
  describe(with_segment(1, "", 2));
  EXPECT_EQ(heard.description.value().segments, (PackSegments{{"nose", 2}, {"2", 2}}));
  expect_told();
}

TEST_F(OwnCar, ASegmentBeyondThePackIsLeftOut) {
  describe(with_segment(0, "", 3));
  describe(with_segment(1, "", 3));
  EXPECT_EQ(heard.description.value().segments, (PackSegments{{"1", 3}}));
  expect_told({"Description.segments"});
}

TEST_F(OwnCar, ASegmentThatNeverComesCostsNoLimit) {
  for (int round = 0; round < 5; ++round)
    describe(
        with_segment(0, "", 3).message(description::limits, a_limit(fault::over_voltage, 4200)));
  EXPECT_EQ(limits().size(), 1);
  expect_told({"Description.segment_count"});
}

TEST_F(OwnCar, LatchedBitsMakeTheStateAFault) {
  const Status status = measure(reading().number(snapshot::latched, 2)).status;
  EXPECT_EQ(status.state, State::fault);
  EXPECT_TRUE(status.any_contactor_closed());
  expect_told();
  EXPECT_FALSE(measure(reading().number(snapshot::latched, 1)).status.latched.empty());
  expect_told({"Snapshot.latched"});
}

TEST_F(OwnCar, AFaultsNumberInPlaceOfItsBitIsGivenAwayByTheLatch) {
  measure(reading());
  latch(a_trip(1, 1000).number(event::fault, fault::under_voltage));
  const Message wrong = reading(state::fault).number(snapshot::latched, fault::under_voltage);
  EXPECT_TRUE(measure(wrong).status.latched.has(Fault::under_voltage));
  expect_told({"Snapshot.latched"});
}

TEST_F(OwnCar, ALatchThatNoSnapshotShowsHoldsUntilItStops) {
  measure(reading());
  report(a_trip(1, 1000));
  for (int i = 0; i < 10; ++i) {
    EXPECT_EQ(measure(reading(state::open)).status.latched, FaultSet{Fault::over_voltage}) << i;
    latch(a_trip(1, 1000));
  }
  for (int i = 0; i < 3; ++i) measure(reading(state::open));
  EXPECT_EQ(measure(reading(state::open)).status.state, State::open);
  expect_told({"Snapshot.state"});
}

TEST_F(OwnCar, AFaultWithNoLatchIsNamed) {
  for (int i = 0; i < 70; ++i) ASSERT_FALSE(measure(reading(state::fault)).status.latched.empty());
  expect_told({"Packet.latch"});
}

TEST_F(OwnCar, StandingAndChargingFollowFromTheReadings) {
  const auto at = [&](int speed, int current) {
    return measure(reading().sint(snapshot::speed_dkmh, speed).sint(snapshot::current_ma, current))
        .status;
  };
  EXPECT_EQ(at(0, 0).motion(), Motion::stopped);
  EXPECT_EQ(at(5, 0).motion(), Motion::moving);
  EXPECT_TRUE(at(0, 2000).flags.has(Flag::charging));
  EXPECT_FALSE(at(0, -2000).flags.has(Flag::charging));
  expect_told();
  const Message wrong =
      reading().sint(snapshot::speed_dkmh, 500).number(snapshot::flags, 1 << flag::stopped);
  EXPECT_EQ(measure(wrong).status.motion(), Motion::moving);
  expect_told({"Snapshot.flags"});
}

TEST_F(OwnCar, EventsWithNoNumberAreKeptApartAndListedOnce) {
  for (const std::uint64_t time : {1000U, 2000U}) {
    measure(reading(state::fault));
    report(a_trip(0, time));
    report(a_trip(0, time));
    latch(a_trip(0, time));
  }
  EXPECT_EQ(heard.events.size(), 2);
  expect_told();
  report(an_event(kind::cleared, 4, 2000));
  report(an_event(kind::closed, 4, 2000));
  EXPECT_EQ(heard.events.size(), 4);
  expect_told({"Event.number"});
}

TEST_F(OwnCar, ASecondTripWithNoNumberAndNoTimeIsStillASecondTrip) {
  std::set<std::string> keys;
  for (int trip = 0; trip < 2; ++trip) {
    measure(reading());
    report(a_trip(0, 0));
    for (int i = 0; i < 3; ++i) {
      measure(reading(state::fault));
      latch(a_trip(0, 0));
      keys.insert(heard.trip.value().key());
    }
  }
  EXPECT_EQ(keys.size(), 2);
  ASSERT_EQ(heard.events.size(), 2);
  EXPECT_EQ(heard.events[1].time, 5_s);
  expect_told({"Event.time_ms"});
}

TEST_F(OwnCar, ALatchFromAnEarlierBootWithoutItsIdIsTheSameTrip) {
  time_ms = 5000;
  report(a_trip(1, 5000));
  const std::string key = heard.trip.value().key();
  reboot(7);
  for (int i = 0; i < 9; ++i) {
    measure(reading(state::fault));
    latch(a_trip(1, 5000));
    ASSERT_EQ(heard.trip->key(), key);
  }
  expect_told({"Event.boot_id"});
}

TEST_F(OwnCar, ADischargeTripIsNegativeHoweverItIsSent) {
  measure(reading());
  report(
      a_trip(1, 1000).number(event::fault, fault::over_current_discharge).without(event::channel));
  EXPECT_EQ(heard.trip.value().finding,
            (Finding{Fault::over_current_discharge, Place::current_sensor, 0, -4210, -4200}));
}

/// What a command says of a capture from another team's firmware.
std::string said_of(const std::string& capture, const std::string& command) {
  const Scratch scratch;
  const std::string log = scratch.path("run.db");
  const std::string from = "file:" + source_file("tests/fixtures/cases/" + capture);
  EXPECT_THAT(run_program("packwatch-cli", {"record", "--from", from, "--log", log}).errors,
              HasSubstr("skipped 0 bad frames"));
  const db::Reader stored{log};
  EXPECT_EQ(stored.description_at(stored.end()).value().limits.size(), 1);
  EXPECT_TRUE(stored.notes().empty());
  const Finished run = run_program("packwatch-cli", {command, log});
  EXPECT_EQ(run.status, 0);
  return run.output;
}

TEST(OwnCapture, APositiveDischargeLimitIsNotReachedAtFiveAmperes) {
  EXPECT_THAT(said_of("protocol-discharge-sign.bin", "findings"), Not(HasSubstr("over-current")));
}

TEST(OwnCapture, TheChecklistStaysOpenWhileTheStateIsFault) {
  EXPECT_THAT(
      said_of("protocol-latched.bin", "checklists"),
      testing::AllOf(HasSubstr("trip"), Not(HasSubstr("cleared")), Not(HasSubstr("ended"))));
}

TEST(OwnCapture, ALimitNeedsNoCount) {
  EXPECT_THAT(said_of("protocol-limit-count.bin", "findings"), Not(HasSubstr("Limit reached")));
}

TEST(OwnCapture, ALimitNeedsNoWarning) {
  EXPECT_THAT(said_of("protocol-no-warn.bin", "findings"),
              HasSubstr("Limit reached: under-voltage"));
}

}  // namespace
}  // namespace packwatch::test::own
