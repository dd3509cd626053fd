#include <gmock/gmock.h>

#include "db/reader.h"
#include "ground/view/checklist_view.h"
#include "tests/support/test_pit.h"

namespace packwatch::test {
namespace {

using namespace ground;
using testing::HasSubstr;

class AtTheRoadside : public testing::Test, public TestPit {
 protected:
  const Walkthrough& list() const { return clearing().walkthrough(); }
  const Progress& progress() const { return list().progress(); }
  std::string step() const { return list().current() ? list().current()->id : ""; }

  /// Calls a member of Walkthrough as the window does. Returns the objection, or "".
  template <class Member, class... Arguments>
  std::string act(Member member, const Arguments&... arguments) {
    return work_checklist([&](Walkthrough& w) { return (w.*member)(arguments...); }).value_or("");
  }
  void reach_inspection() {
    EXPECT_EQ(act(&Walkthrough::confirm, "stopped", "operator"), "");
    EXPECT_EQ(act(&Walkthrough::confirm, "isolated", "operator"), "");
    EXPECT_EQ(act(&Walkthrough::name_driver, "Driver One"), "");
    EXPECT_EQ(act(&Walkthrough::name_inspector, "Crew Two"), "");
  }
  void inspect() {
    for (const char* const item : {"smell", "smoke", "heat", "swelling", "leaks", "wiring"}) {
      EXPECT_EQ(act(&Walkthrough::report_good, "inspection", item, ""), "");
    }
  }
  std::size_t logged(const char* action) {
    station->finish();
    return static_cast<std::size_t>(
        std::ranges::count(db::Reader{log()}.checklist_entries(), action, &ChecklistEntry::action));
  }
};

TEST_F(AtTheRoadside, StepsGoInOrderFromTheTripToTheRestart) {
  trip();
  EXPECT_THAT(act(&Walkthrough::confirm, "isolated", "operator"), HasSubstr("First"));
  reach_inspection();
  inspect();
  EXPECT_EQ(step(), "button");
  EXPECT_NE(act(&Walkthrough::confirm, "button", "operator"), "");
  car.press_button();
  EXPECT_EQ(step(), "restart");
  car.switch_off_and_on();
  EXPECT_FALSE(list().under_way());
  EXPECT_EQ(logged(action::cleared), 1);
  EXPECT_EQ(logged(action::done), 6);
}

TEST_F(AtTheRoadside, NobodyCanConfirmThatAMovingCarIsStopped) {
  car.world.speed.value = 40;
  trip();
  EXPECT_THAT(act(&Walkthrough::confirm, "stopped", "operator"), HasSubstr("40 km/h"));
}

TEST_F(AtTheRoadside, TheDriverIsNotTheInspectorHoweverTheNameIsTyped) {
  trip();
  act(&Walkthrough::name_driver, "Zoë Driver");
  for (const char* const name : {"Zoë Driver", "  ZOË   driver ", "zoëdriver", "Zoe Driver",
                                 "Driver, Zoë", "Zoë\u00a0Driver\u200b"}) {
    EXPECT_THAT(act(&Walkthrough::name_inspector, name), HasSubstr("driver cannot")) << name;
  }
  EXPECT_EQ(act(&Walkthrough::name_inspector, "Crew Two"), "");
  EXPECT_THAT(act(&Walkthrough::name_driver, "crew two"), HasSubstr("driver cannot"));
}

TEST_F(AtTheRoadside, MovementTakesEverythingBack) {
  trip();
  reach_inspection();
  inspect();
  car.world.speed.value = 3;
  run_for(1_s);
  car.world.speed.value = 0;
  run_for(1_s);
  EXPECT_TRUE(progress().steps.empty());
  EXPECT_TRUE(progress().findings.empty());
}

TEST_F(AtTheRoadside, ANewFaultTakesTheInspectionBack) {
  trip();
  reach_inspection();
  inspect();
  car.world.cells[0].value = 2.5;
  run_for(1_s);
  EXPECT_EQ(step(), "inspection");
  EXPECT_THAT(progress().taken_back.at("inspection"), HasSubstr("reached its limit"));
  EXPECT_TRUE(progress().faults.has(Fault::under_voltage));
}

TEST_F(AtTheRoadside, ALostLinkTakesBackTheCarsWordAndLeavesThePeoples) {
  trip();
  reach_inspection();
  inspect();
  link_up = false;
  run_for(3_s);
  EXPECT_EQ(step(), "conditions");
  EXPECT_FALSE(progress().done("stopped")->confirmed);
  link_up = true;
  run_for(1_s);
  EXPECT_EQ(step(), "button");
  EXPECT_TRUE(progress().done("stopped")->confirmed);
}

TEST_F(AtTheRoadside, WithNoLinkAtAllPeopleCanDoItUnconfirmed) {
  link_up = false;
  trip();
  ASSERT_FALSE(station->work<ClearingRule>(
      now(), [&](ClearingRule& rule) { return rule.clearing().begin_by_hand("operator", now()); }));
  reach_inspection();
  inspect();
  EXPECT_FALSE(progress().done("inspection")->confirmed);

  link_up = true;
  run_for(3_s);
  EXPECT_TRUE(progress().trip);
  EXPECT_EQ(step(), "button");
}

TEST_F(AtTheRoadside, ABadFindingEndsInDoNotRestartWithWhatToDo) {
  trip();
  reach_inspection();
  act(&Walkthrough::report_bad, "inspection", "leaks", "wet by module 3", "operator");
  EXPECT_THAT(view().fault.checklist.outcome.text, HasSubstr("DO NOT RESTART. Electrolyte"));
  EXPECT_NE(act(&Walkthrough::report_good, "inspection", "leaks", ""), "");
  EXPECT_NE(act(&Walkthrough::withdraw, "inspection", "leaks", "wet by module 3"), "");

  station->acknowledge("operator", now());
  car.press_button();
  EXPECT_EQ(logged(action::cleared_against_finding), 1);
  EXPECT_EQ(station->alarms().sounding(), Severity::critical);
}

TEST_F(AtTheRoadside, ARefusedPressIsShownWithItsReason) {
  car.world.sensors[2].value = 61;
  run_for(2_s);
  car.press_button();
  EXPECT_THAT(view().fault.checklist.outcome.text, HasSubstr("over-temperature"));
  EXPECT_EQ(logged(action::refused), 1);
}

TEST_F(AtTheRoadside, AClearWithoutTheChecklistIsRecordedAsSuch) {
  trip();
  car.press_button();
  EXPECT_EQ(logged(action::cleared_without_checklist), 1);
}

TEST_F(AtTheRoadside, SoIsOneThatCameAndWentDuringAnOutage) {
  link_up = false;
  trip();
  car.press_button();
  link_up = true;
  run_for(10_s);
  EXPECT_EQ(logged(action::cleared_without_checklist), 1);
}

TEST_F(AtTheRoadside, ProgressAndNotesSurviveARestartOfTheStationAndOfTheCar) {
  trip();
  reach_inspection();
  act(&Walkthrough::report_good, "inspection", "smell", "");
  act(&Walkthrough::add_note, "inspection", "heat", "31 °C, \"warm\"");
  restart_station();
  car.cut_power();
  run_for(3_s);
  EXPECT_EQ(step(), "inspection");
  EXPECT_EQ(progress().inspector, "Crew Two");
  EXPECT_TRUE(progress().finding("inspection", "smell"));
  EXPECT_EQ(progress().note("inspection", "heat"), "31 °C, \"warm\"");
  EXPECT_EQ(logged(action::begun), 1);
}

TEST(ChecklistFile, ATeamCanAddAStepButNotDropTheInspection) {
  const Scratch scratch;
  const std::string shipped = bytes_of(source_file("ground/rules/clearing/clearing.toml"));
  const std::string cones = "[[step]]\nid = \"cones\"\ntitle = \"Cones out\"\nperson = true\n\n";
  const std::string more = replaced(shipped, "[[step]]", cones + "[[step]]");
  EXPECT_EQ(load_clearing_checklist(scratch.write("more.toml", more)).steps.at(0).id, "cones");

  const std::size_t first = shipped.find("[[step]]\nid = \"inspection\"");
  const std::string less =
      shipped.substr(0, first) + shipped.substr(shipped.find("[[step]]\nid = \"conditions\""));
  EXPECT_THAT(complaint_of([&] { load_clearing_checklist(scratch.write("less.toml", less)); }),
              HasSubstr("nobody inspects"));
}

}  // namespace
}  // namespace packwatch::test
