#include <gmock/gmock.h>
#include <rapidcheck.h>

#include <filesystem>

#include "db/reader.h"
#include "db/schema.h"
#include "db/writer.h"
#include "tests/support/scratch.h"

namespace packwatch::test {
namespace {

using db::Connection;
using testing::HasSubstr;

class Log : public testing::Test {
 protected:
  std::vector<Snapshot> snapshots() const {
    std::vector<Snapshot> all;
    db::Reader{path}.for_each_snapshot({}, db::Reader::end_of_time,
                                       [&](const Snapshot& each) { all.push_back(each); });
    return all;
  }
  void expect_refused_untouched(const std::string& words) const {
    const std::string before = bytes_of(path);
    EXPECT_THAT(complaint_of([&] { const db::Writer writer{path}; }), HasSubstr(words));
    EXPECT_THAT(complaint_of([&] { const db::Reader reader{path}; }), HasSubstr(words));
    EXPECT_EQ(bytes_of(path), before);
  }

  Scratch scratch;
  std::string path = scratch.path("run.db");
};

TEST_F(Log, AnySnapshotComesBackAsItWent) {
  std::vector<Snapshot> written;
  EXPECT_TRUE(rc::check([&](const std::vector<std::int16_t>& counts, bool current_known) {
    Snapshot& snapshot = written.emplace_back(Snapshot{100_ms * std::ssize(written)});
    if (current_known) snapshot.status.current = -1234_mA;
    for (const std::int16_t count : counts) {
      snapshot.cells.push_back(count % 9 == 0 ? Reading<Millivolts>{Validity::open}
                                              : Millivolts{count});
      snapshot.sensors.emplace_back(Decicelsius{count / 300});
    }
  }));
  {
    db::Writer writer{path};
    for (const Snapshot& snapshot : written) writer.add(snapshot);
  }
  EXPECT_TRUE(snapshots() == written);
}

TEST_F(Log, CanBeReadWhileItIsWrittenAndIsOneFileAfterwards) {
  {
    db::Writer writer{path};
    writer.add(Snapshot{.time = 1_s});
    ASSERT_TRUE(writer.sync(30_s));
    EXPECT_EQ(snapshots().size(), 1);
  }
  EXPECT_FALSE(std::filesystem::exists(path + "-wal"));
}

TEST_F(Log, ASecondWriterIsRefused) {
  const db::Writer first{path};
  EXPECT_THAT(complaint_of([&] { const db::Writer other{path}; }), HasSubstr("nother"));
}

TEST_F(Log, ATextFileIsRefusedUntouched) {
  scratch.write("run.db", "Notes from the race, which took all day to write.\n");
  expect_refused_untouched("not a Packwatch log");
}

TEST_F(Log, AnotherProgramsDatabaseIsRefusedUntouched) {
  scratch.write("run.db", "");
  Connection{path, Connection::Mode::read_write}.execute("CREATE TABLE recipes (name)");
  expect_refused_untouched("not a Packwatch log");
}

TEST_F(Log, OneFromANewerVersionIsRefusedUntouched) {
  { const db::Writer creates{path}; }
  Connection{path, Connection::Mode::read_write}.execute("PRAGMA user_version = 999");
  expect_refused_untouched("Upgrade Packwatch");
}

TEST_F(Log, MigrationsKeepTheDataAndApplyAllOrNone) {
  db::Writer{path}.add(Snapshot{.time = 1_s});
  std::vector<const char*> steps{db::migrations().begin(), db::migrations().end()};
  const std::int64_t version = std::ssize(steps);
  Connection connection{path, Connection::Mode::read_write};

  steps.insert(steps.end(), {"ALTER TABLE snapshots ADD lap INTEGER DEFAULT 7", "nonsense"});
  EXPECT_THROW(db::migrate(connection, steps), db::SqliteError);
  EXPECT_EQ(connection.integer("PRAGMA user_version"), version);

  steps.pop_back();
  db::migrate(connection, steps);
  EXPECT_EQ(connection.integer("PRAGMA user_version"), version + 1);
  EXPECT_EQ(connection.integer("SELECT lap FROM snapshots WHERE time_ms = 1000"), 7);
}

TEST(SlowLog, IsBehindUntilASyncThatRanOutOfPatienceIsDone) {
  const Scratch scratch;
  db::Writer writer{scratch.path("run.db")};
  db::Connection blocker{scratch.path("run.db"), db::Connection::Mode::read_write};
  blocker.execute("BEGIN IMMEDIATE");
  EXPECT_FALSE(writer.sync(1_ms));
  EXPECT_TRUE(writer.is_behind());
  blocker.execute("COMMIT");
  EXPECT_TRUE(writer.sync(30_s));
  EXPECT_FALSE(writer.is_behind());
}

}  // namespace
}  // namespace packwatch::test
