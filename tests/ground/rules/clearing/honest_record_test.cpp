#include <gmock/gmock.h>

#include "ground/review/checklist_runs.h"
#include "ground/review/clearing_evidence.h"
#include "tests/support/station_cases.h"

namespace packwatch::test {
namespace {

using namespace ground;
using testing::HasSubstr;

using testing::Contains;

std::string inspection_at(int seconds) {
  std::string lines;
  for (const char* act :
       {"confirm stopped", "confirm isolated", "driver Dan", "inspector Ines", "inspect"})
    lines += std::to_string(seconds) + " " + act + "\n";
  return lines;
}

std::vector<ChecklistRun> runs_of(ScriptedPit& pit) {
  return clearings(db::Reader{pit.log()}.checklist_entries());
}

/// Of the log's only run.
ChecklistRun played(const std::string& trace, const std::string& crew, Millis until = 90_s) {
  ScriptedPit pit = solar_pit(trace, crew);
  pit.run_to(until);
  EXPECT_THAT(pit.refused(), testing::IsEmpty());
  const std::vector<ChecklistRun> runs = runs_of(pit);
  EXPECT_EQ(runs.size(), 1);
  return runs.at(0);
}

void expect_never_called_cleared(const std::string& name, const std::string& why) {
  const ChecklistRun run = played(case_trace(name), case_crew(name));
  EXPECT_EQ(std::ranges::count(run.entries, action::cleared, &ChecklistEntry::action), 0);
  EXPECT_EQ(std::ranges::count(run.entries, action::confirmed, &ChecklistEntry::action), 0);
  EXPECT_EQ(run.progress.clear.value().action, action::cleared_without_checklist);
  EXPECT_THAT(run.progress.taken_back.at("inspection"), HasSubstr(why));
  EXPECT_THAT(run.outcome(), HasSubstr("no inspection that counts"));
}

TEST(HonestRecord, AnInspectionOlderThanTheTripIsTakenBack) {
  expect_never_called_cleared("inspected-before-the-trip", "before the trip");
}

TEST(HonestRecord, AConditionThatComesBackTakesTheInspectionBack) {
  const ChecklistRun run =
      played("time_s,cell_4_v\n0,3.7\n3,2.9\n5,3.7\n12,2.9\n", inspection_at(10), 14_s);
  EXPECT_EQ(run.progress.taken_back.at("inspection"), "This came back: under-voltage.");
}

TEST(HonestRecord, HeatAfterTheInspectionTakesItBack) {
  expect_never_called_cleared("inspection-outlives-reheating", "The pack is heating");
}

TEST(HonestRecord, RefilledMovementStartsTheChecklistAgain) {
  expect_never_called_cleared("moved-during-outage", "The car moved");
}

TEST(HonestRecord, AnInspectionAfterATripInTheSameOutageCounts) {
  const ChecklistRun run = played(case_trace("inspected-before-the-trip"),
                                  "4 link down\n67 begin\n" + inspection_at(68) + "70 link up\n");
  EXPECT_EQ(run.progress.clear.value().action, action::cleared);
  EXPECT_FALSE(run.progress.done("inspection")->confirmed);
}

TEST(HonestRecord, AnInspectionAfterAnUnheardClearDoesNotCount) {
  const ChecklistRun run = played(case_trace("bad-finding-refused"),
                                  "6 link down\n" + inspection_at(20) + "25 link up\n");
  EXPECT_EQ(run.progress.clear.value().action, action::cleared_without_checklist);
}

TEST(HonestRecord, AnInspectionWithNoLinkDoesNotCountIfAPowerCutErasedTheTimeOfTheClear) {
  const ChecklistRun run = played(
      "time_s,temp_3_c,reset_button,power\n0,25,0,1\n3,46,0,1\n5,25,0,1\n9,25,1,1\n"
      "9.2,25,0,1\n22,25,0,0\n23,25,0,1\n",
      "6 link down\n" + inspection_at(20) + "25 link up\n");
  EXPECT_EQ(run.progress.clear.value().action, action::cleared_without_checklist);
  EXPECT_THAT(run.progress.clear->note, HasSubstr("Nobody can tell"));
}

TEST(HonestRecord, NorDoesOneMadeAtAStationThatHasYetToHearTheCar) {
  for (int ms = 0; ms < 1000; ms += 100) {  // Whichever packet comes first.
    const ChecklistRun run = played(case_trace("bad-finding-refused"),
                                    "6 link down\n7 restart\n" + inspection_at(12) +
                                        std::to_string(14 + ms / 1000.0) + " link up\n",
                                    20_s);
    EXPECT_EQ(run.progress.clear.value().action, action::cleared_without_checklist) << ms;
  }
}

TEST(HonestRecord, AFaultThatSpreadsToAnotherCellTakesTheInspectionBack) {
  const ChecklistRun run = played("time_s,cell_4_v,cell_9_v\n0,3.7,3.7\n3,2.9,3.7\n12,2.9,2.9\n",
                                  inspection_at(10), 14_s);
  EXPECT_EQ(run.progress.taken_back.at("inspection"), "Cell 9 reached its limit.");
}

TEST(HonestRecord, HeatBelowAnyLimitTakesTheInspectionBack) {
  const ChecklistRun run = played("time_s,temp_3_c,temp_7_c\n0,25,25\n3,46,25\n5,25,25\n12,25,33\n",
                                  inspection_at(10), 14_s);
  EXPECT_EQ(run.progress.taken_back.at("inspection"),
            "The pack heated: sensor 7 went from 25.0 °C to 33.0 °C.");
  EXPECT_TRUE(run.progress.done("isolated"));
}

TEST(HonestRecord, CoolingThroughTheClearValueWithNoiseTakesNothingBack) {
  const ChecklistRun run =
      played("time_s,temp_3_c\n0,25\n3,46\n11,44.9\n12,45.1\n13,41.9\n14,42.2\n15,41.9\n",
             inspection_at(10), 17_s);
  EXPECT_TRUE(run.progress.done("inspection"));
}

TEST(HonestRecord, AVerdictIsCorrectedWhenTheFactsComeAfterTheClear) {
  for (const char* also : {"", "72 restart\n"}) {
    const ChecklistRun run = played(case_trace("moved-during-outage"),
                                    inspection_at(10) + "12 link down\n71 link up\n" + also, 120_s);
    EXPECT_EQ(run.progress.clear.value().action, action::cleared_without_checklist) << also;
  }
}

TEST(HonestRecord, SaysWhatTelemetryConfirmedAndWhatItCouldNot) {
  const std::string trace =
      "time_s,temp_3_c,power,reset_button\n0,25,1,0\n3,46,1,0\n5,25,1,0\n20,25,0,0\n25,25,1,0\n"
      "35,25,1,1\n35.2,25,1,0\n";
  ScriptedPit pit = solar_pit(trace, inspection_at(10));
  pit.run_to(40_s);
  const ChecklistRun run = runs_of(pit).at(0);
  EXPECT_EQ(run.progress.clear.value().action, action::cleared);
  const ClearingEvidence evidence = clearing_evidence(db::Reader{pit.log()}, run);
  EXPECT_THAT(
      evidence.confirmed,
      Contains("The car stood still whenever it was heard from the inspection to the clear."));
  EXPECT_THAT(evidence.confirmed, Contains("The car's own report of the clear."));
  EXPECT_THAT(evidence.unconfirmed, Contains(HasSubstr("while the board was off")));
}

TEST(HonestRecord, ASensorThatWasNotReadIsNamedAndIsHeldAgainstWhatItLastSaid) {
  const std::string trace =
      "time_s,temp_3_c,reset_button\n0,25,0\n3,46,0\n5,25,0\n6,open,0\n20,25,0\n30,25,1\n30.2,25,"
      "0\n";
  ScriptedPit pit = solar_pit(trace, inspection_at(12));
  pit.run_to(35_s);
  EXPECT_THAT(clearing_evidence(db::Reader{pit.log()}, runs_of(pit).at(0)).unconfirmed,
              Contains(HasSubstr("The temperature at sensor 3, which gave no reading")));

  const ChecklistRun run = played(replaced(trace, "20,25", "20,36"), inspection_at(12), 25_s);
  EXPECT_THAT(run.progress.taken_back.at("inspection"), HasSubstr("from 25.0 °C to 36.0 °C"));
}

TEST(HonestRecord, ALatchWhoseChecklistWasEndedByHandIsTakenUpAgain) {
  ScriptedPit pit = solar_pit("time_s,temp_3_c\n0,25\n3,46\n5,25\n",
                              inspection_at(8) +
                                  "9 link down\n12 confirm conditions\n12 confirm button\n"
                                  "12 confirm restart\n13 begin\n15 link up\n");
  pit.run_to(20_s);
  const std::vector<ChecklistRun> runs = runs_of(pit);
  ASSERT_EQ(runs.size(), 2);
  EXPECT_EQ(runs[1].progress.trip.value().item, runs[0].progress.trip.value().item);
  EXPECT_FALSE(runs[1].progress.end);
}

TEST(BadFinding, StandsAcrossTripsAndRestartsUntilItsOwnInspectorWithdrawsIt) {
  const std::string name = "bad-finding-forgotten";
  ScriptedPit pit =
      solar_pit(case_trace(name), replaced(case_crew(name), "14 withdraw swelling", "22 restart") +
                                      "32 driver Dan\n32 inspector Eve\n32 withdraw swelling\n"
                                      "34 inspector ines\n34 withdraw swelling\n");
  pit.run_to(33_s);
  EXPECT_EQ(pit.shown().at(0).view.banner.title, "DO NOT RESTART");
  EXPECT_THAT(pit.refused().at(0).objection, HasSubstr("Only Ines can withdraw"));
  EXPECT_EQ(runs_of(pit).at(1).progress.clear.value().action, action::cleared_against_finding);
  EXPECT_EQ(pit.view().banner.title, "DO NOT RESTART");
  pit.run_to(35_s);
  EXPECT_THAT(pit.view().banner.title, testing::Not(HasSubstr("DO NOT RESTART")));
}

TEST(BadFinding, CanBeWithdrawnAfterTheCarWasResetAgainstIt) {
  ScriptedPit pit =
      solar_pit(case_trace("bad-finding-forgotten"), case_crew("bad-finding-forgotten"));
  pit.run_to(13_s);
  EXPECT_EQ(pit.view().banner.title, "DO NOT RESTART");
  pit.run();
  EXPECT_THAT(pit.refused(), testing::IsEmpty());
  EXPECT_THAT(pit.shown().at(0).view.banner.title, testing::Not(HasSubstr("DO NOT RESTART")));
}

TEST(BadFinding, IsTakenAfterTheDriverHasPressed) {
  ScriptedPit pit = solar_pit(case_trace("bad-finding-refused"), case_crew("bad-finding-refused"));
  pit.run();
  EXPECT_EQ(pit.shown().at(0).view.banner.title, "DO NOT RESTART");
  EXPECT_THAT(pit.shown().at(0).view.fault.checklist.outcome.text, HasSubstr("Get everyone away"));
}

TEST(BadFinding, IsTakenFromAnyoneWithNoTripAndHoldsWithNoLink) {
  ScriptedPit pit =
      solar_pit("time_s,speed_kmh\n0,0\n50,0\n", "4 bad smell\n45 link down\n48 restart\n");
  pit.run_to(44_s);
  EXPECT_EQ(pit.view().banner.title, "DO NOT RESTART");
  EXPECT_EQ(pit.view().status.sounding, Severity::critical);
  for (const Millis time : {47_s, 49_s}) {
    pit.run_to(time);
    EXPECT_THAT(pit.view().banner.title,
                testing::AllOf(HasSubstr("DO NOT RESTART"), HasSubstr("NO LINK")));
  }
}

}  // namespace
}  // namespace packwatch::test
