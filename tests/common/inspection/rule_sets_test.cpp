#include "common/inspection/retest.h"
#include "common/inspection/rule_set.h"
#include "common/text/data_files.h"
#include "tests/common/inspection/edited_profile.h"

namespace packwatch::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// Formula SAE asks for room for the sensor's error, which the shipped 45 °C does not leave.
EditedProfile formula_under(const std::string& rules) {
  return EditedProfile{"formula"}.with("formula-2025", rules).with("trip_c = 45", "trip_c = 44");
}
EditedProfile solar_under(const std::string& rules) {
  return EditedProfile{"solar"}.with("solar-2019", rules);
}
EditedProfile eco_under(const std::string& rules) {
  return EditedProfile{"eco"}.with("car_id = 2", "car_id = 2\nrules = '" + rules + "'");
}
bool bleeds_only_while_closed(const Profile& profile) {
  return profile.config.balancing.value_or(BalancingSettings{}).needs_closed_circuit;
}

TEST(RuleSets, EachShippedOneIsPassedByACarOfItsKind) {
  const auto smaller = [](const std::string& rules, const std::string& amp_hours) {
    return solar_under(rules).with("capacity_ah = 3.4", "capacity_ah = " + amp_hours);
  };
  const std::map<std::string, EditedProfile> cars{
      {"eco-2026", eco_under("eco-2026")},
      {"formula-2025", formula_under("formula-2025")},
      {"formula-2026", formula_under("formula-2026")},
      {"fsae-2026", formula_under("fsae-2026")},
      {"fsae-2027", formula_under("fsae-2027")},
      {"solar-2019", solar_under("solar-2019")},
      {"solar-2024", solar_under("solar-2024")},
      {"wsc-2027-challenger-notes", smaller("wsc-2027-challenger-notes", "0.54")},
      {"wsc-2027-cruiser-notes", smaller("wsc-2027-cruiser-notes", "2.7")}};
  ASSERT_EQ(shipped_names("rules").size(), cars.size());
  for (const std::string& name : shipped_names("rules"))
    EXPECT_THAT(cars.at(name).errors(), IsEmpty()) << name;
}

TEST(RuleSets, FormulaSaesBanOnBalancingReachesTheFirmwareAndIsSealed) {
  const Profile student = formula_under("formula-2026").profile();
  EXPECT_FALSE(bleeds_only_while_closed(student));
  for (const char* const rules : {"fsae-2026", "fsae-2027"}) {
    const Profile sae = formula_under(rules).profile();
    EXPECT_TRUE(bleeds_only_while_closed(sae));
    EXPECT_NE(digest(sae.config), digest(student.config));
    EXPECT_THAT(tests_to_repeat(sae, student),
                ElementsAre(testing::Field(&Retest::because, HasSubstr("ban on balancing"))));
    EXPECT_THAT(
        formula_under(rules).with("bleed_a", "needs_closed_circuit = false\nbleed_a").errors(),
        ElementsAre(finding_at("needs_closed_circuit", "no cell is bled")));
  }
}

TEST(RuleSets, AProfileWithAShutdownCircuitCanAskForTheBanItself) {
  const auto asked_of = [](const std::string& car) {
    return EditedProfile{car}.with("bleed_a", "needs_closed_circuit = true\nbleed_a").profile();
  };
  EXPECT_TRUE(bleeds_only_while_closed(asked_of("formula")));
  EXPECT_THAT(complaint_of([&] { asked_of("solar"); }), HasSubstr("no shutdown circuit"));
}

TEST(RuleSets, ATeamsOwnFileBansItTooAndOneThatCannotBeReadStopsOnlyTheCheck) {
  const Scratch scratch;
  const std::string car = scratch.write("car.toml", formula_under("ours.toml").text());
  EXPECT_FALSE(bleeds_only_while_closed(load_profile(car)));
  EXPECT_THAT(complaint_of([&] { check_profile(car); }), HasSubstr("there is no rule set"));
  scratch.write("ours.toml", "title = = 1");
  EXPECT_FALSE(bleeds_only_while_closed(load_profile(car)));
  EXPECT_THAT(complaint_of([&] { check_profile(car); }), HasSubstr("ours.toml:1:"));
  scratch.write("ours.toml", "title = 'Ours'\nedition = '1'\nno_balancing_while_open = true");
  EXPECT_TRUE(bleeds_only_while_closed(load_profile(car)));
}

TEST(RuleSets, FormulaSaeAsksForAccuracyInsulationAndVoltage) {
  const EditedProfile car = formula_under("fsae-2026");
  EXPECT_THAT(car.with("trip_c = 44", "trip_c = 45").errors(),
              ElementsAre(finding_at("trip_c = 45", "Move it to 44 °C")));
  EXPECT_THAT(car.with("max_discharge_c = 60", "max_discharge_c = 70")
                  .with("trip_c = 58", "trip_c = 60")
                  .errors(),
              ElementsAre(finding_at("trip_c = 60", "beyond the rules' 60 °C")));
  EXPECT_THAT(car.with("insulation_kohm = 60", "insulation_kohm = 58").errors(),
              ElementsAre(finding_at("insulation_kohm", "59 kΩ or more")));
  EXPECT_THAT(car.with("series = 28", "series = 144").with("devices = 3", "devices = 12").errors(),
              Contains(finding_at("[pack]", "at most 143 cells")));
}

TEST(RuleSets, ALithiumLowVoltageBatteryNeedsItsOwnTripsUnlessItIsLiFePO4) {
  const auto errors_with = [](const std::string& chemistry) {
    return formula_under("formula-2026")
        .plus("[supplemental]\nnominal_v = 14.4\nchemistry = '" + chemistry + "'")
        .errors();
  };
  EXPECT_THAT(errors_with("lifepo4"), IsEmpty());
  EXPECT_THAT(errors_with("li-ion"),
              Contains(finding_at("[supplemental]", "no limit on supplemental over-voltage")));
}

TEST(RuleSets, TheEcoMarathonAsksForOneSmallBalancedBattery) {
  EXPECT_THAT(solar_under("eco-2026").errors(),
              ElementsAre(finding_at("[pack]", "can reach 117.32 V"),
                          finding_at("[pack]", "holds 19192 Wh"),
                          finding_at("[supplemental]", "one battery")));
  EXPECT_THAT(eco_under("eco-2026").without("[balancing]").errors(),
              ElementsAre(HasSubstr("Add [balancing]")));
}

TEST(RuleSets, TheWorldSolarChallengesNotesSayThatTheyAreSecondHand) {
  EXPECT_THAT(eco_under("wsc-2027-challenger-notes").errors(),
              ElementsAre(finding_at("[switching]", "[Second-hand notes on the World Solar")));
  EXPECT_THAT(solar_under("wsc-2027-cruiser-notes").errors(),
              ElementsAre(finding_at("[pack]", "at most 15277.7 Wh")));
}

}  // namespace
}  // namespace packwatch::test
