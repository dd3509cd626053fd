#include <gmock/gmock.h>

#include <random>

#include "common/text/strings.h"
#include "db/reader.h"
#include "ground/review/listings/listings.h"
#include "ground/review/trip_findings.h"
#include "ground/view/banner_view.h"
#include "ground/view/checklist_view.h"
#include "tests/support/test_pit.h"

namespace packwatch::test {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;
using testing::StartsWith;

class OutOfRange : public testing::Test, public TestPit {
 protected:
  void trip_and_clear() {
    trip();
    car.press_button();
    car.switch_off_and_on();
  }
  void reboot() {
    car.cut_power();
    run_for(3_s);
  }
  void come_back() {
    link_up = true;
    run_for(40_s);
  }

  std::vector<std::string> alarms_of_the_unheard() {
    station->finish();
    std::vector<std::string> texts;
    for (const RaisedAlarm& alarm : db::Reader{log()}.alarms()) {
      if (alarm.key.starts_with("unheard:")) texts.push_back(alarm.text);
    }
    return texts;
  }
  std::vector<std::string> trips_found() {
    station->finish();
    std::vector<std::string> titles;
    for (const ground::RunFinding& finding : ground::trip_findings(db::Reader{log()}))
      titles.push_back(finding.title);
    return titles;
  }
  std::vector<std::string> details_found() {
    station->finish();
    std::vector<std::string> details;
    for (const ground::RunFinding& finding : ground::trip_findings(db::Reader{log()}))
      details.push_back(finding.detail);
    return details;
  }
};

TEST_F(OutOfRange, ATripClearedAndPowerCycledInAnOutageIsToldOnceWithNoChecklist) {
  link_up = false;
  trip_and_clear();
  reboot();
  link_up = true;
  run_for(8_s);
  const auto told = ElementsAre(StartsWith("Trip not heard. Over-temperature: sensor 3 at 61"));
  EXPECT_THAT(alarms_of_the_unheard(), told);
  EXPECT_THAT(trips_found(), told);
  EXPECT_FALSE(clearing().walkthrough().under_way());
  EXPECT_EQ(banner().title, "WARNING");
  std::vector<std::string> lines;
  for (const Event& event : db::Reader{log()}.events()) lines.push_back(ground::json_line(event));
  EXPECT_THAT(lines,
              Contains(HasSubstr(R"("kind":"last_trip","fault":"over_temperature_discharge",)"
                                 R"("place":"sensor","channel":3,"value":61)")));

  station->acknowledge("Crew Two", now());
  EXPECT_THAT(banner().title, StartsWith("PACK OK"));
  reboot();
  restart_station();
  come_back();
  EXPECT_THAT(alarms_of_the_unheard(), told);
  EXPECT_THAT(trips_found(), told);
}

TEST_F(OutOfRange, TripsWhileTheStationWasShutDownAreCounted) {
  link_up = false;
  trip_and_clear();
  trip_and_clear();
  reboot();
  restart_station();
  come_back();
  EXPECT_THAT(alarms_of_the_unheard(),
              ElementsAre(StartsWith("2 trips not heard. The last: Over-temperature")));
}

TEST_F(OutOfRange, AnUnheardTripIsNotHiddenByALaterOneThatIsHeard) {
  link_up = false;
  trip_and_clear();
  reboot();
  trip();
  come_back();
  EXPECT_THAT(alarms_of_the_unheard(), ElementsAre("Trip not heard"));
  EXPECT_EQ(trips_found().size(), 2);
}

TEST_F(OutOfRange, ATripThatIsHeardInAnyWayIsNotToldAgain) {
  trip();  // Heard live, and cleared unheard.
  link_up = false;
  car.press_button();
  reboot();
  come_back();
  link_up = false;
  trip_and_clear();  // Repeated afterwards.
  come_back();
  link_up = false;
  trip();  // Still latched at the next boot.
  reboot();
  come_back();
  EXPECT_THAT(alarms_of_the_unheard(), IsEmpty());
  EXPECT_THAT(trips_found(),
              testing::AllOf(testing::SizeIs(3), testing::Each(StartsWith("Trip. "))));
}

TEST_F(OutOfRange, ATripPowerCycledAndThenClearedInAnOutageIsToldOnce) {
  link_up = false;
  trip();
  reboot();
  car.press_button();
  come_back();
  EXPECT_THAT(alarms_of_the_unheard(),
              ElementsAre(AllOf(StartsWith("Trip not heard. Over-temperature: sensor 3 at 61"),
                                HasSubstr("Other faults may have followed"))));
  EXPECT_EQ(banner().title, "WARNING");
  EXPECT_THAT(details_found(),
              ElementsAre(AllOf(HasSubstr("Cleared at"), HasSubstr("No checklist"))));
}

TEST_F(OutOfRange, ASecondLatchJustLikeTheFirstIsAFindingWithItsOwnChecklist) {
  trip();
  link_up = false;
  car.press_button();
  car.switch_off_and_on();
  trip();
  reboot();
  come_back();
  EXPECT_THAT(alarms_of_the_unheard(), IsEmpty());
  EXPECT_THAT(trips_found(), ElementsAre(StartsWith("Trip. "), StartsWith("Still latched. ")));
  EXPECT_THAT(details_found(), ElementsAre(HasSubstr("Cleared without the checklist"),
                                           HasSubstr("No clear is on record")));
}

TEST_F(OutOfRange, AClearThatWasNotHeardIsKnownByTheCountThatTheCarKept) {
  trip();
  link_up = false;
  car.press_button();
  reboot();
  come_back();
  EXPECT_THAT(details_found(), ElementsAre(HasSubstr("Cleared without the checklist")));
}

using OnWornFlash = OutOfRange;

TEST_F(OnWornFlash, ALatchThatTheBoardForgetsIsACriticalAlarmAndNoClear) {
  trip_and_clear();
  station->acknowledge("Crew Two", now());
  car.world.flash_worn = true;
  trip();
  station->acknowledge("Crew Two", now());
  car.world.flash_worn = false;
  reboot();
  EXPECT_EQ(banner().title, "LATCH LOST");
  EXPECT_EQ(station->alarms().sounding(), Severity::critical);
  EXPECT_EQ(view().fault.checklist.outcome.urgency, ground::Urgency::fault);
  EXPECT_THAT(details_found().at(1),
              AllOf(HasSubstr("lost it"), HasSubstr("uninspected"), HasSubstr("must be replaced"),
                    Not(HasSubstr("Cleared"))));
}

TEST_F(OnWornFlash, ANewTripThatRestoresTheCountDoesNotHideTheLoss) {
  car.world.flash_worn = true;
  trip();
  link_up = false;
  car.world.flash_worn = false;
  reboot();
  trip();
  station->finish();
  restart_station();
  come_back();
  EXPECT_THAT(details_found(), ElementsAre(HasSubstr("lost it"), HasSubstr("No clear is on")));
}

TEST(LatchOfAnOlderFirmware, ThatIsGoneAfterABootIsNotCalledCleared) {
  ground::TripTally tally;
  const ground::LivePack pack;
  ground::Clearing clearing{ground::load_clearing_checklist(), {}, tally, pack, [](const auto&) {}};
  tally.hear(Segment{.boot_id = 1});
  clearing.hear(Trip{1, 3, {Fault::over_voltage}, 2_s});
  tally.hear(Segment{.start = 5_s, .boot_id = 2});
  Snapshot unlatched{.time = 6_s};
  clearing.observe(&unlatched, {});
  EXPECT_TRUE(clearing.in_doubt());
  unlatched.time = 40_s;
  clearing.observe(&unlatched, {});
  EXPECT_FALSE(clearing.walkthrough().progress().clear);
  EXPECT_THAT(
      clearing.take_vanished(),
      ElementsAre(testing::Field(&ChecklistEntry::item, ground::ending::latch_unexplained)));
}

class InAnyOrder : public OutOfRange, public testing::WithParamInterface<unsigned> {};

TEST_P(InAnyOrder, EveryLatchIsOneAlarmAndOneFindingAndNoneIsCalledLost) {
  std::mt19937 random{GetParam()};
  int latches = 0;
  std::string story;
  for (int i = 0; i < 20; ++i) {
    const char act = std::string_view{"tttcccpplllws"}[random() % 13];
    story += act;
    if (act == 't') latches += car.status().latched.empty() ? 1 : 0;
    if (act == 't') trip();
    if (act == 'c') car.press_button();
    if (act == 'p') reboot();
    if (act == 'l') link_up = !link_up;
    if (act == 'w') run_for(10_s);
    if (act == 's') station->finish();
    if (act == 's') restart_station();
    run_for(Millis{200 + static_cast<std::int64_t>(random() % 1500)});
  }
  come_back();
  SCOPED_TRACE(story);

  const auto trips_in = [](const std::string& text) {
    return static_cast<int>(parse_integer(text.substr(0, text.find(' '))).value_or(1));
  };
  int found = 0;
  for (const std::string& title : trips_found()) found += trips_in(title);
  int alarmed = 0;
  for (const RaisedAlarm& alarm : db::Reader{log()}.alarms()) {
    EXPECT_THAT(alarm.key, Not(StartsWith("vanished:")));
    if (alarm.key.starts_with("trip:") || alarm.key.starts_with("unheard:"))
      alarmed += trips_in(alarm.text);
  }
  EXPECT_EQ(alarmed, latches);
  EXPECT_EQ(found, latches);
}

INSTANTIATE_TEST_SUITE_P(Seeds, InAnyOrder, testing::Range(0U, 20U));

TEST(TripTally, WhatACarHadCountedWhenFirstHeardIsNoNews) {
  ground::TripTally tally;
  const auto report = [&](Millis time, int trips) {
    Gauges gauges;
    gauges.set_count(Gauge::trip_count, trips);
    tally.hear(GaugeReport{time, Origin::live, gauges});
  };
  tally.hear(Segment{.car_id = 1});
  tally.hear(Event{.kind = EventKind::last_trip, .finding = {Fault::over_voltage}});
  report(1_s, 7);
  tally.hear(Segment{.start = 2_s, .car_id = 2});
  report(3_s, 20);
  report(4_s, 0);  // A new board.
  EXPECT_THAT(tally.unheard(), IsEmpty());
  report(9_s, 1);
  EXPECT_THAT(tally.unheard(), ElementsAre(testing::Field(&ground::UnheardTrips::count, 1)));
}

}  // namespace
}  // namespace packwatch::test
