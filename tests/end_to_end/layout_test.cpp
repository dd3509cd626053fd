#include <gmock/gmock.h>

#include "tests/support/programs.h"

namespace packwatch::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

TEST(OneWayCheck, CatchesAnIncludeOfTheCar) {
  const Scratch scratch;
  const std::string check = source_file(".ci/check-one-way");
  for (const char* const folder : {"common/", "db/", "ground/"}) {
    scratch.write(folder + std::string{"fine.h"}, "#include \"common/units.h\"\n");
  }
  EXPECT_EQ(run_program(check, {scratch.path("")}).status, 0);
  scratch.write("db/sly.h", "#  include \"../car/firmware.h\"\n");
  EXPECT_EQ(run_program(check, {scratch.path("")}).status, 1);
}

/// What the check says of a tree in which each file includes one header.
std::string verdict_on(const std::vector<std::pair<std::string, std::string>>& includes) {
  const Scratch tree;
  for (const auto& [file, header] : includes) tree.write(file, "#include " + header + "\n");
#include <filesystem>
#include <sstream>
  const Finished check = run_program(source_file(".ci/check-one-way"), {tree.path("")});
  EXPECT_EQ(check.status, check.errors.empty() ? 0 : 1);
  return check.errors;
}

TEST(OneWayCheck, LetsDataFlowDownTheLayers) {
  EXPECT_EQ(verdict_on({{"db/a.h", "\"common/records/a.h\""},
                        {"ground/rules/one/a.h", "\"db/a.h\""},
                        {"ground/rules/two/a.h", "\"ground/rules/one/a.h\""},
                        {"ground/fronts/window/a.h", "<QWidget>"}}),
            "");
}

TEST(OneWayCheck, CatchesAnIncludeFromFurtherDownHoweverItIsWritten) {
  for (const char* const header : {"\"ground/rules/a.h\"", "<ground/rules/a.h>",
                                   "\"../ground/rules/a.h\"", "\"db/../ground/rules/a.h\""}) {
    EXPECT_THAT(verdict_on({{"db/a.h", header}}), HasSubstr("db/a.h:1: includes ground/rules/a.h"))
        << header;
  }
  EXPECT_THAT(verdict_on({{"ground/plot/a.cpp", "\"ground/review/history.h\""}}),
              HasSubstr("ground/plot/ comes before ground/review/"));
}

TEST(OneWayCheck, NamesEachIncludeInACircleOfFolders) {
  EXPECT_THAT(verdict_on({{"car/a.h", "\"car/drivers/b.h\""},
                          {"car/drivers/c.h", "\"car/sim/d.h\""},
                          {"car/sim/e.h", "\"car/f.h\""}}),
              AllOf(HasSubstr("include each other"), HasSubstr("car/a.h:1"),
                    HasSubstr("car/drivers/c.h:1"), HasSubstr("car/sim/e.h:1")));
}

TEST(OneWayCheck, KeepsQtOutOfViewsAndRulesOutOfTheStation) {
  EXPECT_THAT(verdict_on({{"ground/view/a.h", "<QLabel>"}}), HasSubstr("without Qt"));
  EXPECT_THAT(verdict_on({{"ground/station/station.h", "\"ground/rules/seals/seal_rule.h\""}}),
              HasSubstr("no rule by name"));
  EXPECT_THAT(verdict_on({{"ground/misc/a.h", "<string>"}}),
              HasSubstr("no place among the layers"));
}

TEST(OneWayCheck, LooksThroughHeadersAndIntoFilesOfAnyName) {
  EXPECT_THAT(verdict_on({{"ground/rules/a.h", "\"common/records/b.h\""},
                          {"common/records/b.h", "<qstring.h>"}}),
              HasSubstr("ground/rules/a.h:1: includes common/records/b.h, but that brings in Qt"));
  EXPECT_THAT(verdict_on({{"ground/rules/a.hpp", "\"car/controller.h\""}}),
              HasSubstr("must not depend on car/"));
  EXPECT_THAT(verdict_on({}), HasSubstr("no source here"));
}

TEST(Ports, EveryHeaderThatWasReleasedKeepsItsPath) {
  std::istringstream headers{
      bytes_of(source_file("tests/fixtures/release-e3fcb23/port-headers.txt"))};
  int count = 0;
  for (std::string header; headers >> header; ++count)
    EXPECT_TRUE(std::filesystem::exists(source_file(header))) << header;
  EXPECT_EQ(count, 58);
}

}  // namespace
}  // namespace packwatch::test
