// State of charge and charge sessions, on real recordings. Skipped without them.
#include <gmock/gmock.h>

#include "db/reader.h"
#include "tests/support/charge_error.h"
#include "tests/support/programs.h"

namespace packwatch::test {
namespace {

using testing::HasSubstr;

class RealCell : public testing::Test {
 protected:
  void SetUp() override {
    if (drive_cycle("25degC_US06").empty()) GTEST_SKIP() << "No recordings in ../shared";
  }
  static Finished fit(const std::vector<std::string>& cycles) {
    std::vector<std::string> arguments{"fit", "--capacity", "2.9"};
    for (const std::string& cycle : cycles) arguments.push_back(drive_cycle(cycle));
    return run_program("packwatch-cli", arguments);
  }
  Scratch scratch;
};

TEST_F(RealCell, TheShippedModelIsWhatFitMakes) {
  const Finished fitted = fit(
      {"25degC_C20_OCV", "0degC_Cycle_1", "10degC_Cycle_1", "25degC_Cycle_1", "25degC_Cycle_2"});
  ASSERT_EQ(fitted.status, 0);
  EXPECT_THAT(bytes_of(source_file("car/profiles/bench.toml")), HasSubstr(fitted.output));
}

TEST_F(RealCell, FitSaysWhatTheRecordingsLack) {
  EXPECT_THAT(fit({"25degC_Cycle_1"}).errors, HasSubstr("slow discharge"));
  EXPECT_THAT(fit({"25degC_C20_OCV"}).errors, HasSubstr("drive cycle"));
  EXPECT_THAT(fit({"25degC_C20_OCV", "25degC_Cycle_1"}).errors, HasSubstr("Add a colder one"));
  EXPECT_THAT(fit({"25degC_CCCV_charge_after_1C"}).errors, HasSubstr("must start full"));
  const Finished thin = run_program(
      "packwatch-cli",
      {"fit", "--capacity", "2.9", scratch.write("a.csv", "time_s,current_a,voltage_v\n0,0,4\n")});
  EXPECT_THAT(thin.errors, HasSubstr("temperature_c"));
  EXPECT_EQ(thin.status, 1);
}

TEST_F(RealCell, TheChargeFollowsCyclesThatWereNotFitted) {
  EXPECT_LE(charge_error({"25degC_US06"}), 0.6);
  EXPECT_LE(charge_error({"10degC_US06"}), 1.5);
  EXPECT_LE(charge_error({"0degC_US06"}), 1.5);
  EXPECT_LE(charge_error({"25degC_US06", 0.5, 0.05, 600}), 2);
}

TEST_F(RealCell, EachRecordedChargeIsOneSessionWithItsTaper) {
  for (const auto& [name, amp_hours, taper_s] :
       {std::tuple{"1C", 2.78376, 3480}, {"US06", 2.56896, 3180}}) {
    const Scratch own;
    const std::string trace = drive_cycle(std::string{"25degC_CCCV_charge_after_"} + name);
    const auto charges =
        db::Reader{simulate_and_record(own, {"bench", "--trace", trace})}.charges();
    ASSERT_EQ(charges.size(), 1);
    EXPECT_NEAR(charges[0].amp_hours, amp_hours, amp_hours * 0.015);
    EXPECT_NEAR(charges[0].taper_from.value().si(), taper_s, 61);
    EXPECT_EQ(charges[0].ended_because, "The taper ended");
  }
}

TEST_F(RealCell, RegenerationInADriveIsNoCharge) {
  EXPECT_TRUE(
      db::Reader{simulate_and_record(scratch, {"bench", "--trace", drive_cycle("25degC_US06")})}
          .charges()
          .empty());
}

}  // namespace
}  // namespace packwatch::test
