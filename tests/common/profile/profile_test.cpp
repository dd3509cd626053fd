#include "common/profile/profile.h"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/support/scratch.h"

namespace packwatch::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

std::string solar() { return bytes_of(source_file("car/profiles/solar.toml")); }

/// After this edit the complaint must name the edited line, and contain `words`.
void expect_refused(const std::string& from, const std::string& to, const std::string& words) {
  const std::string text = solar();
  const std::string before = text.substr(0, text.find(from));
  const auto place = fmt::format("mine.toml:{}:", std::ranges::count(before, '\n') + 1);
  EXPECT_THAT(complaint_of([&] { parse_profile("mine.toml", replaced(text, from, to)); }),
              AllOf(HasSubstr(place), HasSubstr(words)));
}

TEST(Profile, MistakesGetTheirLineCauseAndRemedy) {
  expect_refused("series = 28", "series = 193", "192");
  expect_refused("sensors = 12", "sensors = 129", "128");
  expect_refused("series = 28", "series = \"28\"", "number");
  expect_refused("series = 28", "series = = 28", "TOML");
  expect_refused("trip_v = 4.19", "trip_volts = 4.19", "trip_v");
  expect_refused("trip_v = 4.19", "trip_v = nan", "trip_v");
  expect_refused("trip_v = 4.19", "trip_v = 4190", "trip_v");
  expect_refused("clear_v = 4.15", "clear_v = 4.19", "Set it below 4.190 V");
  expect_refused("within_ms = 1000", "within_ms = 100", "Allow 310 ms or more");
  expect_refused("fault = \"over_voltage\"", "fault = \"overvolt\"", "over_voltage");
  expect_refused("current_range_a = 300", "current_range_a = 200", "reads 240.0 A or more");
  expect_refused("scan_ms = 100", "scan_ms = 20", "Use 50 or more");
  expect_refused("devices = 6", "devices = 4", "from 6");
  expect_refused("level = \"cell\"", "passive = true", "isolated by the car itself");
  expect_refused("format = 1", "format = 99", "Upgrade");
}

TEST(Profile, ALithiumPackNeedsEveryKindOfLimit) {
  const std::string text =
      replaced(solar(), "\"under_temperature_charge\"", "\"under_temperature_discharge\"");
  EXPECT_THAT(complaint_of([&] { parse_profile("mine.toml", text); }),
              HasSubstr("nothing protects this lithium pack from under_temperature_charge"));
}

TEST(Profile, AnUnknownNameListsTheShippedOnes) {
  EXPECT_THAT(complaint_of([] { load_profile("sollar"); }),
              AllOf(HasSubstr("eco"), HasSubstr("solar")));
}

TEST(Profile, TheDigestFollowsTheLimitsAndNotTheWording) {
  const auto digest_of = [](const std::string& text) {
    return digest(parse_profile("mine.toml", text).config);
  };
  EXPECT_NE(digest_of(replaced(solar(), "trip_c = 45", "trip_c = 46")), digest_of(solar()));
  EXPECT_EQ(digest_of(replaced(solar(), "Solar car", "Our car")), digest_of(solar()));
}

}  // namespace
}  // namespace packwatch::test
