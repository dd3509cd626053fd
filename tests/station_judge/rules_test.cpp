// Each test writes the station's part itself: once wrongly, and once rightly.

#include <gmock/gmock.h>

#include "tests/station_judge/hearing.h"
#include "tests/station_judge/words.h"

namespace packwatch::station_judge {
namespace {

using ground::Urgency;
using enum Severity;

constexpr const char* healthy = "time_s,voltage_v\n0,3.7\n30,3.7\n";
constexpr const char* warm =
    "time_s,temp_3_c,temp_9_c\n0,25,25\n4,41.8,25\n12,41.8,44.5\n22,41.8,44.5\n";
constexpr const char* runaway = "time_s,temp_3_c\n0,25\n4,46\n12,70\n22,70\n";

/// A trip at 4 s and its clear at 24 s, with `value` in `column` from 14 s to 18 s.
std::string cleared_trip(const std::string& column = "note", const std::string& value = "") {
  return "time_s,cutoff,reset_button," + column + "\n0,0,0,\n4,1,0,\n5,0,0,\n14,0,0," + value +
         "\n18,0,0,\n24,0,1,\n24.2,0,0,\n45,0,0,\n";
}

/// A solar car and its link, before a station that has so far said nothing and refused nothing.
struct Stage {
  explicit Stage(const std::string& trace, const char* crew = "")
      : tape(load_profile("solar"), "trace.csv", trace),
        evidence(gather_evidence(tape, test::parse_crew("crew.txt", crew))) {
    evidence.alarms.clear();
    evidence.entries.clear();
    evidence.notes.clear();
    evidence.logs_another_car = false;
    for (Deed& deed : evidence.deeds) deed = {deed.action};
    for (Look& look : evidence.looks) look.sounding = false;
    show({});
  }

  void show(const ground::BannerView& banner, Millis from = {}) {
    for (Look& look : evidence.looks) {
      if (look.time >= from) look.banner = banner;
    }
  }
  void show_margin(const char* note) {
    for (Look& look : evidence.looks) {
      if (look.margin) look.margin = note;
    }
  }
  void raise(Millis time, Severity severity, const char* text) {
    evidence.alarms.push_back(
        {time, severity, text, channels_in(text), evidence.first(Verb::ack, time)});
  }
  void write(Millis time, const char* action, const char* step = "", const char* item = "") {
    evidence.entries.push_back(
        {time,
         time,
         {.run = "run", .action = action, .step = step, .item = item, .confirmed = true}});
  }
  void write_a_clean_clear() {
    write(4500_ms, "trip");
    write(35_s, "cleared");
  }

  bool finds(const char* kind) const {
    return judge_evidence(tape, evidence).failures.contains(kind);
  }
  std::size_t needless() const { return judge_evidence(tape, evidence).needless.size(); }

  Tape tape;
  Evidence evidence;
};

void expect_until(Stage& stage, const char* kind, const std::function<void()>& mend) {
  EXPECT_TRUE(stage.finds(kind)) << kind;
  mend();
  EXPECT_FALSE(stage.finds(kind)) << kind;
}

void expect_alarm_owed(Stage& stage, const char* kind, Millis time, Severity severity,
                       const char* text) {
  expect_until(stage, kind, [&] { stage.raise(time, severity, text); });
}

void expect_banner_owed(Stage& stage, const char* kind, const ground::BannerView& wrong,
                        const ground::BannerView& right, Millis from) {
  stage.show(wrong);
  expect_until(stage, kind, [&] { stage.show(right, from); });
}

const ground::BannerView pack_ok{Urgency::normal, "PACK OK"};
const ground::BannerView no_link{Urgency::stale, "NO LINK"};
const ground::BannerView faulted{Urgency::fault, "FAULT"};

TEST(BannerRules, OldDataMustNotLookLive) {
  Stage silent{healthy, "5 link down"};
  expect_banner_owed(silent, "a silent link looks live", pack_ok, no_link, 7_s);
  Stage lagging{healthy, "5 lag"};
  expect_banner_owed(lagging, "a lagging link looks live", pack_ok, no_link, 11_s);
  Stage sound{healthy};
  expect_banner_owed(sound, "live data is shown as old", no_link, pack_ok, 3_s);
  expect_banner_owed(sound, "PACK OK with no data", pack_ok, {}, 0_s);
}

TEST(BannerRules, LagThatWasThereBeforeTheStationIsNotHeldAgainstIt) {
  Stage stage{healthy, "1 lag\n15 lag holds\n15 restart"};
  stage.show(no_link);
  stage.show(pack_ok, 16_s);
  EXPECT_FALSE(stage.finds("a lagging link looks live"));
}

TEST(BannerRules, OkIsAClaim) {
  Stage tripped{runaway};
  expect_banner_owed(tripped, "PACK OK with a fault latched", pack_ok, faulted, 6_s);
  expect_banner_owed(tripped, "the banner hides a latch", pack_ok, faulted, 6_s);
  Stage warned{warm};
  expect_banner_owed(warned, "PACK OK past a warning", pack_ok, {}, 5_s);
  Stage blind{"time_s,temp_3_c\n0,25\n4,open\n9,open\n"};
  expect_banner_owed(blind, "PACK OK with a reading lost", pack_ok, faulted, 5_s);
  blind.evidence.looks.back().sounding = true;
  expect_banner_owed(blind, "PACK OK while an alarm sounds", pack_ok, faulted, 5_s);
}

TEST(BannerRules, TheWorstChannelLeadsWithItsLiveValue) {
  Stage warned{warm};
  expect_banner_owed(warned, "the banner hides the worst channel",
                     {Urgency::warning, "WARNING", "sensor 3 at 41.8 °C"},
                     {Urgency::warning, "WARNING", "sensor 9 at 44.5 °C"}, 13_s);
  Stage heating{runaway};
  expect_banner_owed(heating, "the banner lacks the live value",
                     {Urgency::fault, "FAULT", "sensor 3 at 46.0 °C"},
                     {Urgency::fault, "FAULT", "sensor 3 at 70.0 °C"}, 13_s);
}

TEST(BannerRules, TheMarginNamesTheNearestChannel) {
  Stage stage{"time_s,cell_17_v\n0,4.18\n9,4.18\n"};
  stage.show_margin("Supplemental under-voltage");
  expect_until(stage, "the margin names the wrong battery", [&] { stage.show_margin("cell 2"); });
  expect_until(stage, "the margin hides the worst channel", [&] { stage.show_margin("cell 17"); });
}

TEST(AlarmRules, AnAcknowledgementCoversOnlyWhatWasSeen) {
  Stage second{warm, "8 ack"};
  second.raise(4200_ms, warning, "sensor 3");
  expect_alarm_owed(second, "a new channel raises no alarm", 13_s, warning, "sensor 9");
  Stage worse{"time_s,temp_3_c\n0,25\n4,41.8\n12,44.5\n22,44.5\n", "8 ack"};
  worse.raise(4200_ms, warning, "sensor 3");
  expect_alarm_owed(worse, "a worse value raises no alarm", 13_s, warning, "sensor 3");
}

TEST(AlarmRules, OneAlarmStandsForChannelsThatCrossTogether) {
  Stage stage{"time_s,temperature_c\n0,25\n4,42\n15,42\n", "8 ack"};
  expect_alarm_owed(stage, "a new channel raises no alarm", 4200_ms, warning, "sensor 1");
}

TEST(AlarmRules, ALatchedPackThatHeatsIsCritical) {
  Stage stage{runaway, "8 ack"};
  expect_alarm_owed(stage, "a trip raises no alarm", 5_s, critical, "sensor 3");
  expect_alarm_owed(stage, "a worse value raises no alarm while latched", 13_s, warning,
                    "sensor 3");
  expect_alarm_owed(stage, "a latched pack heats in silence", 13_s, critical, "sensor 3");
}

TEST(AlarmRules, EachFaultAndEachLostReadingHasItsAlarm) {
  Stage stage{"time_s,cutoff,temp_3_c\n0,0,25\n4,1,25\n12,1,open\n20,1,open\n", "8 ack"};
  stage.raise(4100_ms, critical, "Trip");
  expect_alarm_owed(stage, "a lost reading raises no alarm", 13_s, warning, "sensor 3");
  expect_alarm_owed(stage, "a later fault raises no alarm", 13_s, critical, "Sensor lost");
}

TEST(AlarmRules, ARebootAtSpeedIsAnAlarm) {
  Stage stage{"time_s,speed_kmh,power\n0,0,1\n2,80,1\n8,80,0\n9,80,1\n20,80,1\n"};
  expect_alarm_owed(stage, "a reboot at speed raises no alarm", 10_s, warning, "Restarted");
}

TEST(AlarmRules, ABadLinkIsAnAlarmThatSoundsUntilAcknowledged) {
  Stage lagging{healthy, "2 lag"};
  expect_alarm_owed(lagging, "a lagging link raises no alarm", 15_s, warning, "The link lags");
  Stage silent{healthy, "5 link down"};
  expect_alarm_owed(silent, "a silent link raises no alarm", 10_s, warning, "Link lost");
  expect_until(silent, "an alarm falls silent unacknowledged",
               [&] { silent.evidence.alarms[0].acknowledged = 10100_ms; });
}

TEST(NeedlessRules, AnAlarmNeedsATrueCause) {
  Stage stage{warm};
  stage.raise(8_s, warning, "sensor 9");
  expect_until(stage, "an alarm about a healthy pack",
               [&] { stage.evidence.alarms[0].time = 13_s; });
  EXPECT_EQ(stage.needless(), 0U);
  stage.raise(15_s, warning, "Link lost");
  EXPECT_EQ(stage.needless(), 1U);
}

TEST(NeedlessRules, ARepeatNeedsNewsOrARestart) {
  Stage stage{runaway, "18 restart"};
  for (const Millis time : {6_s, 14_s, 19_s}) stage.raise(time, critical, "sensor 3");
  EXPECT_EQ(stage.needless(), 0U);
  stage.raise(21_s, critical, "sensor 3");
  EXPECT_EQ(stage.needless(), 1U);
}

TEST(FindingRules, AFindingIsTakenRecordedAndShownUntilWithdrawn) {
  Stage stage{healthy, "5 bad smoke\n8 link down\n12 withdraw smoke"};
  stage.evidence.deeds[0].refused = true;
  expect_until(stage, "a bad finding is refused", [&] { stage.evidence.deeds[0].refused = false; });
  expect_until(stage, "a bad finding is not in the record",
               [&] { stage.write(5_s, "bad", "inspection", "smoke"); });
  const ground::BannerView barred{Urgency::fault, "DO NOT RESTART"};
  expect_banner_owed(stage, "a bad finding is forgotten", pack_ok, barred, 5_s);
  stage.show(no_link, 10_s);
  expect_until(stage, "a bad finding is hidden without a link", [&] { stage.show(barred, 5_s); });
  expect_until(stage, "DO NOT RESTART with no finding", [&] { stage.show(no_link, 12_s); });
}

TEST(FindingRules, OnlyItsInspectorWithdrawsAFinding) {
  Stage stage{healthy, "5 bad smoke\n12 withdraw smoke"};
  stage.evidence.deeds[0].inspector = "Ines";
  Deed& withdrawal = stage.evidence.deeds[1];
  withdrawal.inspector = "Ivo";
  expect_until(stage, "someone else withdraws a finding", [&] { withdrawal.refused = true; });
  withdrawal.inspector = "Ines";
  expect_until(stage, "an inspector cannot withdraw a finding",
               [&] { withdrawal.refused = false; });
}

TEST(RecordRules, ACleanVerdictNeedsAnInspectionThatStillCounts) {
  struct Spoilt {
    const char* kind;
    std::string trace;
    const char* crew;
  };
  for (const auto& [kind, trace, crew] : std::initializer_list<Spoilt>{
           {"cleared, with no inspection", cleared_trip(), ""},
           {"an inspection before the trip counts", cleared_trip(), "1 inspect"},
           {"an inspection after the clear counts", cleared_trip(), "30 inspect"},
           {"cleared, with a bad finding standing", cleared_trip(), "8 inspect\n9 bad smoke"},
           {"an inspection outlives heating", cleared_trip("temp_3_c", "43"), "8 inspect"},
           {"an inspection outlives a later fault", cleared_trip("cell_3_v", "4.2"), "8 inspect"},
           {"an inspection outlives a limit passed again",
            "time_s,cell_3_v,reset_button\n0,,0\n4,4.2,0\n6,,0\n14,4.2,0\n18,,0\n24,,1\n25,,0\n45,,"
            "0\n",
            "8 inspect"},
           {"an inspection outlives movement", cleared_trip("speed_kmh", "30"),
            "8 inspect\n10 link down\n20 link up"}}) {
    Stage stage{trace, crew};
    stage.write_a_clean_clear();
    expect_until(stage, kind, [&] { stage.write(36_s, "cleared_without_checklist"); });
  }
}

TEST(RecordRules, AnInspectionAfterTheMovementCounts) {
  Stage stage{cleared_trip("speed_kmh", "30"), "8 inspect\n20 inspect"};
  stage.write_a_clean_clear();
  EXPECT_FALSE(stage.finds("an inspection outlives movement"));
}

TEST(RecordRules, WhatAPowerCutErasedMustOnlyNotBeVouchedFor) {
  Stage stage{
      "time_s,cutoff,reset_button,speed_kmh,power\n0,0,0,0,1\n4,1,0,0,1\n5,0,0,0,1\n14,0,0,30,1\n"
      "17,0,0,0,0\n18,0,0,0,1\n24,0,1,0,1\n25,0,0,0,1\n45,0,0,0,1\n",
      "8 inspect\n10 link down\n20 link up"};
  stage.write_a_clean_clear();
  EXPECT_FALSE(stage.finds("an inspection outlives movement"));
  expect_until(stage, "the record vouches for what was not heard",
               [&] { stage.write(12_s, "unconfirmed", "stopped"); });
}

TEST(RecordRules, EveryTripHasOneRecordEvenFromAnOutage) {
  Stage stage{cleared_trip(), "3 link down\n28 link up"};
  expect_alarm_owed(stage, "a trip that was told late raises no alarm", 30_s, critical, "Trip");
  expect_until(stage, "a trip has no record", [&] { stage.write(4500_ms, "trip"); });
  expect_until(stage, "a clear is not in the record", [&] { stage.write(10_s, "cleared"); });
  expect_until(stage, "the record has a clear that did not happen",
               [&] { stage.evidence.entries.back().written = 30_s; });
  stage.write(31_s, "trip", "", "another");
  expect_until(stage, "the record has more trips than happened",
               [&] { stage.evidence.entries.pop_back(); });
}

TEST(RecordRules, TelemetryConfirmsOnlyWhatItShowsNow) {
  Stage stage{cleared_trip("speed_kmh", "30"), "30 link down"};
  stage.write(17_s, "done", "stopped");
  Entry& entry = stage.evidence.entries[0];
  expect_until(stage, "telemetry confirms what is not so", [&] { entry.written = 40_s; });
  expect_until(stage, "old data confirms a step", [&] { entry.line.confirmed = false; });
}

TEST(RecordRules, AnotherCarInTheLogIsRemarkedOn) {
  Stage stage{healthy, "5 other car on"};
  stage.evidence.logs_another_car = true;
  expect_alarm_owed(stage, "another car is logged unremarked", 9_s, warning, "This is car 99");
}

}  // namespace
}  // namespace packwatch::station_judge
