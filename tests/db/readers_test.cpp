// Recording beside somebody else's queries.
#include <gmock/gmock.h>

#include <filesystem>

#include "db/import_transaction.h"
#include "db/reader.h"
#include "db/writer.h"
#include "tests/support/scratch.h"

namespace packwatch::test {
namespace {

using db::Connection;
using testing::HasSubstr;

/// A program that has the log open, as sqlite3 and pandas do.
class Onlooker {
 public:
  explicit Onlooker(const std::string& path) : connection_(path, Connection::Mode::read_write) {}
  void begin() { connection_.execute("BEGIN; SELECT * FROM sqlite_master"); }
  void make_a_table() { connection_.execute("CREATE TABLE laps AS SELECT 1 AS number"); }
  void end() { connection_.execute("COMMIT"); }
  std::int64_t rows() const { return connection_.integer("SELECT count(*) FROM snapshots"); }
  bool finds_it_sound() const {
    return connection_.integer("SELECT integrity_check = 'ok' FROM pragma_integrity_check") == 1;
  }

 private:
  Connection connection_;
};

class Readers : public testing::Test {
 protected:
  /// Each snapshot takes about a page.
  void record(db::Writer& writer, int snapshots) {
    for (int i = 0; i < snapshots; ++i) {
      writer.add(Snapshot{.time = latest += 100_ms, .bleeding = std::vector<std::uint8_t>(3000)});
    }
    ASSERT_TRUE(writer.sync(60_s)) << writer.failure();
  }
  void start_with(int snapshots) {
    db::Writer writer{path};
    record(writer, snapshots);
  }
  std::int64_t rows_in_a_copy() const {
    std::filesystem::remove(scratch.path("copy.db"));
    return Onlooker{scratch.write("copy.db", bytes_of(path))}.rows();
  }

  Scratch scratch;
  std::string path = scratch.path("run.db");
  Millis latest = 1000_s;
};

TEST_F(Readers, AQueryFromBeforeTheRecorderKeepsItsViewHoweverMuchIsRecorded) {
  start_with(20);
  Onlooker reader{path};
  reader.begin();
  const std::string as_it_began = bytes_of(path);
  for (int recorders = 0; recorders < 2; ++recorders) {
    db::Writer writer{path};
    record(writer, 1500);
    record(writer, 1);
    EXPECT_THAT(writer.make_whole(), HasSubstr(path + "-wal"));
  }
  EXPECT_TRUE(bytes_of(path) == as_it_began);
  EXPECT_EQ(reader.rows(), 20);
  EXPECT_EQ(Onlooker{path}.rows(), 3022);
  reader.end();
  EXPECT_EQ(reader.rows(), 3022);
  EXPECT_TRUE(reader.finds_it_sound());
}

TEST_F(Readers, OnceThatQueryEndsTheLogIsOneFileAndItsOwnerSeesAllOfIt) {
  start_with(20);
  Onlooker reader{path};
  reader.begin();
  EXPECT_EQ(reader.rows(), 20);
  {
    db::Writer writer{path};
    record(writer, 5);
    reader.end();
    record(writer, 5);
    EXPECT_EQ(writer.make_whole(), "");
  }
  EXPECT_FALSE(std::filesystem::exists(path + "-wal"));
  EXPECT_EQ(rows_in_a_copy(), 30);
  EXPECT_EQ(reader.rows(), 30);
}

TEST_F(Readers, OneThatGoesOnToWriteAfterTheStopCannotDamageTheLog) {
  start_with(20);
  Onlooker reader{path};
  reader.begin();
  start_with(20);
  reader.make_a_table();
  reader.end();
  EXPECT_EQ(reader.rows(), 40);
  EXPECT_TRUE(reader.finds_it_sound());
}

TEST_F(Readers, NoneBlocksTheMakingOrTheMigratingOfALog) {
  for (const std::string& before :
       {std::string{}, bytes_of(source_file("tests/fixtures/format-1/run.db")),
        bytes_of(source_file("tests/fixtures/release-e3fcb23/run.db"))}) {
    scratch.write("run.db", before);
    const std::int64_t rows = before.empty() ? 0 : Onlooker{path}.rows();
    {
      Onlooker reader{path};
      reader.begin();
      db::Writer writer{path};
      record(writer, 3);
      EXPECT_TRUE(db::Reader{path}.has_summaries());
    }
    EXPECT_EQ(db::Writer{path}.make_whole(), "");
    EXPECT_EQ(rows_in_a_copy(), rows + 3);
    EXPECT_TRUE(Onlooker{path}.finds_it_sound());
  }
}

TEST_F(Readers, NoneBlocksAnImportEvenThroughALinkToTheLog) {
  start_with(20);
  std::filesystem::create_symlink(path, scratch.path("latest.db"));
  Onlooker reader{path};
  reader.begin();
  {
    db::ImportTransaction import{scratch.path("latest.db")};
    import.add(Snapshot{});
    EXPECT_THAT(import.commit(1, "a.csv", {}), HasSubstr("run.db-wal"));
  }
  EXPECT_EQ(Onlooker{path}.rows(), 21);
}

TEST_F(Readers, AfterAStopTheFileAloneHoldsEverythingThoughIdleOnesAreOpen) {
  auto writer = std::make_unique<db::Writer>(path);
  const Onlooker theirs{path};
  const db::Reader ours{path};
  EXPECT_EQ(theirs.rows(), 0);
  record(*writer, 20);
  writer.reset();
  EXPECT_EQ(rows_in_a_copy(), 20);
}

TEST_F(Readers, OneInMidQueryAtTheStopIsToldOfOnlyIfItHoldsSomethingBack) {
  db::Writer writer{path};
  record(writer, 5);
  Onlooker reader{path};
  reader.begin();
  EXPECT_EQ(writer.make_whole(), "");
  EXPECT_EQ(rows_in_a_copy(), 5);
  record(writer, 5);
  EXPECT_THAT(writer.make_whole(), HasSubstr("Keep the two files together"));
  reader.end();
  EXPECT_EQ(writer.make_whole(), "");
  EXPECT_EQ(rows_in_a_copy(), 10);
}

TEST_F(Readers, AProgramThatIsChangingTheLogIsNotWrittenUnder) {
  start_with(1);
  Connection editor{path, Connection::Mode::read_write};
  editor.execute("BEGIN; CREATE TABLE laps (number)");
  EXPECT_THAT(complaint_of([&] { const db::Writer writer{path}; }), HasSubstr("is changing it"));
  EXPECT_FALSE(std::filesystem::exists(path + "-wal"));
}

}  // namespace
}  // namespace packwatch::test
