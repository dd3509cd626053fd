#include <gmock/gmock.h>

#include "tests/support/station_cases.h"

namespace packwatch::test {
namespace {

using namespace ground;
using testing::HasSubstr;

TEST(AlarmsComeBack, ForAnotherSensorAfterTheFirstWasAcknowledged) {
  ScriptedPit pit = solar_pit(case_trace("acknowledged-masks-the-next"), "5 ack\n");
  pit.run_to(9_s);
  EXPECT_FALSE(pit.view().status.sounding);
  pit.run_to(11_s);
  EXPECT_TRUE(pit.view().status.sounding);
  EXPECT_EQ(pit.view().banner.detail, "Near over-temperature: sensor 9 at 44.5 °C, limit 45.0 °C");
  const std::vector<RaisedAlarm> alarms = db::Reader{pit.log()}.alarms();
  ASSERT_EQ(alarms.size(), 2);
  EXPECT_EQ(alarms[1].about.channel, 9);
  EXPECT_EQ(alarms[1].about.fault, Fault::over_temperature_discharge);
}

TEST(AlarmsComeBack, ForAMilderChannelBehindAWorseOne) {
  ScriptedPit pit = solar_pit(
      "time_s,cell_2_v,cell_7_v\n0,3.7,3.7\n2,3.02,3.7\n6,3.02,3.14\n9,3.02,3.14\n", "4 ack");
  pit.run_to(8_s);
  EXPECT_THAT(pit.view().live.alarms.at(0).text, HasSubstr("cell 7 at 3.140 V"));
  EXPECT_THAT(pit.view().banner.detail, HasSubstr("cell 2 at 3.020 V"));
}

TEST(AlarmsComeBack, ForAClearlyWorseValueAndNotForALittle) {
  ScriptedPit pit = solar_pit("time_s,temp_3_c\n0,25\n2,41.5\n6,42.5\n10,43.6\n12,43.6\n", "4 ack");
  pit.run_to(9_s);
  EXPECT_FALSE(pit.view().status.sounding);
  pit.run_to(11_s);
  EXPECT_TRUE(pit.view().status.sounding);
}

TEST(AlarmsComeBack, ForASecondLeadThatComesOffAfterTheTrip) {
  ScriptedPit pit = solar_pit(
      "time_s,temp_2_c,temp_5_c\n0,25,25\n2,open,25\n9,open,open\n12,open,open\n", "7 ack");
  pit.run_to(8_s);
  EXPECT_FALSE(pit.view().status.sounding);
  pit.run_to(11_s);
  EXPECT_THAT(pit.view().live.alarms.at(0).text, HasSubstr("sensor 5, lead open"));
}

TEST(AlarmsComeBack, ForACellThatKeepsFallingAfterItsTrip) {
  ScriptedPit pit = solar_pit("time_s,cell_4_v\n0,3.7\n2,2.95\n9,2.6\n12,2.6\n", "6 ack");
  pit.run_to(8_s);
  EXPECT_FALSE(pit.view().status.sounding);
  pit.run_to(10_s);
  EXPECT_EQ(pit.view().status.sounding, Severity::critical);
  EXPECT_EQ(pit.view().banner.detail, "Under-voltage: cell 4 at 2.600 V, limit 3.000 V");
}

TEST(AlarmsComeBack, NotForEachCellOfAPackThatEmptiesAsOne) {
  std::string trace = "time_s,voltage_v,cell_3_v,cell_9_v\n";
  for (int s = 0; s <= 40; ++s) {
    const double volts = 3.2 - s * 0.002;
    trace += std::to_string(s) + "," + std::to_string(volts) + "," + std::to_string(volts - 0.02) +
             "," + std::to_string(volts - 0.01) + "\n";
  }
  ScriptedPit pit = solar_pit(trace);
  pit.run();
  const std::vector<RaisedAlarm> alarms = alarms_of_kind(pit.log(), "near");
  ASSERT_EQ(alarms.size(), 1);
  EXPECT_THAT(alarms[0].text, testing::AllOf(HasSubstr("cell 3"), HasSubstr("28 more like it")));
}

TEST(AlarmsComeBack, TwiceAndNoMoreForACellThatSagsOnEveryStraight) {
  std::string trace = "time_s,cell_3_v\n";
  for (int s = 0; s < 100; s += 10)
    trace += std::to_string(s) + ",3.6\n" + std::to_string(s + 8) + ",3.12\n";
  ScriptedPit pit = solar_pit(trace);
  pit.run();
  EXPECT_EQ(alarms_of_kind(pit.log(), "near").size(), 2);
  EXPECT_THAT(pit.view().banner.detail, HasSubstr("cell 3 at 3.120 V"));
}

TEST(AlarmsComeBack, ForTheChannelThatTrippedIfItRecoversAndFallsAgain) {
  ScriptedPit pit = solar_pit("time_s,cell_4_v\n0,3.7\n2,2.95\n5,3.7\n15,2.95\n", "6 ack");
  pit.run_to(16_s);
  EXPECT_EQ(pit.view().status.sounding, Severity::critical);
}

TEST(AlarmsComeBack, NotForTheOldReadingsOfABoardThatHasJustWoken) {
  ScriptedPit pit{load_profile("eco"),
                  "time_s,cell_2_v,reset_button\n0,,\n5.5,2.8,\n34.5,,\n36.5,,1\n36.7,,\n38.5,,\n"};
  pit.run();
  EXPECT_THAT(alarms_of_kind(pit.log(), "untrusted"), testing::IsEmpty());
}

TEST(AlarmsComeBack, OnceForEachFaultThatLatches) {
  const std::string name = "later-faults-are-silent";
  ScriptedPit pit{load_profile("formula"), case_trace(name), case_crew(name)};
  pit.run();
  std::vector<Fault> faults;
  for (const RaisedAlarm& alarm : alarms_of_kind(pit.log(), "trip")) {
    EXPECT_EQ(alarm.severity, Severity::critical);
    faults.push_back(alarm.about.fault);
  }
  EXPECT_THAT(faults, testing::ElementsAre(Fault::shutdown_open, Fault::discharge_timeout,
                                           Fault::insulation));
  EXPECT_EQ(pit.shown().at(0).view.status.sounding, Severity::critical);
}

TEST(AlarmsComeBack, OnceForAFaultThatLatchedInAnOutage) {
  ScriptedPit pit{load_profile("formula"), case_trace("later-faults-are-silent"),
                  "10 ack\n12 link down\n16 link up\n"};
  pit.run_to(60_s);
  EXPECT_EQ(alarms_of_kind(pit.log(), "trip").size(), 3);
}

TEST(AlarmsComeBack, NotForATripThatWasAcknowledgedBeforeARestartOfTheStation) {
  ScriptedPit pit = solar_pit("time_s,temp_3_c\n0,25\n3,46\n20,46\n", "6 ack\n8 restart\n");
  pit.run();
  EXPECT_FALSE(pit.view().status.sounding);
}

TEST(AlarmsComeBack, AndOneAcknowledgementAnswersThoseThatWereReplaced) {
  ScriptedPit pit = solar_pit("time_s,temp_3_c\n0,25\n2,41\n4,43\n6,44.8\n9,44.8\n", "8 ack");
  pit.run();
  EXPECT_EQ(pit.view().live.alarms.size(), 1);
  const db::Reader log{pit.log()};
  EXPECT_EQ(log.alarms().size(), 3);
  EXPECT_EQ(log.acknowledgements().size(), 3);
}

}  // namespace
}  // namespace packwatch::test
