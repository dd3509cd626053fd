#include <gmock/gmock.h>

#include "db/sqlite.h"
#include "ground/rules/guided_tests/guided_test_rule.h"
#include "ground/rules/inspection/inspection_rule.h"
#include "ground/view/inspection_view.h"
#include "tests/support/test_pit.h"

namespace packwatch::test {
namespace {

using namespace ground;
using testing::HasSubstr;
using testing::StartsWith;

class TheView : public testing::Test, public TestPit {
 protected:
  StepView step(const std::string& id) const {
    const std::vector<StepView> steps = view().fault.checklist.steps;
    return steps.at(
        static_cast<std::size_t>(std::ranges::find(steps, id, &StepView::id) - steps.begin()));
  }
};

TEST_F(TheView, WithNoDataTheBannerSaysWhatToDoNext) {
  restart_station();
  const auto detail = [&](const LinkStates& links) {
    return banner_view(*station, links, now()).detail;
  };
  EXPECT_THAT(detail({}), HasSubstr("press Connect"));
  EXPECT_THAT(detail({{{"can:can0"}, {"udp:127.0.0.1:5005"}}}),
              HasSubstr("Listening on can:can0 + udp:127.0.0.1:5005."));
  EXPECT_EQ(detail({{{"can:can0"}, {"serial:/dev/ttyUSB0", "Plug it in"}}}), "Plug it in");
  EXPECT_TRUE(view().status.unconnected);
}

TEST_F(TheView, AnAlarmIsCountedListedAndThenSigned) {
  car.world.cells[16].value = 4.175;
  run_for(1_s);
  EXPECT_EQ(banner().acknowledge, "Acknowledge 1 alarm");
  EXPECT_THAT(view().live.alarms.at(0).text, StartsWith("▲ "));
  EXPECT_EQ(view().live.cells.bars.at(16).marks(), "▲!");

  station->acknowledge("Crew One", now());
  EXPECT_EQ(banner().acknowledge, "");
  EXPECT_THAT(view().live.alarms.at(0).text, HasSubstr("Acknowledged by Crew One"));
  EXPECT_EQ(view().live.alarms.at(0).urgency, Urgency::normal);
}

TEST_F(TheView, EveryPartCallsOldDataOld) {
  link_up = false;
  run_for(12_s);
  const StationView shown = view();
  EXPECT_EQ(shown.banner.age, "12 s old");
  EXPECT_EQ(shown.live.cells.caption(), "NOT LIVE: 12 s old");
  EXPECT_EQ(shown.live.sensors.caption(), "NOT LIVE: 12 s old");
  EXPECT_THAT(shown.live.tiles[0].note, StartsWith("was "));
  EXPECT_EQ(shown.charge.cells.caption(), "NOT LIVE");
  EXPECT_EQ(shown.fault.begin.label, "Begin without a link");
  EXPECT_GT(trend_span(conclusions_of(*station, now()), 1_s).low, station->pack().latest()->time);
}

TEST_F(TheView, ATripIsShownWithItsLimitUntilItIsCleared) {
  EXPECT_FALSE(view().fault.trip.freeze_frame);
  trip();
  run_for(2_s);
  const TripView latched = view().fault.trip;
  EXPECT_EQ(latched.what,
            (Phrase{"Over-temperature: sensor 3 at 61.0 °C, limit 45.0 °C", Urgency::fault}));
  EXPECT_EQ(latched.tiles.at(1).value, "45.0 °C");
  EXPECT_EQ(latched.freeze_frame.value().sensors.bars.at(2).number, "61.0");

  car.press_button();
  EXPECT_THAT(view().fault.trip.title, HasSubstr("no longer latched"));
}

TEST_F(TheView, OnlyTheCurrentStepOffersItsButtonAndNotAgainstTheCar) {
  car.world.speed.value = 40;
  trip();
  EXPECT_EQ(step("stopped").confirm.label, "Confirm");
  EXPECT_FALSE(step("stopped").confirm.enabled);
  EXPECT_EQ(step("isolated").confirm.label, "");

  link_up = false;
  run_for(3_s);
  EXPECT_EQ(step("stopped").confirm.label, "Confirm without the car");
  EXPECT_TRUE(step("stopped").confirm.enabled);
}

TEST_F(TheView, ABadFindingOffersOnlyItsWithdrawal) {
  trip();
  work_checklist(
      [](Walkthrough& list) { return list.report_bad("inspection", "smell", "", "Crew One"); });
  const ItemView smell = step("inspection").findings.items.at(0);
  EXPECT_EQ(smell.bad.label, "Withdraw");
  EXPECT_FALSE(smell.good.enabled);
  EXPECT_EQ(smell.text.urgency, Urgency::fault);
}

TEST_F(TheView, ATestThatIsEndedEarlyIsAWarning) {
  const auto press = [&] {
    station->work<GuidedTestRule>(
        now(), [&](GuidedTestRule& rule) { return rule.test(1).begin_or_fail("Crew One", now()); });
    return view().charge.tests[1];
  };
  EXPECT_EQ(press().button.label, "End as not passed");
  EXPECT_EQ(press().checklist.outcome.urgency, Urgency::warning);
  EXPECT_EQ(press().checklist.outcome.text, "");
}

TEST_F(TheView, OnInspectionDayATripChoosesItsOwnTest) {
  auto& day = station->rule<InspectionRule>();
  EXPECT_FALSE(inspection_view(*station, now()).asks_for_the_meter);
  EXPECT_EQ(inspection_view(*station, now()).tripped.text, "No trip yet");
  trip();
  run_for(2_s);
  EXPECT_TRUE(inspection_view(*station, now()).asks_for_the_meter);
  EXPECT_THAT(day.record("45.2", "Crew Two", now()), StartsWith("Recorded."));

  const InspectionView shown = inspection_view(*station, now());
  EXPECT_THAT(shown.tripped.text, StartsWith("Tripped at 61.0 °C"));
  EXPECT_THAT(shown.tests.at(shown.chosen).text, HasSubstr("at 45.2 °C"));
}

TEST_F(TheView, ALogWhoseInspectionsCannotBeReadIsStillCarriedOn) {
  trip();
  station.reset();
  db::Connection{log(), db::Connection::Mode::read_write}.execute(
      "ALTER TABLE inspections RENAME COLUMN person TO lost");
  restart_station();
  run_for(3_s);
  EXPECT_EQ(banner().title, "FAULT, PACK ISOLATED");
  EXPECT_THAT(inspection_view(*station, now()).trouble, HasSubstr("run.db"));
}

}  // namespace
}  // namespace packwatch::test
