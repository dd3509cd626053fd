// The station while a flat battery is charged, and while the car doubts its own measurements.
#include <gmock/gmock.h>

#include "common/text/names.h"
#include "db/reader.h"
#include "ground/review/trip_findings.h"
#include "ground/rules/charging/charging_rule.h"
#include "ground/view/banner_view.h"
#include "ground/view/charge_tiles.h"
#include "ground/view/checklist_view.h"
#include "ground/view/systems_view.h"
#include "ground/wording/advice.h"
#include "ground/wording/wording.h"
#include "tests/support/test_pit.h"

namespace packwatch::test {
namespace {

using ground::Walkthrough;
using testing::Contains;
using testing::ElementsAre;
using testing::Field;
using testing::HasSubstr;
using testing::Not;

ground::BannerView banner_of(const TestPit& pit) { return pit.banner(); }

std::vector<std::string> alarm_texts(const TestPit& pit) {
  std::vector<std::string> texts;
  for (const ground::Alarm& alarm : pit.station->alarms().alarms())
    texts.push_back(alarm.raised.text);
  return texts;
}

class WithAFlatPack : public testing::Test, public TestPit {
 protected:
  WithAFlatPack() {
    car.world.cells[4].value = 2.98;
    run_for(2_s);
  }

  const Walkthrough& list() const { return clearing().walkthrough(); }
  std::string step() const { return list().current() ? list().current()->id : ""; }
  std::string confirm(const std::string& id) {
    return work_checklist([&](Walkthrough& w) { return w.confirm(id, "Crew One"); }).value_or("");
  }
  void isolate_and_inspect() {
    confirm("stopped");
    EXPECT_EQ(confirm("isolated"), "");
    work_checklist([](Walkthrough& w) {
      w.name_driver("Driver One");
      w.name_inspector("Crew Two");
      for (const char* const item : {"smell", "smoke", "heat", "swelling", "leaks", "wiring"})
        w.report_good("inspection", item, "");
      return std::nullopt;
    });
  }
  void begin_to_charge() {
    car.world.charger = true;
    car.world.charger_status = CanFrame{elcon_status_id, true, 8, {4, 0, 0, 150}};
    run_for(1_s);
    car.press_button();
    car.world.demand.value = 15;
    run_for(5_s);
    ASSERT_TRUE(car.status().flags.has(Flag::recovering));
  }
  void finish_and_restart() {
    car.press_button();
    run_for(3_s);
    EXPECT_EQ(step(), "restart");
    car.world.charger = false;
    car.world.demand.value = 0;
    car.switch_off_and_on();
    EXPECT_FALSE(list().under_way());
    EXPECT_EQ(list().progress().clear.value().action, ground::action::cleared);
  }
};

TEST_F(WithAFlatPack, TheStationSaysChargingOnlyAndTheInspectionStands) {
  isolate_and_inspect();
  begin_to_charge();
  EXPECT_EQ(banner_of(*this).title, "FAULT, CHARGING ONLY");
  EXPECT_THAT(banner_of(*this).detail, HasSubstr("still latched. Under-voltage: cell 5"));
  EXPECT_THAT(alarm_texts(*this), Contains(HasSubstr("live, for charging only")));
  EXPECT_THAT(view().fault.checklist.outcome.text, HasSubstr("live, for charging only"));
  EXPECT_EQ(step(), "conditions");
  EXPECT_EQ(ground::charge_tiles(station->rule<ground::ChargingRule>().tracker(), station->pack(),
                                 now())[0]
                .value,
            "Charging only");

  car.world.cells[4].value = 3.2;
  run_for(2_s);
  EXPECT_EQ(step(), "button");
  finish_and_restart();
  ASSERT_THAT(station->rule<ground::ChargingRule>().tracker().charges(),
              ElementsAre(Field(&ChargeRecord::ended_because, HasSubstr("was cleared"))));
  EXPECT_NEAR(station->rule<ground::ChargingRule>().tracker().charges()[0].amp_hours,
              15 * 6.5 / 3600, 0.01);
  station->finish();
  EXPECT_THAT(ground::trip_findings(db::Reader{log()}),
              ElementsAre(Field(&ground::RunFinding::detail, HasSubstr("for charging only"))));
}

TEST_F(WithAFlatPack, NobodyCanConfirmThatItIsIsolatedWhileItCharges) {
  confirm("stopped");
  confirm("isolated");
  begin_to_charge();
  EXPECT_THAT(confirm("isolated"), HasSubstr("charging only. Turn the main switch off"));
  car.world.cells[4].value = 3.2;
  car.world.main_switch = false;
  run_for(2_s);
  isolate_and_inspect();
  finish_and_restart();
}

TEST_F(WithAFlatPack, AChargeThatTheCarEndsIsAnAlarmWithItsReason) {
  isolate_and_inspect();
  begin_to_charge();
  car.world.demand.value = -5;
  run_for(4_s);
  EXPECT_EQ(banner_of(*this).title, "FAULT, PACK ISOLATED");
  EXPECT_THAT(alarm_texts(*this), Contains(HasSubstr("switch its loads off")));
  EXPECT_THAT(view().fault.checklist.outcome.text, HasSubstr("switch its loads off"));
  EXPECT_EQ(step(), "conditions");
  EXPECT_THAT(station->rule<ground::ChargingRule>().tracker().charges(),
              ElementsAre(Field(&ChargeRecord::ended_because, HasSubstr("Latched"))));
}

TEST_F(WithAFlatPack, AChargeThatAPowerCutEndsHasItsEndInTheRecord) {
  begin_to_charge();
  car.cut_power();
  run_for(3_s);
  station->finish();
  std::vector<std::string> notes;
  for (const ChecklistEntry& entry : db::Reader{log()}.checklist_entries()) {
    if (entry.action == ground::action::recovery) notes.push_back(entry.note);
  }
  EXPECT_THAT(notes, ElementsAre(HasSubstr("let in"), HasSubstr("the board restarted")));
}

TEST_F(WithAFlatPack, ChargingAgainstABadFindingIsAnAlarm) {
  work_checklist(
      [](Walkthrough& w) { return w.report_bad("inspection", "swelling", "", "Crew Two"); });
  begin_to_charge();
  EXPECT_EQ(banner_of(*this).title, "DO NOT RESTART");
  EXPECT_THAT(alarm_texts(*this), Contains(HasSubstr("charging although the inspection")));
}

TEST(ChargerReset, AFlatPackThatTheChargerHasResetIsNotCalledLatched) {
  TestPit pit{"eco"};
  pit.car.world.cells[1].value = 2.98;
  pit.run_for(2_s);
  pit.car.world.charger = true;
  pit.car.world.demand.value = 2;
  pit.run_for(4_s);
  EXPECT_EQ(banner_of(pit).title, "WARNING");
  EXPECT_THAT(alarm_texts(pit), Not(Contains(HasSubstr("latched"))));
  EXPECT_EQ(pit.station->rule<ground::ChargingRule>().tracker().phase(),
            ChargePhase::constant_current);
}

TEST(FlatSupplemental, TheBannerSaysThatItChargesWithThePackIsolated) {
  TestPit pit;
  pit.car.world.supplemental_voltage.value = 10.3;
  pit.run_for(4_s);
  pit.car.press_button();
  pit.car.world.supplemental_demand.value = 3;
  pit.run_for(2_s);
  EXPECT_EQ(banner_of(pit).title, "FAULT, PACK ISOLATED");
  EXPECT_THAT(banner_of(pit).detail, HasSubstr("Supplemental battery let in to charge"));
}

TEST(CarsDoubts, ABusThatDisagreesIsNotPackOkAndIsAFinding) {
  TestPit pit;
  pit.car.world.bus_offset.value = 8;
  pit.run_for(4_s);
  EXPECT_EQ(banner_of(pit).title, "WARNING");
  EXPECT_THAT(alarm_texts(pit), ElementsAre(HasSubstr("The bus disagrees")));
  pit.car.world.bus_offset.value = 0;
  pit.run_for(4_s);
  pit.station->acknowledge("Operator", pit.now());
  EXPECT_EQ(banner_of(pit).title, "PACK OK");
  pit.station->finish();
  EXPECT_THAT(ground::cross_check_findings(db::Reader{pit.log()}),
              ElementsAre(Field(&ground::RunFinding::kind, "pack_voltage_disagrees")));
}

TEST(CarsDoubts, CellsThatSagWithNoCurrentAreNotPackOk) {
  TestPit pit;
  pit.car.set_cells(pit.car.world.cells[0].value - 0.1);
  pit.run_for(4_s);
  EXPECT_EQ(banner_of(pit).title, "WARNING");
  EXPECT_THAT(alarm_texts(pit), ElementsAre(HasSubstr("current sensor reads nothing")));
}

TEST(CarsDoubts, ACurrentWithTheContactorsOpenHasItsOwnWordsAndAdvice) {
  const Finding lost{
      .fault = Fault::sensor_lost, .place = Place::current_sensor, .reason = Reason::implausible};
  EXPECT_THAT(ground::finding_text(lost), HasSubstr("reads a current with every contactor open"));
  EXPECT_THAT(std::string{ground::advice_for(lost, false)}, HasSubstr("bypasses the contactors"));
}

TEST(StartRequest, AnOpenMasterControllerIsShownAsNoFault) {
  TestPit pit{"formula"};
  pit.run_for(3_s);
  pit.car.world.opened = {ShutdownLink::master_controller};
  pit.run_for(7_s);
  EXPECT_EQ(banner_of(pit).title, "PACK OK, ISOLATED");
  EXPECT_THAT(banner_of(pit).detail, HasSubstr("master controller"));
  EXPECT_THAT(ground::systems_view(pit.station->pack(), {}, pit.now()).circuit,
              testing::Each(Field(&ground::CircuitLink::urgency, ground::Urgency::normal)));
}

TEST(EventWords, EveryRefusalAndEveryEndOfARecoveryIsMoreThanItsName) {
  using enum Reason;
  const std::map<EventKind, std::vector<Reason>> reasons{
      {EventKind::clear_refused, {charger_needed, too_low_to_charge, switched_off, second_fault}},
      {EventKind::start_refused, {fault, new_start_needed}},
      {EventKind::recovery_ended,
       {discharge, no_charge, falling, not_rising, too_low_to_charge, car_moving, speed_unknown,
        charger, main_switch, fault, dropped, button}}};
  for (const auto& [kind, all] : reasons) {
    for (const Reason reason : all) {
      std::string name{name_of(reason)};
      std::ranges::replace(name, '_', ' ');
      EXPECT_THAT(ground::event_text({.kind = kind, .finding = {.reason = reason}}),
                  Not(testing::EndsWith(": " + name)));
    }
  }
}

}  // namespace
}  // namespace packwatch::test
