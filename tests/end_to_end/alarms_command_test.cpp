#include <gmock/gmock.h>

#include "ground/review/checklist_runs.h"
#include "tests/support/programs.h"
#include "tests/support/station_cases.h"

namespace packwatch::test {
namespace {

using namespace ground;
using testing::HasSubstr;

std::vector<std::string> told_in(const std::string& log) {
  std::vector<std::string> told;
  for (const RaisedAlarm& alarm : db::Reader{log}.alarms())
    told.push_back(alarm.kind() + " " + alarm.text);
  return told;
}

TEST(AlarmsCommand, RecordRaisesWhatTheWindowDoesWhoeverAcknowledges) {
  for (const char* name : {"runaway-is-silent", "acknowledged-masks-the-next", "reboot-at-speed",
                           "fault-tab-hides-heat"}) {
    const Scratch scratch;
    const std::string log =
        simulate_and_record(scratch, {"solar", "--trace", case_file(name + std::string{".csv"})});
    ScriptedPit pit = solar_pit(case_trace(name), "5 ack\n8 ack\n20 ack\n");
    pit.run();
    EXPECT_THAT(told_in(log), testing::Not(testing::IsEmpty())) << name;
    EXPECT_EQ(told_in(log), told_in(pit.log())) << name;
  }
}

TEST(AlarmsCommand, ListsThemAsJsonAndTheSameCaptureTwiceAddsNone) {
  const Scratch scratch;
  const std::string capture = "file:" + scratch.path("r.bin");
  const std::string log = scratch.path("r.db");
  run_program("packwatch-sim",
              {"run", "solar", "--trace", case_file("runaway-is-silent.csv"), "--to", capture});
  run_program("packwatch-cli", {"record", "--from", capture, "--log", log});
  const std::string listed = run_program("packwatch-cli", {"alarms", log, "--json"}).output;
  EXPECT_THAT(
      listed,
      testing::ContainsRegex(
          R"("time_s":15\.[0-9]*,"severity":"critical","kind":"heating","text":"Heating: [^"]*",)"
          R"("fault":"over_temperature_discharge","place":"sensor","channel":3,"value":50)"));
  run_program("packwatch-cli", {"record", "--from", capture, "--log", log});
  EXPECT_EQ(run_program("packwatch-cli", {"alarms", log, "--json"}).output, listed);

  // Nobody was there to hear them, so they do not sound when the log is carried on.
  EXPECT_FALSE((Station{{log}}.alarms().sounding()));
}

TEST(AlarmsCommand, ImportRaisesThemInTheFilesOwnTime) {
  const Scratch scratch;
  std::string csv = "t,c1,c2,c3\n";
  for (int s = 0; s < 120; ++s)
    csv += std::to_string(s) + (s < 30 ? ",3.7" : ",2.9") + ",3.7" + (s < 60 ? ",3.7\n" : ",\n");
  const std::string map = scratch.write("map.toml",
                                        "[time]\nsignal = \"t\"\n[cells]\nsignal = \"c{n}\"\n"
                                        "[[limit]]\nfault = \"under_voltage\"\nalarm_v = 3.0\n");
  const std::string log = scratch.path("run.db");
  const Finished done = run_program(
      "packwatch-cli", {"import", scratch.write("pack.csv", csv), "--map", map, "--log", log});
  ASSERT_EQ(done.status, 0) << done.errors;
  const std::vector<RaisedAlarm> alarms = db::Reader{log}.alarms();
  ASSERT_EQ(alarms.size(), 2);
  EXPECT_EQ(alarms[0].time, 30_s);
  EXPECT_EQ(alarms[0].severity, Severity::critical);
  EXPECT_EQ(alarms[1].about.channel, 3);
}

void expect_one_unchecked_trip(const std::string& trace, const std::string& outage) {
  const Scratch scratch;
  const std::string log =
      simulate_and_record(scratch, {"solar", "--trace", trace, "--radio", outage});
  const std::vector<ChecklistRun> runs = clearings(db::Reader{log}.checklist_entries());
  ASSERT_EQ(runs.size(), 1);
  EXPECT_THAT(runs[0].progress.trip.value().label, HasSubstr("Over-temperature: sensor 1"));
  EXPECT_EQ(runs[0].progress.clear.value().action, action::cleared_without_checklist);
}

TEST(EveryTripHasARecord, EvenOneThatWasPowerCycledAndClearedInAnOutage) {
  expect_one_unchecked_trip(case_file("trip-lost-in-outage.csv"), "outage=5+15");
}

TEST(EveryTripHasARecord, AndOnlyOneIfItOutlastsAPowerCutOnABadLink) {
  const Scratch scratch;
  expect_one_unchecked_trip(
      scratch.write(
          "trace.csv",
          "time_s,temp_1_c,power,reset_button\n0,25,1,0\n10,47,1,0\n14,25,1,0\n16,25,0,0\n"
          "18,25,1,0\n28,25,1,1\n29,25,1,0\n90,25,1,0\n"),
      "outage=8+12,loss=0.5");
}

TEST(EveryTripHasARecord, EvenOneThatTheCarOnlyCountedJustBeforeTheCaptureEnds) {
  const Scratch scratch;
  expect_one_unchecked_trip(
      scratch.write("trace.csv",
                    "time_s,temp_1_c,power,reset_button\n0,25,1,0\n6,50,1,0\n8,25,1,0\n"
                    "11,25,1,1\n11.2,25,1,0\n13,25,0,0\n14,25,1,0\n22,25,1,0\n"),
      "outage=5+15");
}

}  // namespace
}  // namespace packwatch::test
