#include <fmt/core.h>
#include <gmock/gmock.h>

#include "common/config_block.h"
#include "common/profile/profile.h"
#include "tests/support/scratch.h"

namespace packwatch::test {
namespace {

using testing::HasSubstr;

/// `solar`, with its 28 cells and 12 sensors.
Config segmented(const std::string& in_pack, const std::string& tables = "") {
  const std::string text = bytes_of(source_file("car/profiles/solar.toml"));
  return parse_profile("mine.toml", replaced(text, "[pack]", "[pack]\n" + in_pack) + tables).config;
}

std::string segment(const std::string& name, int cells, int sensors) {
  return fmt::format("\n[[segment]]\nname = \"{}\"\ncells = {}\nsensors = {}", name, cells,
                     sensors);
}

TEST(Segments, ACountDividesThePackEqually) {
  const Config config = segmented("segments = 4");
  ASSERT_EQ(config.segments.size(), 4);
  EXPECT_EQ(config.segments[3].cells, 7);
  EXPECT_EQ(config.segments[3].sensors, 3);
}

TEST(Segments, ReachTheBoardAndLeaveTheDigestAlone) {
  const Config config = segmented("", segment("vänster fram 12", 20, 12) + segment("rear", 8, 0));
  Config board;
  ASSERT_TRUE(from_block(to_block(config), board));
  ASSERT_EQ(board.segments.size(), 2);
  EXPECT_EQ(std::string(board.segments[0].name.data(), 16), "vänster fram 12");
  EXPECT_EQ(board.segments[1].cells, 8);
  EXPECT_EQ(digest(config), digest(segmented("")));
}

TEST(Segments, ThatDoNotAddUpAreRefused) {
  const auto refusal = [](const std::string& in_pack, const std::string& tables) {
    return complaint_of([&] { segmented(in_pack, tables); });
  };
  EXPECT_THAT(refusal("segments = 0", ""), HasSubstr("1 to 16"));
  EXPECT_THAT(refusal("segments = 5", ""), HasSubstr("28 cells cannot be shared equally by 5"));
  EXPECT_THAT(refusal("segments = 7", ""), HasSubstr("12 sensors cannot be shared equally by 7"));
  EXPECT_THAT(refusal("", segment("a", 27, 12)), HasSubstr("27 cells, and the pack has 28"));
  EXPECT_THAT(refusal("", segment("a", 28, 13)), HasSubstr("13 sensors, and the pack has 12"));
  EXPECT_EQ(refusal("", segment("a", 28, 0)), "");
  EXPECT_THAT(refusal("segments = 1", segment("a", 28, 12)), HasSubstr("counted and listed"));
  EXPECT_THAT(refusal("", segment("a", 14, 6) + segment("a", 14, 6)), HasSubstr("two segments"));
  EXPECT_THAT(refusal("", segment("seventeen letters", 28, 12)), HasSubstr("16 bytes"));
  std::string many;
  for (int i = 0; i < 28; ++i) many += "\n[[segment]]\ncells = 1";
  EXPECT_THAT(refusal("", many), HasSubstr("room for 16 segments"));
}

}  // namespace
}  // namespace packwatch::test
