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
  std::int64_t number(const char* sql) const {
    return Connection{path, Connection::Mode::read_only}.integer(sql);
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

TEST_F(Log, KeepsWhatAnAlarmIsAboutAndWhoAnsweredIt) {
  const Finding about{Fault::over_voltage, Place::cell, 63, 4191, 4190};
  {
    db::Writer writer{path};
    writer.add(RaisedAlarm{1, "trip:1:63", Severity::critical, "Tripped", 9_s, 2_s, about});
    writer.add(RaisedAlarm{2, "silence", Severity::warning, "Quiet", {}, {}, {}});
    writer.add(Acknowledgement{1, "Crew Two", 11_s});
  }
  EXPECT_EQ(db::Reader{path}.alarms().at(0).about, about);
  EXPECT_EQ(db::Reader{path}.alarms().at(1).about, Finding{});
  EXPECT_EQ(number("SELECT count(*) FROM station_alarms WHERE (time_s, unix_s, severity, kind,"
                   " fault, place, channel, value, acknowledged_by, acknowledged_unix_s) = (2, 9,"
                   " 'critical', 'trip', 'over_voltage', 'cell', 63, 4.191, 'Crew Two', 11)"),
            1);
  EXPECT_EQ(number("SELECT count(*) FROM station_alarms WHERE kind = 'silence' AND"
                   " coalesce(unix_s, fault, place, channel, value, acknowledged_by) IS NULL"),
            1);
}

TEST_F(Log, KeepsThePacksSegmentsForEachBoot) {
  const PackSegments segments{{"front 'left'", 28, 6}, {"2", 14, 0}};
  {
    db::Writer writer{path};
    writer.add(db::described({.start = 0_s}, {.segments = segments}));
    writer.add(db::described({.start = 0_s}, {.segments = segments}));
    writer.add(db::described({.start = 9_s}, {}));
  }
  EXPECT_EQ(db::Reader{path}.description_at(1_s).value().segments, segments);
  EXPECT_EQ(db::Reader{path}.description_at(9_s).value().segments, PackSegments{});
}

TEST_F(Log, ANewOneHasNoTableThatAnOldSqliteRefuses) {
  { const db::Writer creates{path}; }
  EXPECT_EQ(number("SELECT count(*) FROM pragma_table_list WHERE strict"), 0);
}

TEST_F(Log, AnOldFormatIsReadAsItIsAndMigratedWhenItIsWrittenTo) {
  for (const std::string release : {"format-1", "release-e3fcb23"}) {
    const std::string released = bytes_of(source_file("tests/fixtures/" + release + "/run.db"));
    scratch.write("run.db", released);
    const db::Reader reader{path};
    const std::vector<Snapshot> before = snapshots();
    const std::size_t alarms = reader.alarms().size();
    EXPECT_EQ(reader.description_at({}).value().segments, PackSegments{});
    EXPECT_TRUE(bytes_of(path) == released);

    db::Writer{path}.add(RaisedAlarm{.id = 999, .about = {.channel = 7}});
    EXPECT_TRUE(snapshots() == before);
    EXPECT_EQ(reader.alarms().at(alarms).about.channel, 7);
    EXPECT_EQ(number("PRAGMA user_version"), 3);
    EXPECT_EQ(number("SELECT count(*) FROM station_alarms"), alarms + 1);
    EXPECT_EQ(number("SELECT count(*) FROM pragma_table_list WHERE strict"), 0);
    EXPECT_EQ(number("SELECT integrity_check = 'ok' FROM pragma_integrity_check"), 1);
  }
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
