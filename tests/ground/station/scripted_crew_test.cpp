#include <gmock/gmock.h>

#include "db/reader.h"
#include "tests/support/scripted_pit.h"

namespace packwatch::test {
namespace {

using namespace ground;
using testing::HasSubstr;

/// Sensor 3 overheats from 3 to 5 s. The driver presses at 12 s, and restarts at 15 s.
constexpr const char* trip_and_restart =
    "time_s,temp_3_c,reset_button,main_switch\n0,25,0,1\n3,46,0,1\n5,25,0,1\n12,25,1,1\n"
    "12.2,25,0,1\n14,25,0,0\n15,25,0,1\n18,25,0,1\n";
constexpr const char* up_to_the_inspection =
    "8 confirm stopped\n8 confirm isolated\n8 driver Dan\n8 inspector Ines Two\n";

ScriptedPit solar_with(const std::string& crew) {
  return {load_profile("solar"), trip_and_restart, crew};
}

TEST(ScriptedCrew, WorksAChecklistFromTheTripToTheRestart) {
  ScriptedPit pit = solar_with(std::string{"2 show\n6 show\n7 ack\n7 show\n"} +
                               up_to_the_inspection + "9 inspect\n");
  pit.run_to(10_s);
  EXPECT_EQ(pit.view().fault.checklist.next_step, "button");
  pit.run();

  ASSERT_EQ(pit.shown().size(), 3);
  EXPECT_EQ(pit.shown()[0].view.banner.title, "PACK OK");
  EXPECT_EQ(pit.shown()[1].time, 6_s);
  EXPECT_EQ(pit.shown()[1].view.banner.title, "FAULT, PACK ISOLATED");
  EXPECT_EQ(pit.shown()[1].view.status.sounding, Severity::critical);
  EXPECT_EQ(pit.shown()[2].view.status.sounding, std::nullopt);
  EXPECT_EQ(pit.view().banner.title, "PACK OK");
  EXPECT_TRUE(pit.refused().empty());

  const std::vector<ChecklistEntry> entries = db::Reader{pit.log()}.checklist_entries();
  EXPECT_EQ(std::ranges::count(entries, action::cleared, &ChecklistEntry::action), 1);
  EXPECT_THAT(entries, testing::Contains(testing::Field(&ChecklistEntry::person, "Ines Two")));
}

TEST(ScriptedCrew, ReportsAndWithdrawsABadFindingAcrossARestartOfTheStation) {
  ScriptedPit pit = solar_with(std::string{up_to_the_inspection} +
                               "9 bad swelling\n9 restart\n11 withdraw swelling\n");
  pit.run_to(10_s);
  EXPECT_EQ(pit.view().banner.title, "DO NOT RESTART");
  pit.run_to(11_s);
  EXPECT_EQ(pit.view().banner.title, "FAULT, PACK ISOLATED");
}

TEST(ScriptedCrew, KeepsWhatTheStationRefused) {
  ScriptedPit pit = solar_with(
      "8 confirm isolated\n8 bad gremlins\n8 confirm stoped\n8 withdraw smoke\n8 driver ...\n");
  pit.run_to(8_s);
  ASSERT_EQ(pit.refused().size(), 5);
  EXPECT_THAT(pit.refused()[0].objection, HasSubstr("does not offer"));
  EXPECT_EQ(pit.refused()[1].action.object, "gremlins");
  EXPECT_THAT(pit.refused()[2].objection, HasSubstr("no such step"));
  EXPECT_THAT(pit.refused()[3].objection, HasSubstr("does not offer"));
  EXPECT_THAT(pit.refused()[4].objection, HasSubstr("driver's name"));
}

TEST(ScriptedCrew, BeginsByHandWhileTheLinkIsDown) {
  ScriptedPit pit = solar_with("2 link down\n6 begin\n6 confirm stopped\n8 link up\n");
  pit.run_to(7_s);
  EXPECT_THAT(pit.view().banner.title, HasSubstr("NO LINK"));
  EXPECT_THAT(pit.view().fault.checklist.steps.at(0).signature.text, HasSubstr("UNCONFIRMED"));
  pit.run_to(11_s);
  EXPECT_EQ(pit.view().banner.title, "FAULT, PACK ISOLATED");
}

TEST(ScriptedCrew, ALaggingLinkCarriesHalfAndLosesNothing) {
  ScriptedPit pit{load_profile("solar"), "time_s\n0\n1\n", "10 lag\n"};
  pit.run_to(50_s);
  EXPECT_NEAR(pit.station().pack().latest()->time.si(), 30, 1);
  EXPECT_EQ(pit.station().counts().bad_frames, 0);
  EXPECT_EQ(pit.station().receiver().meter(0).totals().lost, 0);
}

TEST(ScriptedCrew, SeesWhatTheTracesLastRowDidAndRefusesAMisspeltColumn) {
  ScriptedPit pit{load_profile("solar"), "time_s,temp_3_c\n0,25\n5,60\n"};
  pit.run();
  EXPECT_EQ(pit.view().banner.title, "FAULT, PACK ISOLATED");
  EXPECT_THAT(complaint_of([] {
                ScriptedPit{load_profile("solar"), "time_s,temp_3\n0,60\n"}.run();
              }),
              HasSubstr("nothing is injected"));
}

TEST(CrewScript, IsPutInTimeOrderHoweverItWasSaved) {
  const std::vector<CrewAction> script =
      parse_crew("crew.txt",
                 "\xEF\xBB\xBF"
                 "9\tlink  up \r\n\r\n# Before it:\r\n2.5 driver Zoë  Driver # again\r\n9 ack");
  ASSERT_EQ(script.size(), 3);
  EXPECT_EQ(script[0].time, 2500_ms);
  EXPECT_EQ(script[0].object, "Zoë Driver");
  EXPECT_EQ(script[1].verb, CrewAction::Verb::link_up);
  EXPECT_EQ(script[2].verb, CrewAction::Verb::ack);
  EXPECT_EQ(parse_crew("crew.txt", "1 driver Dan\r2 ack\r").size(), 2);
}

TEST(CrewScript, AMistakeNamesItsLine) {
  for (const auto& [line, cause] : {std::pair{"soon ack", "not a time"},
                                    {"-1 ack", "not a time"},
                                    {"5 panic", "nothing that a crew does"},
                                    {"5", "nothing that a crew does"},
                                    {"5 confirm", "needs a step"},
                                    {"5 ack twice", "takes nothing"}}) {
    EXPECT_THAT(
        complaint_of([text = std::string{"1 show\n"} + line] { parse_crew("crew.txt", text); }),
        testing::AllOf(HasSubstr("crew.txt:2"), HasSubstr(cause)));
  }
}

}  // namespace
}  // namespace packwatch::test
