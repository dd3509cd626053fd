// Profiles and seals as the released programs wrote them.
#include <gmock/gmock.h>

#include "common/inspection/checker.h"
#include "ground/rules/seals/seals.h"
#include "tests/support/programs.h"
#include "tests/support/scratch.h"

namespace packwatch::test {
namespace {

std::string released_file(const std::string& name) {
  return source_file("tests/fixtures/release-e3fcb23/" + name + ".toml");
}

void expect_passes_and_makes_its_image(const std::string& path) {
  const Scratch scratch;
  EXPECT_EQ(check_profile(path).errors(), 0) << path;
  EXPECT_EQ(run_program("packwatch-sim", {"image", path, "--output", scratch.path("a.elf")}).status,
            0)
      << path;
}

TEST(ReleasedProfiles, EachPassesMakesItsImageAndKeepsItsDigest) {
  const std::map<std::string, std::uint64_t> digests{
      {"bench", 0xab983587e2c41c67},   {"eco", 0x0a597bdd57cb263d},
      {"formula", 0x8fa6a8da14b10ec8}, {"lead-acid", 0x2eb1a5eeee36ee40},
      {"nimh", 0xb09fb2393b003b5c},    {"solar", 0xb3dfbc83f7fdacfa}};
  for (const auto& [name, released] : digests) {
    EXPECT_EQ(digest(load_profile(released_file(name)).config), released) << name;
    expect_passes_and_makes_its_image(released_file(name));
  }
  expect_passes_and_makes_its_image(source_file("tests/fixtures/format-1/profile.toml"));
}

TEST(ReleasedProfiles, EachSealStillMatches) {
  const ground::Seals seals{released_file("seals")};
  for (const char* const name : {"solar", "eco", "formula"}) {
    const Config config = load_profile(released_file(name)).config;
    ASSERT_NE(seals.of(config.car_id, name), nullptr);
    EXPECT_EQ(seals.warning(config.car_id, {.name = name, .digest = digest(config)}), "");
    EXPECT_NE(seals.warning(config.car_id, {.name = name, .digest = digest(config) + 1}), "");
  }
}

TEST(ReleasedProfiles, FormulaIsToldThatOneCountLooksLikeCharging) {
  const CheckReport report = check_profile(released_file("formula"));
  EXPECT_THAT(report.findings, testing::Contains(testing::Field(
                                   &CheckFinding::cause,
                                   testing::HasSubstr("0.5 A, and one count of the ±1000 A"))));
}

}  // namespace
}  // namespace packwatch::test
