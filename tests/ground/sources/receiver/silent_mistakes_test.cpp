// A sender's mistakes that would switch alarms off, or falsify the record, if nothing were said.
#include <set>

#include "car/sim/bad_radio.h"
#include "tests/ground/sources/receiver/own_car.h"
#include "tests/support/test_car.h"

namespace packwatch::test::own {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

const Message with_a_limit = described({a_limit(fault::over_voltage, 4200)});

class WrappingClock : public OwnCar, public testing::WithParamInterface<int> {};

TEST_P(WrappingClock, KeepsRisingAndSoDoItsEvents) {
  const std::uint64_t period = std::uint64_t{1} << GetParam();
  const std::uint64_t start = period - 20'000;
  const std::uint64_t tripped = start + 30'000;
  for (std::uint64_t now = start; now < start + 200'000; now += 1000) {
    time_ms = now % period;
    describe(with_a_limit);
    if (now >= tripped) latch(a_trip(1, tripped % period));
    send(packet::snapshot, reading(now >= tripped ? state::fault : state::closed));
  }
  ASSERT_EQ(heard.newest.size(), 200);
  EXPECT_EQ(heard.newest.back() - heard.newest.front(), 199_s);
  ASSERT_EQ(heard.events.size(), 1);
  EXPECT_EQ(heard.events[0].time - heard.newest.front(), 30_s);
  expect_told({"Packet.time_ms"});
}

INSTANTIATE_TEST_SUITE_P(Bits, WrappingClock, testing::Values(16, 32));

TEST_F(OwnCar, ARestartJustWhereAClockWouldWrapIsARestart) {
  time_ms = 64'000;
  measure(reading());
  reboot(2);
  for (int i = 0; i < 3; ++i) measure(reading());
  EXPECT_EQ(heard.segments.size(), 2);
  expect_told();
}

TEST_F(OwnCar, MicrosecondsAreNamed) {
  describe(with_a_limit);
  for (; time_ms < 5'000'000; time_ms += 100'000) send(packet::snapshot, reading());
  expect_told({"Packet.time_ms"});
}

TEST_F(OwnCar, ALimitThatCannotBeMeantIsNamedAndANickelCellsIsKept) {
  for (const Message& wrong :
       {a_limit(fault::over_temperature_discharge, 6000), a_limit(fault::under_voltage, 300),
        a_limit(fault::under_temperature_discharge, -2000),
        a_limit(fault::over_current_discharge, 50'000'000)}) {
    Heard other;
    const Message body = described({wrong, a_limit(fault::under_voltage, 900)});
    other.receive(frame(packet(packet::description, body).octets()));
    EXPECT_EQ(other.description.value().limits.size(), 1);
    EXPECT_THAT(other.notices, ElementsAre(HasSubstr("Limit.trip")));
  }
}

TEST_F(OwnCar, NoDescriptionIsNamedUnlessItMayHaveBeenLost) {
  for (int i = 0; i < 300; ++i) {
    if (i % 10 == 0) ++sequence;
    measure(reading());
  }
  expect_told();
  for (int i = 0; i < 100; ++i) measure(reading());
  expect_told({"Packet.description"});
}

TEST_F(OwnCar, NoLimitsAndNoStateAreNamed) {
  for (int i = 0; i < 30; ++i) {
    describe(described());
    measure(reading().without(snapshot::state));
  }
  expect_told({"Description.limits", "Snapshot.state"});
}

TEST_F(OwnCar, SnapshotsThatAreNeverLiveAreNamed) {
  for (; time_ms < 30'000; time_ms += 1000) {
    describe(with_a_limit);
    send(packet::snapshot, reading().number(snapshot::origin, 1));
  }
  expect_told({"Snapshot.origin"});
}

class WrongChannel : public OwnCar, public testing::WithParamInterface<std::uint64_t> {};

TEST_P(WrongChannel, IsLeftOutOfItsTrip) {
  describe(with_a_limit);
  measure(reading());
  latch(a_trip(1, 1000).number(event::place, place::cell).number(event::channel, GetParam()));
  EXPECT_EQ(heard.trip.value().finding, (Finding{Fault::over_voltage, Place::none, 0, 4210, 4200}));
  expect_told({"Event.channel"});
}

INSTANTIATE_TEST_SUITE_P(Channels, WrongChannel, testing::Values(0, 5));

TEST_F(OwnCar, OpenBesideALatchNeverReadsAsAClear) {
  measure(reading());
  for (time_ms = 2000; time_ms < 12'000; time_ms += 1000) {
    latch(a_trip(1, 2000));
    send(packet::snapshot, reading(state::open));
    EXPECT_EQ(heard.live.back().status.latched, FaultSet{Fault::over_voltage}) << time_ms;
  }
  expect_told({"Snapshot.state"});
}

TEST_F(OwnCar, ALatchStampedAsItIsSentIsOneTripUntilItIsCleared) {
  for (std::size_t trips = 1; trips <= 2; ++trips) {
    measure(reading());
    for (int i = 0; i < 10; ++i) {
      measure(reading(state::fault));
      latch(a_trip(0, time_ms));
    }
    EXPECT_EQ(heard.events.size(), trips);
  }
  EXPECT_EQ(heard.trip.value().time, 13_s);
  expect_told({"Event.time_ms"});
}

/// The notices of stations that join our own firmware's run, one every 37 s, through `faults`.
std::set<std::string> notices_through(const std::string& faults, int cells, int rate) {
  Profile profile = profile_with(cells, cells / 4);
  profile.config.link_bytes_per_second = rate;
  TestCar car{profile};
  std::array<Heard, 4> stations;
  std::size_t joined = 0;
  sim::BadRadio air{sim::parse_radio_faults(faults), 1, [&](Bytes bytes) {
                      for (Heard& each : std::span{stations}.first(joined)) each.receive(bytes);
                    }};
  car.also_to = [&](Bytes frame) { air.send(frame, car.now()); };
  while (joined < stations.size()) {
    car.world.cutoff = ++joined > 2;
    car.run_for(37_s);
  }
  car.run_for(100_s);
  std::set<std::string> notices;
  for (const Heard& each : stations) notices.insert(each.notices.begin(), each.notices.end());
  return notices;
}

TEST(OurFirmware, GetsNoNoticeOnAThinOrALossyLink) {
  for (const int rate : {50, 200, 50'000}) {
    for (const int cells : {4, 96}) {
      for (const char* const faults : {"loss=0", "loss=0.8,burst=4"})
        EXPECT_THAT(notices_through(faults, cells, rate), IsEmpty()) << rate << cells << faults;
    }
  }
}

TEST(OurFirmware, IsToldOfALinkThatCutsMostFramesAndNotOfOneThatDamagesSome) {
  EXPECT_THAT(notices_through("rate=1000", 96, 2500), ElementsAre(HasSubstr("bytes_per_second")));
  EXPECT_THAT(notices_through("bit_errors=1e-4", 96, 2500), IsEmpty());
}

}  // namespace
}  // namespace packwatch::test::own
