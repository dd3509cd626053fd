// What each release wrote. Every later one must read it whole.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "db/reader.h"
#include "db/writer.h"
#include "tests/support/programs.h"

namespace packwatch::test {
namespace {

std::string first_format(const std::string& name) {
  return source_file("tests/fixtures/format-1/" + name);
}

void expect_the_first_run(const std::string& log) {
  EXPECT_TRUE(run_program("packwatch-cli", {"export", log}).output ==
              bytes_of(first_format("export.csv")));
  const std::vector<ListedEvent> trips = events_in(log, "trip");
  ASSERT_EQ(trips.size(), 1);
  EXPECT_EQ(trips[0].time, 4.805);
  EXPECT_EQ(trips[0].channel, 3);
  EXPECT_EQ(events_in(log, "boot").size(), 2);
}

TEST(FirstFormat, ALogIsReadWithoutBeingChanged) {
  const Scratch scratch;
  const std::string log = scratch.write("run.db", bytes_of(first_format("run.db")));
  expect_the_first_run(log);
  EXPECT_EQ(
      run_program("packwatch-cli", {"report", log, "--output", scratch.path("run.pdf")}).status, 0);
  EXPECT_TRUE(bytes_of(log) == bytes_of(first_format("run.db")));
}

TEST(FirstFormat, ALogIsMigratedWholeWhenItIsWrittenTo) {
  const Scratch scratch;
  const std::string log = scratch.write("run.db", bytes_of(first_format("run.db")));
  EXPECT_FALSE(db::Reader{log}.has_summaries());
  const std::size_t entries = db::Reader{log}.checklist_entries().size();
  db::Writer{log}.sync(60_s);
  expect_the_first_run(log);
  EXPECT_EQ(db::Reader{log}.checklist_entries().size(), entries);
  EXPECT_EQ(db::Reader{log}.envelopes(1024_s, {}, 1_s).at(0).sensors.at(2).high, 610);
}

TEST(FirstFormat, ALogInMidQueryIsRecordedToWithWordOfItsWalFile) {
  const Scratch scratch;
  const std::string log = scratch.write("run.db", bytes_of(first_format("run.db")));
  const db::Connection reader{log, db::Connection::Mode::read_only};
  db::Statement query = reader.prepare("SELECT * FROM snapshots");
  ASSERT_TRUE(query.step());
  const Finished run =
      run_program("packwatch-cli", {"record", "--from", "file:/dev/null", "--log", log});
  EXPECT_EQ(run.status, 0);
  EXPECT_THAT(run.errors, testing::HasSubstr(log + "-wal"));
}

TEST(FirstFormat, AWireCaptureRecordsAsItDid) {
  const Scratch scratch;
  run_program("packwatch-cli", {"record", "--from", "file:" + first_format("radio.bin"), "--log",
                                scratch.path("run.db")});
  expect_the_first_run(scratch.path("run.db"));
}

TEST(SecondFormat, ALogAndItsCaptureGiveTheRowsAndTheEventsThatTheyDid) {
  const auto released = [](const std::string& name) {
    return source_file("tests/fixtures/release-e3fcb23/" + name);
  };
  const Scratch scratch;
  const std::string recorded = scratch.path("new.db");
  run_program("packwatch-cli",
              {"record", "--from", "file:" + released("radio.bin"), "--log", recorded});
  for (const std::string& log : {scratch.write("old.db", bytes_of(released("run.db"))), recorded}) {
    EXPECT_TRUE(run_program("packwatch-cli", {"export", log}).output ==
                bytes_of(released("export.csv")));
    EXPECT_EQ(run_program("packwatch-cli", {"events", log, "--json"}).output,
              bytes_of(released("events.jsonl")));
  }
}

TEST(FirstFormat, AProfileStillMakesItsImage) {
  const Scratch scratch;
  const Finished made = run_program("packwatch-sim", {"image", first_format("profile.toml"),
                                                      "--output", scratch.path("car.elf")});
  EXPECT_EQ(made.status, 0);
  const std::uint64_t recorded =
      db::Reader{first_format("run.db")}.description_at({}).value().digest;
  EXPECT_THAT(made.errors, testing::HasSubstr(fmt::format("digest {:016x}", recorded)));
}

}  // namespace
}  // namespace packwatch::test
