#include <deque>
#include <random>

#include "db/reader.h"
#include "ground/station/station.h"
#include "tests/ground/sources/receiver/own_car.h"
#include "tests/support/scratch.h"

namespace packwatch::test::own {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::IsEmpty;

constexpr std::int32_t ours_mv = 3700;
constexpr std::int32_t theirs_mv = 3300;

/// Two cars on one channel, told apart by their cells.
class TwoCars : public testing::Test {
 protected:
  struct Car : Sender {
    std::string name;
    std::int32_t cell_mv = 0;
    bool heard = false;
  };

  TwoCars() {
    ours.heard = true;
    theirs.boot_id = 0xBEEF;
    theirs.time_ms = 3'600'000;
    open();
  }

  void open(ground::Station::Options options = {}) {
    if (station) station->finish();
    station.reset();
    options.log_path = scratch.path("run.db");
    station.emplace(options);
    station->start_links({"radio", "relay"}, false);
  }
  Moment now() const { return {clock, clock + 1'800'000'000_s}; }

  /// Both cars run, whether they are heard or not.
  void run_for(Millis duration) {
    for (const Millis end = clock + duration; clock < end; clock += 100_ms) {
      for (Car* const car : {&theirs, &ours}) {
        if (car->time_ms % 2000 == 0) {
          emit(*car, packet::description,
               described({a_limit(fault::over_voltage, 4200)})
                   .text(description::name, car->name)
                   .number(description::live_interval_ms, 100));
        }
        emit(*car, packet::snapshot, reading(state::closed, std::vector(4, car->cell_mv)));
        car->time_ms += 100;
      }
    }
  }
  void emit(Car& car, int field, const Message& body) {
    const Octets sent = frame(car.packet(field, body).octets());
    if (car.heard) carry(sent);
  }

  std::optional<std::int32_t> shown() const {
    const Snapshot* const live = station->pack().live(now());
    return live ? std::optional{live->cells[0].value().count} : std::nullopt;
  }
  db::Reader log() {
    station->finish();
    return db::Reader{scratch.path("run.db")};
  }
  std::vector<std::string> notices() {
    std::vector<std::string> texts;
    for (const Note& note : log().notes()) texts.push_back(note.text);
    return texts;
  }
  void expect_only_ours(std::size_t boots) {
    const db::Reader stored = log();
    EXPECT_EQ(stored.segments().size(), boots);
    stored.for_each_snapshot({}, stored.end(), [](const Snapshot& each) {
      ASSERT_EQ(each.cells[0].value().count, ours_mv);
    });
  }
  /// Our car is logged, the station is opened again, and only the other car is heard.
  void resume_with_theirs(const ground::Station::Options& options = {}) {
    run_for(20_s);
    open(options);
    ours.heard = false;
    theirs.heard = true;
    run_for(10_s);
  }

  Scratch scratch;
  Car ours{{}, "solar", ours_mv};
  Car theirs{{}, "eco", theirs_mv};
  Millis clock = 1000_s;
  std::optional<ground::Station> station;
  std::function<void(const Octets&)> carry = [this](const Octets& sent) {
    station->receive(sent, now());
  };
};

const auto names_both =
    AllOf(testing::HasSubstr("car 1 (\"solar\")"), testing::HasSubstr("car 2 (\"eco\")"));
const auto gives_the_remedy = testing::HasSubstr("a car_id of its own");
const auto cannot_tell = AllOf(testing::HasSubstr("cannot tell whether"), gives_the_remedy);

TEST_F(TwoCars, AResumedLogWaitsForItsOwnCarUntilSomeoneConnectsAgain) {
  theirs.car_id = 2;
  resume_with_theirs();
  EXPECT_EQ(shown(), std::nullopt);
  EXPECT_EQ(station->counts().other_cars.at(2).name, "eco");
  EXPECT_THAT(notices(), IsEmpty());

  station->start_links({"radio"}, false);
  run_for(4_s);
  ours.heard = true;
  run_for(4_s);
  EXPECT_EQ(shown(), theirs_mv);
  EXPECT_THAT(notices(), ElementsAre(names_both));
}

TEST_F(TwoCars, AskingForAnotherCarIsRemarked) {
  theirs.car_id = 2;
  resume_with_theirs({.only_car = 2});
  EXPECT_EQ(shown(), theirs_mv);
  EXPECT_THAT(notices(), ElementsAre(names_both));
}

TEST_F(TwoCars, ARecorderDriftsToAnotherCarAndComesBack) {
  theirs.car_id = 2;
  resume_with_theirs({.follows_any_car = true});
  EXPECT_EQ(shown(), theirs_mv);
  ours.heard = true;
  run_for(100_ms);
  EXPECT_EQ(shown(), ours_mv);
  run_for(10_s);
  EXPECT_EQ(log().segments().size(), 3);
  EXPECT_THAT(notices(), ElementsAre(names_both, names_both));
}

TEST_F(TwoCars, AnotherCarsCaptureIsRemarked) {
  run_for(5_s);
  theirs.car_id = 2;
  station->start_links({"file"}, true);
  theirs.heard = true;
  ours.heard = false;
  run_for(1_s);
  EXPECT_THAT(notices(), ElementsAre(testing::HasSubstr("car 2")));
}

TEST_F(TwoCars, ARecorderNotesOnceTheCarThatItLeavesOut) {
  open({.follows_any_car = true});
  run_for(5_s);
  theirs.car_id = 2;
  theirs.heard = true;
  run_for(10_s);
  expect_only_ours(1);
  EXPECT_THAT(notices(), ElementsAre(testing::ContainsRegex("holds car 1 .* leaves out car 2")));
}

TEST_F(TwoCars, APackOfAnotherSizeUnderOurIdIsRemarkedInAResumedLogToo) {
  run_for(5_s);
  open();
  ours.reboot(2);
  emit(ours, packet::description, described().number(description::cells, 20));
  emit(ours, packet::snapshot, reading(state::open, std::vector(20, ours_mv)));
  station->finish();
  EXPECT_THAT(notices(), ElementsAre(testing::ContainsRegex("4 cells .* 20 cells")));
}

TEST_F(TwoCars, ATwinIsIgnoredWhileOursSpeaksIsSilentOrReboots) {
  run_for(20_s);
  theirs.heard = true;
  run_for(10_s);
  ours.heard = false;
  run_for(60_s);
  EXPECT_EQ(shown(), std::nullopt);
  ours.heard = true;
  run_for(5_s);
  ours.reboot(2);
  run_for(10_s);
  EXPECT_EQ(shown(), ours_mv);
  expect_only_ours(2);
  EXPECT_THAT(notices(), ElementsAre(gives_the_remedy));
}

TEST_F(TwoCars, ATwinThatIsSwitchedOnBesideOursIsNoReboot) {
  run_for(20_s);
  theirs.heard = true;
  for (std::uint32_t boot = 50; boot < 53; ++boot) {
    theirs.reboot(boot);
    run_for(5_s);
  }
  expect_only_ours(1);
  EXPECT_THAT(notices(), ElementsAre(gives_the_remedy));
}

TEST_F(TwoCars, ATwinFirstHeardInAnOutageIsDoubtedAndLeftWhenOursReturns) {
  run_for(20_s);
  ours.heard = false;
  theirs.heard = true;
  run_for(100_s);
  EXPECT_EQ(shown(), theirs_mv);
  ours.heard = true;
  run_for(5_s);
  EXPECT_EQ(shown(), ours_mv);
  EXPECT_THAT(notices(), ElementsAre(cannot_tell, testing::HasSubstr("was the other car")));
}

TEST_F(TwoCars, ATwinThatSpeaksOnlyInAShortOutageIsNotLogged) {
  run_for(20_s);
  ours.heard = false;
  theirs.heard = true;
  run_for(2_s);
  ours.heard = true;
  run_for(5_s);
  expect_only_ours(1);
}

TEST_F(TwoCars, AResumedLogDoubtsATwinToo) {
  resume_with_theirs();
  EXPECT_EQ(shown(), theirs_mv);
  EXPECT_THAT(notices(), ElementsAre(cannot_tell));
}

TEST_F(TwoCars, ATwinThatPassedForARebootIsOwnedUpTo) {
  run_for(20_s);
  ours.heard = false;
  run_for(5_s);
  theirs.reboot(50);
  theirs.heard = true;
  run_for(5_s);
  ours.heard = true;
  run_for(30_s);
  EXPECT_EQ(shown(), ours_mv);
  EXPECT_EQ(log().segments().size(), 3);
  EXPECT_THAT(notices(), ElementsAre(testing::HasSubstr("was the other car")));
}

TEST_F(TwoCars, WhenEitherMayHaveRebootedItSaysSo) {
  run_for(1_s);
  theirs.heard = true;
  run_for(20_s);
  ours.heard = false;
  theirs.reboot(50);
  run_for(10_s);
  EXPECT_THAT(notices(), ElementsAre(gives_the_remedy, testing::HasSubstr("cannot tell which")));
}

class TwinsFromTheFirstMoment : public TwoCars, public testing::WithParamInterface<bool> {};

TEST_P(TwinsFromTheFirstMoment, NeverAlternateLiveOrInACapture) {
  station->start_links({"link"}, GetParam());
  ours.time_ms = 60'000;
  std::swap(ours.cell_mv, theirs.cell_mv);  // `theirs` speaks first, and so is taken for ours.
  theirs.heard = true;
  run_for(30_s);
  expect_only_ours(1);
  EXPECT_THAT(notices(), ElementsAre(gives_the_remedy));
}

INSTANTIATE_TEST_SUITE_P(IsRecording, TwinsFromTheFirstMoment, testing::Bool());

TEST_F(TwoCars, RealRebootsWithLossOutagesAndRestartsGiveNoNotice) {
  std::minstd_rand random{1};  // NOLINT(cert-msc32-c,cert-msc51-cpp)
  carry = [&](const Octets& sent) {
    if (random() % 10 >= 3) station->receive(sent, now());
  };
  for (std::uint32_t boot = 1; boot <= 24; ++boot) {
    ours.heard = boot % 2 == 0;
    ours.reboot(boot);
    run_for(100_s * (boot % 3));
    if (boot % 5 == 0) open();
    ours.heard = true;
    run_for(2_s);
    ASSERT_EQ(shown(), ours_mv) << boot;
  }
  expect_only_ours(24);
  EXPECT_THAT(notices(), IsEmpty());
}

TEST_F(TwoCars, ARebootIsNoTwinOnALaggingLinkAloneOrBesideAQuickOne) {
  std::uint32_t boots = 0;
  for (const bool with_quick : {false, true}) {
    std::deque<Octets> queue;
    bool quick_up = with_quick;
    int turn = 0;
    carry = [&](const Octets& sent) {
      if (quick_up) station->receive(sent, now(), 0);
      queue.push_back(sent);
      if (++turn % 2 == 0) return;
      station->receive(queue.front(), now(), 1);
      queue.pop_front();
    };
    ours.reboot(++boots);
    run_for(60_s);
    quick_up = false;
    run_for(10_s);
    ours.reboot(++boots);
    run_for(20_s);
    quick_up = with_quick;
    run_for(100_s);
    EXPECT_EQ(log().segments().back().boot_id, boots);
  }
  expect_only_ours(boots);
  EXPECT_THAT(notices(), IsEmpty());
}

/// A radio that keeps what it was given through an outage, and loses what came during it.
class HeldBack : public TwoCars {
 protected:
  void hold_for(Millis duration) {
    const auto straight =
        std::exchange(carry, [this](const Octets& sent) { held_.push_back(sent); });
    run_for(duration);
    carry = straight;
  }
  void reboot_in_an_outage() {
    ours.heard = false;
    ours.reboot(ours.boot_id + 1);
    run_for(25_s);
    ours.heard = true;
  }
  void release() {
    for (const Octets& sent : std::exchange(held_, {})) {
      carry(sent);
      clock += 100_ms;
      ours.time_ms += 100;
    }
  }

 private:
  std::vector<Octets> held_;
};

TEST_F(HeldBack, ARebootIsNoTwinToAStationThatRestartedMeanwhile) {
  run_for(6_s);
  hold_for(2_s);
  reboot_in_an_outage();
  open();
  release();
  run_for(6_s);
  EXPECT_EQ(shown(), ours_mv);
  expect_only_ours(2);
  EXPECT_THAT(notices(), IsEmpty());
}

TEST_F(HeldBack, NorIsOneAfterABootThatWasOnlyEverHeardLate) {
  run_for(6_s);
  hold_for(2_s);
  ours.reboot(2);
  hold_for(2_s);
  reboot_in_an_outage();
  release();
  run_for(1_s);
  expect_only_ours(3);
  EXPECT_THAT(notices(), IsEmpty());
}

TEST_F(HeldBack, ADelayThatWasNeverSeenCostsANoticeButNotOurCar) {
  hold_for(2_s);
  reboot_in_an_outage();
  release();
  run_for(10_s);
  EXPECT_EQ(shown(), ours_mv);
  expect_only_ours(2);
  EXPECT_THAT(notices(), ElementsAre(cannot_tell));
}

TEST_F(TwoCars, ASimulatorAtFullSpeedMayRunTwice) {
  for (std::uint32_t boot = 1; boot <= 2; ++boot) {
    ours.reboot(boot);
    ours.time_ms = 90'000;
    emit(ours, packet::description, described());
    for (; ours.time_ms < 200'000; ours.time_ms += 100, clock += 1_ms)
      emit(ours, packet::snapshot, reading());
  }
  expect_only_ours(2);
  EXPECT_THAT(notices(), IsEmpty());
}

TEST_F(TwoCars, AnOldRepeatThatComesFirstDoesNotShiftTheTimeOfDay) {
  ours.time_ms = 10'000;
  emit(ours, packet::snapshot, reading().number(snapshot::origin, 3));
  ours.time_ms = 400'000;
  const Millis started = now().wall - 400_s;
  run_for(1_s);
  EXPECT_EQ(log().segments().at(0).wall_start, started);
  EXPECT_EQ(log().latest_snapshot({}, 20_s).value().time, 10_s);
}

}  // namespace
}  // namespace packwatch::test::own
