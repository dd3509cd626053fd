#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cstring>

#include "tests/support/programs.h"
#include "tests/support/test_pit.h"

namespace packwatch::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class Outputs : public testing::Test {
 protected:
  Outputs() {
    pit.trip();
    const auto work = [this](const std::function<ground::Objection(ground::Walkthrough&)>& act) {
      EXPECT_EQ(pit.work_checklist(act), std::nullopt);
    };
    work([](auto& steps) { return steps.name_driver("<b>Driver</b> & One"); });
    for (int note = 0; note < 60; ++note)
      work([note](auto& steps) {
        return steps.report_bad("inspection", "smell",
                                fmt::format("Finding {} ", note) + std::string(200, 'x'),
                                "Crew Two");
      });
    pit.station.reset();
  }

  std::string made(std::vector<std::string> arguments) const {
    arguments.insert(arguments.begin() + 1, {pit.log(), "--output", pit.scratch.path("out")});
    const Finished run = run_program("packwatch-cli", arguments);
    EXPECT_EQ(run.status, 0) << run.errors;
    return pit.scratch.path("out");
  }

  TestPit pit;
};

TEST_F(Outputs, TheReportHasTheFindingsAndTheClearingAsText) {
  EXPECT_THAT(pdf_text(made({"report"})),
              AllOf(HasSubstr("Over-temperature: sensor 3"), HasSubstr("<b>Driver</b> & One"),
                    HasSubstr("Finding 59")));
}

TEST_F(Outputs, AClearingRecordIsOnePageHoweverLong) {
  EXPECT_THAT(pdf_text(made({"report", "--clearing", "1"})),
              AllOf(HasSubstr("Page 1 of 1"), HasSubstr("Finding 59"), HasSubstr("Observer")));
  EXPECT_THAT(run_program("packwatch-cli", {"report", pit.log(), "--clearing", "2", "--output",
                                            pit.scratch.path("2.pdf")})
                  .errors,
              HasSubstr("has 1 clearing"));
}

TEST_F(Outputs, TheMcapFooterLeadsToASummaryWithTheSchema) {
  const std::string file = bytes_of(made({"export", "--format", "mcap"}));
  ASSERT_TRUE(file.starts_with("\x89MCAP0\r\n") && file.ends_with("\x89MCAP0\r\n"));
  std::uint64_t summary = 0;
  std::memcpy(&summary, &file[file.size() - 28], sizeof summary);
  EXPECT_EQ(file.at(summary), 3);
  EXPECT_THAT(file.substr(summary),
              AllOf(HasSubstr("packwatch.log.Pack"), HasSubstr("cell_v"), HasSubstr("/events")));
}

TEST_F(Outputs, APlotIsAPngAndNoOutputReplacesALog) {
  EXPECT_TRUE(
      bytes_of(made({"plot", "--channel", "heat_map", "--start", "0:02"})).starts_with("\x89PNG"));
  const std::string before = bytes_of(pit.log());
  for (const char* const command : {"export", "plot", "report"})
    EXPECT_THAT(run_program("packwatch-cli", {command, pit.log(), "--output", pit.log()}).errors,
                HasSubstr("never replaces"));
  EXPECT_TRUE(bytes_of(pit.log()) == before);
}

}  // namespace
}  // namespace packwatch::test
