#include <gmock/gmock.h>

#include <QScreen>
#include <QTabWidget>

#include "db/reader.h"
#include "ground/rules/clearing/clearing_rule.h"
#include "ground/rules/trips/trip_rule.h"
#include "ground/view/systems_view.h"
#include "tests/support/programs.h"
#include "tests/support/test_window.h"

namespace packwatch::test {
namespace {

using namespace ground;
using testing::AllOf;
using testing::Contains;
using testing::Field;
using testing::HasSubstr;

class Window : public testing::Test, public TestWindow {
 protected:
  void overheat() {
    car.world.sensors[7].value = 47;
    run_for(15_s);
    press(Qt::Key_F2);
  }
};

auto entry(const char* action, const char* person, const char* note = "") {
  return AllOf(Field(&ChecklistEntry::action, action), Field(&ChecklistEntry::person, person),
               Field(&ChecklistEntry::note, note));
}

TEST_F(Window, AFlatPackOnChargeIsShownAsLiveAndStillLatched) {
  car.world.cells[4].value = 2.98;
  run_for(12_s);
  press(Qt::Key_F2);
  EXPECT_THAT(text("advice"), HasSubstr("plug in the charger"));
  type("operator", "Chase Car");
  click("confirm:stopped");
  car.world.charger = true;
  run_for(1_s);
  car.press_button();
  car.world.demand.value = 15;
  run_for(5_s);
  EXPECT_EQ(text("headline"), "FAULT, CHARGING ONLY");
  EXPECT_THAT(text("car:isolated"), HasSubstr("live, for charging only"));
}

TEST_F(Window, FromTripToRestartWithTheRecordInTheLog) {
  EXPECT_EQ(text("headline"), "PACK OK");
  type("operator", "Chase Car");
  car.world.speed.value = 60;
  overheat();
  EXPECT_EQ(text("headline"), "FAULT, PACK ISOLATED");
  EXPECT_THAT(text("headline_detail"), HasSubstr("sensor 8 at 47.0 °C, limit 45.0 °C"));
  EXPECT_THAT(sounds, Contains(Severity::critical));
  click("acknowledge");

  click("confirm:stopped");
  EXPECT_THAT(text("car:stopped"), HasSubstr("moving at 60 km/h"));
  car.world.speed.value = 0;
  run_for(1_s);
  click("confirm:stopped");
  click("confirm:isolated");

  type("driver", "Driver One");
  type("inspector", "  driver  ONE ");
  EXPECT_THAT(text("objection"), HasSubstr("The driver cannot inspect"));
  click("good:smell");
  EXPECT_TRUE(session->station().rule<ClearingRule>().walkthrough().progress().findings.empty());
  type("inspector", "Crew Two");
  type("note:heat", "<b>warm</b>, 'cooling'");
  for (const char* const item : {"smell", "smoke", "heat", "swelling", "leaks", "wiring"}) {
    click(QString("good:") + item);
  }

  EXPECT_THAT(text("car:conditions"), HasSubstr("Still present: over-temperature"));
  car.press_button();
  run_for(100_ms);
  EXPECT_THAT(text("outcome"), HasSubstr("refused"));
  car.world.sensors[7].value = 30;
  run_for(1_s);
  car.press_button();
  run_for(100_ms);
  EXPECT_EQ(text("headline"), "PACK OK, ISOLATED");
  car.switch_off_and_on();
  run_for(100_ms);
  EXPECT_EQ(text("headline"), "PACK OK");
  EXPECT_THAT(text("outcome"), HasSubstr("complete"));

  session->station().finish();
  const db::Reader stored{log()};
  EXPECT_THAT(stored.checklist_entries(),
              AllOf(Contains(entry("driver", "Driver One")), Contains(entry("done", "Crew Two")),
                    Contains(entry("good", "Crew Two", "<b>warm</b>, 'cooling'")),
                    Contains(entry("inspector", "Crew Two")),
                    Contains(Field(&ChecklistEntry::action, "inspector")).Times(1),
                    Contains(Field(&ChecklistEntry::action, "cleared"))));
  EXPECT_EQ(stored.acknowledgements().at(0).person, "Chase Car");
  EXPECT_EQ(stored.freeze_frame(car.trips().at(0).time).value().sensors[7].value(), 47_degC);
}

TEST_F(Window, ABadFindingTakesOverTheBanner) {
  overheat();
  click("bad:smoke");
  EXPECT_EQ(text("headline"), "DO NOT RESTART");
  EXPECT_THAT(text("outcome"), HasSubstr("emergency services"));
}

TEST_F(Window, ALostLatchTakesOverTheBanner) {
  car.world.flash_worn = true;
  overheat();
  car.set_sensors(25);
  run_for(1_s);
  car.world.flash_worn = false;
  car.cut_power();
  run_for(3_s);
  EXPECT_EQ(text("headline"), "LATCH LOST");
  EXPECT_THAT(text("outcome"), HasSubstr("must be replaced"));
}

TEST_F(Window, WithNoLinkStepsAreMarkedUnconfirmed) {
  link_up = false;
  type("operator", "Chase Car");
  overheat();
  EXPECT_THAT(text("headline"), HasSubstr("NO LINK"));
  click("begin_by_hand");
  click("confirm:stopped");
  EXPECT_THAT(text("signature:stopped"), HasSubstr("UNCONFIRMED"));
}

TEST_F(Window, AcknowledgingSilencesTheAlarm) {
  type("operator", "Chase Car");
  overheat();
  press(Qt::Key_F9);
  sounds.clear();
  run_for(10_s);
  EXPECT_TRUE(sounds.empty());
}

TEST_F(Window, AFindingIsTakenWithNoTripAndItsDescriptionIsNoReasonToWithdrawIt) {
  type("operator", "Chase Car");
  press(Qt::Key_F2);
  click("bad:swelling");
  type("driver", "Dan");
  type("inspector", "Ines");
  type("note:swelling", "cell 4 bulging");
  click("bad:swelling");
  EXPECT_EQ(text("headline"), "DO NOT RESTART");
  EXPECT_THAT(text("way_out"), HasSubstr("none while the bad finding stands"));
  type("reason:swelling", "It was the foam");
  EXPECT_NE(text("headline"), "DO NOT RESTART");
}

TEST(WindowOfAFormulaCar, ShowsWhichLinkOpenedTheCircuitAndAddsItsSteps) {
  TestWindow pit{load_profile("formula")};
  pit.car.world.opened = {ShutdownLink::crash_sensor};
  pit.run_for(1_s);
  pit.car.world.opened = {};
  pit.run_for(3_s);
  pit.press(Qt::Key_F2);
  EXPECT_EQ(pit.text("trip"), "Shutdown circuit opened: crash sensor");
  const Station& station = pit.session->station();
  const SystemsView view =
      systems_view(station.pack(), station.rule<TripRule>().evidence().trip(), pit.session->now());
  EXPECT_TRUE(view.circuit.at(8).culprit);
  EXPECT_EQ(view.circuit.at(8).open, false);
  EXPECT_EQ(view.circuit.at(4).open, true);
  EXPECT_EQ(view.tiles.at(0).value, "green, safe");
  EXPECT_THAT(station.rule<ClearingRule>().walkthrough().steps(),
              testing::IsSupersetOf({Field(&Step::id, "light"), Field(&Step::id, "link")}));
  EXPECT_LE(pit.window->minimumSizeHint().height(), 700);
}

TEST_F(Window, TheChargeTabFitsAndBeginsAndEndsAGuidedTest) {
  type("operator", "Chase Car");
  press(Qt::Key_F3);
  window->findChild<QTabWidget*>("charge_side")->setCurrentIndex(2);
  click("test");
  click("confirm:on");
  click("confirm:cells");
  EXPECT_THAT(text("car:current"), HasSubstr("not reported"));
  click("test");
  EXPECT_THAT(text("outcome"), HasSubstr("Not passed, at: Current flows out"));
  EXPECT_LE(window->minimumSizeHint().height(), 700);
}

TEST(WindowProgram, WrongUsageExitsWith2) {
  EXPECT_EQ(run_program("packwatch", {"--clear-the-fault"}).status, 2);
}

TEST_F(Window, FitsALaptopAndRemembersItsTheme) {
  overheat();
  EXPECT_EQ(window->size(), QSize(1366, 768));
  EXPECT_EQ(first_size.boundedTo(window->screen()->availableSize()), first_size);
  EXPECT_LE(window->minimumSizeHint().height(), 700);  // The desktop takes some of the screen.
  press(Qt::Key_T, Qt::ControlModifier);
  EXPECT_EQ(settings.value("theme"), "light");
}

}  // namespace
}  // namespace packwatch::test
