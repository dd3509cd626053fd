// What the checker finds that would strand a car: latches with no way out, and wiring that
// cannot do what the profile asks.
#include "tests/common/inspection/edited_profile.h"

namespace packwatch::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

EditedProfile solar_with(const std::string& from, const std::string& to) {
  return EditedProfile{"solar"}.with(from, to);
}

TEST(SensorError, AThresholdWithinACountWarnsAndWithinHalfOfOneFails) {
  const auto from = [](const std::string& amperes) {  // One count is 0.183 A.
    return solar_with("charging_from_a = 0.5", "charging_from_a = " + amperes);
  };
  const auto found = finding_at("charging_from_a", "±300 A sensor is 0.18 A");
  EXPECT_THAT(from("0.09").errors(), ElementsAre(found));
  EXPECT_THAT(from("0.1").errors(), IsEmpty());
  EXPECT_THAT(from("0.18").warnings(), Contains(found));
  EXPECT_THAT(from("0.19").warnings(), Not(Contains(found)));
}

TEST(SensorError, AClearValueOrAZeroErrorInsideItFails) {
  EXPECT_THAT(solar_with("clear_a = 5", "clear_a = 0.05").errors(),
              ElementsAre(finding_at("clear_a = 0.05", "may never read clear")));
  EXPECT_THAT(solar_with("clear_a = 30", "clear_a = 0.01").errors(),
              ElementsAre(finding_at("clear_a = 0.01", "supplemental sensor")));
  EXPECT_THAT(solar_with("devices = 6", "devices = 6\nzero_error_a = 0.05").errors(),
              ElementsAre(finding_at("zero_error_a", "a sound sensor can trip")));
}

TEST(SensorError, AChargeThatGoesUnnoticedIsHeldAgainstTheCapacity) {
  const auto from = [](const std::string& amperes) {  // Of 3.3 Ah.
    return EditedProfile{"eco"}.with("charging_from_a = 0.1", "charging_from_a = " + amperes);
  };
  const auto found = Contains(finding_at("charging_from_a", "charging_from_a to 0.33 or less"));
  EXPECT_THAT(from("2.5").errors(), found);
  EXPECT_THAT(from("0.5").warnings(), found);
  EXPECT_THAT(from("0.33").warnings(), Not(found));
}

TEST(SensorError, AZeroErrorThatCouldHideAnOverCurrentFails) {
  EXPECT_THAT(solar_with("devices = 6", "devices = 6\nzero_error_a = 30").errors(),
              ElementsAre(finding_at("zero_error_a", "the 95 A trip to 125 A")));
  EXPECT_THAT(solar_with("devices = 6", "devices = 6\nzero_error_a = 9.5").errors(), IsEmpty());
}

TEST(SensorError, AThermistorNetworkThatCannotReadALimitFails) {
  const auto network = [](int top, int bottom) {
    return solar_with("devices = 6", "devices = 6\nthermistor_top_ohm = " + std::to_string(top) +
                                         "\nthermistor_bottom_ohm = " + std::to_string(bottom))
        .errors();
  };
  EXPECT_THAT(network(0, 100'000), ElementsAre(finding_at("thermistor_bottom", "off its scale")));
  EXPECT_THAT(network(100'000, 100), ElementsAre(finding_at("thermistor_bottom", "one degree")));
  EXPECT_THAT(network(2000, 2000), IsEmpty());
}

TEST(SensorError, ADeadlineThatOneBurstOfNoiseUsesUpIsAWarning) {
  EXPECT_THAT(EditedProfile{"eco"}.with("lost_within_ms = 201", "lost_within_ms = 100").warnings(),
              Contains(finding_at("lost_within_ms", "Set it to 105 or more")));
}

TEST(WayOut, ABackupInsideTheClearValueFails) {
  EXPECT_THAT(EditedProfile{"eco"}.with("trip_v = 4.2\n", "trip_v = 4.0\n").errors(),
              ElementsAre(finding_at("trip_v = 4.0", "would trip again at once")));
}

TEST(WayOut, AFloorThatNoLimitEnforcesFails) {
  EXPECT_THAT(EditedProfile{"lead-acid"}.plus("[recovery]\nlowest_cell_v = 10.2").errors(),
              ElementsAre(finding_at("lowest_cell_v", "would still be charged")));
}

TEST(WayOut, AFloorBelowWhatIsPlausibleIsAWarning) {
  EXPECT_THAT(solar_with("plausible_cell_v = [0.5", "plausible_cell_v = [2.9").warnings(),
              Contains(finding_at("lowest_cell_v", "counts as a lost sensor")));
}

TEST(WayOut, AFloorMayLieAboveAFasterTier) {
  const EditedProfile tiered = EditedProfile{"solar"}.plus(
      "[[limit]]\nfault = \"under_voltage\"\nlevel = \"cell\"\ntrip_v = 2.6\nwarn_v = 3.1\n"
      "clear_v = 3.1\nwithin_ms = 400");
  EXPECT_THAT(tiered.errors(), IsEmpty());
}

TEST(Bus, AnIdentifierWithTwoSendersFailsAtItsLine) {
  for (const auto& [from, to, other] :
       {std::tuple{"display_id = 0x700", "display_id = 0x400", "the motor controller"},
        {"display_id = 0x700", "display_id = 0x7BD", "telemetry"},
        {"limits_id = 0x710", "limits_id = 0x705", "the driver's display"},
        {"limits_id = 0x710", "limits_id = 0x7C0", "telemetry"}}) {
    EXPECT_THAT(solar_with(from, to).errors(), ElementsAre(finding_at(to, other)));
  }
  EXPECT_THAT(EditedProfile{"solar"}.plus("[telemetry]\ncan_id = 0x1806E5F4").errors(),
              ElementsAre(finding_at("can_id", "the charger")));
}

TEST(Bus, AWaveSculptorsDriveCommandsAreTakenToBeWhereItsMakerPutsThem) {
  const auto display = [](const std::string& more) {
    return solar_with("display_id = 0x700", "display_id = 0x500\n" + more);
  };
  const auto found = Contains(finding_at("display_id", "drive commands"));
  EXPECT_THAT(display("").warnings(), found);
  EXPECT_THAT(display("wavesculptor_commands_id = 0x500").errors(), found);
  EXPECT_THAT(display("wavesculptor_commands_id = 0x520").warnings(), Not(found));
  EXPECT_THAT(EditedProfile{"solar"}.warnings(), Not(Contains(HasSubstr("identifier"))));
}

TEST(WayOut, AClearValueThatNoCellCanReachFails) {
  const EditedProfile eco = EditedProfile{"eco"}.with("clear_v = 4.15", "clear_v = 4.189");
  EXPECT_THAT(eco.with("clear_v = 3.10", "clear_v = 4.185").errors(),
              ElementsAre(finding_at("clear_v = 4.185", "a full cell rests at 4.18 V")));
  EXPECT_THAT(eco.with("clear_v = 3.10", "clear_v = 4.15").errors(),
              ElementsAre(finding_at("clear_v = 4.15", "the charge ends at 4.15 V")));
  EXPECT_THAT(EditedProfile{"bench"}.with("clear_v = 4.25", "clear_v = 2.9").errors(),
              ElementsAre(finding_at("clear_v = 2.9", "an empty cell rests at 3 V")));
  EXPECT_THAT(
      solar_with("clear_v = 86.8", "clear_v = 112")
          .with("clear_v = 4.15", "clear_v = 3.9")
          .errors(),
      ElementsAre(finding_at("clear_v = 112", "(4 V a cell), but over-voltage clears at 3.9 V")));
}

TEST(WayOut, TemperatureBandsMustOverlapAndShouldHoldARoom) {
  EXPECT_THAT(complaint_of([] { solar_with("clear_c = 2\n", "clear_c = 39\n").errors(); }),
              HasSubstr("leave no safe value between them"));
  EXPECT_THAT(solar_with("clear_c = 42", "clear_c = 12").warnings(),
              Contains(finding_at("clear_c = 12", "never reaches")));
}

TEST(WayOut, OverVoltageThatTheCarCannotBleedWarns) {
  const auto found = Contains(finding_at("clear_v = 4.15", "resistor"));
  EXPECT_THAT(EditedProfile{"solar"}.warnings(), Not(found));
  EXPECT_THAT(EditedProfile{"solar"}.without("[balancing]").warnings(), found);
  EXPECT_THAT(
      EditedProfile{"formula"}.with("bleed_a", "needs_closed_circuit = true\nbleed_a").warnings(),
      found);
}

TEST(FlatBattery, NoFloorWarnsForEachBattery) {
  EXPECT_THAT(EditedProfile{"solar"}.warnings(), Not(Contains(HasSubstr("floor"))));
  const EditedProfile car = EditedProfile{"solar"}.without("[recovery]");
  EXPECT_THAT(car.errors(), IsEmpty());
  EXPECT_THAT(car.warnings(), Contains(finding_at("clear_v = 3.10", "set lowest_cell_v")));
  EXPECT_THAT(car.warnings(), Contains(finding_at("clear_v = 11.0", "set lowest_supplemental_v")));
}

TEST(FlatBattery, AFloorThatWouldChargeARuinedBatteryIsFound) {
  EXPECT_THAT(solar_with("lowest_cell_v = 2.65", "lowest_cell_v = 1.9").errors(),
              ElementsAre(finding_at("lowest_cell_v", "damaged below 2 V")));
  EXPECT_THAT(EditedProfile{"eco"}.with("lowest_cell_v = 2.0", "lowest_cell_v = 1").errors(),
              ElementsAre(finding_at("lowest_cell_v", "damaged below 2 V")));
  EXPECT_THAT(solar_with("supplemental_v = 9.6", "supplemental_v = 6").warnings(),
              Contains(finding_at("lowest_supplemental_v", "damaged below 9 V")));
  EXPECT_THAT(solar_with("charged_in_car = true", "rechargeable = false").errors(),
              ElementsAre(finding_at("lowest_supplemental_v", "not rechargeable")));
}

TEST(FlatBattery, AChargeThatTheCarWouldAlwaysEndIsFound) {
  const auto charged_at = [](const std::string& amperes) {
    return solar_with("current_a = 30", "current_a = " + amperes)
        .with("end_current_a = 4", "end_current_a = 0.1");
  };
  EXPECT_THAT(charged_at("0.4").errors(), ElementsAre(finding_at("current_a = 0.4", "after 30 s")));
  EXPECT_THAT(charged_at("0.6").warnings(), Contains(finding_at("current_a = 0.6", "after 30 s")));
  EXPECT_THAT(charged_at("3").warnings(), Contains(finding_at("current_a = 3", "too slowly")));
  const EditedProfile small =
      EditedProfile{"eco"}.with("charging_from_a = 0.1", "charging_from_a = 0.5");
  EXPECT_THAT(small.errors(), IsEmpty());
  EXPECT_THAT(small.with("\"plain\"", "\"elcon\"").errors(),
              ElementsAre(finding_at("charging_from_a", "0.33 A, a tenth of its capacity")));
}

TEST(Wiring, AChargerRunsAtTheBitRateOfItsBus) {
  const std::string stated = "can_bit_rate = 500_000  # assumed\n";
  const auto of_the_bus = Contains(HasSubstr("one bit rate"));
  EXPECT_THAT(EditedProfile{"solar"}.warnings(), Not(of_the_bus));
  EXPECT_THAT(solar_with(stated, "can_bit_rate = 250_000\n").errors(),
              ElementsAre(finding_at("can_bit_rate = 250_000", "the car's bus at 500000")));
  const EditedProfile unstated = solar_with(stated, "");
  EXPECT_THAT(unstated.warnings(), Contains(finding_at("[charger]", "one bit rate")));
  EXPECT_THAT(unstated.with("devices = 6", "devices = 6\ncan_bit_rate = 250_000").warnings(),
              Not(of_the_bus));
  EXPECT_THAT(complaint_of([] { solar_with("\"elcon\"", "\"plain\"").profile(); }),
              HasSubstr("a plain charger is on no bus"));
}

TEST(Wiring, AFanThatStartsAtATripWarns) {
  const auto found = Contains(finding_at("on_c", "while charging trips at 40 °C"));
  EXPECT_THAT(solar_with("on_c = 32", "on_c = 40").warnings(), found);
  EXPECT_THAT(solar_with("on_c = 32", "on_c = 39").warnings(), Not(found));
}

}  // namespace
}  // namespace packwatch::test
