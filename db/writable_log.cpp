// A query that began on a log at rest holds a lock that keeps SQLite from switching to WAL, for as
// long as its owner likes. But SQLite also takes up any -wal file that it finds, and writing to
// that needs no such lock. So the writer makes one itself, and leaves the log's own file as the
// early reader sees it until it has had the log to itself for a moment. The file's header, which
// only a proper switch changes, tells the next writer how things stand.
#include "db/writable_log.h"

#include <fmt/core.h>
#include <sqlite3.h>

#include <filesystem>
#include <fstream>

#include "db/schema.h"
#include "db/snapshot_rows.h"
#include "db/summariser.h"

namespace packwatch::db {
namespace {

/// Long enough for a query that is only passing through.
constexpr Millis patience_with_readers = 500_ms;
/// More changes than any reader makes to the schema, so that its count cannot meet the log's.
constexpr int schema_leap = 1000;
constexpr int usual_checkpoint_pages = 1000;

/// A log of the first format has none.
void add_summaries(Connection& connection) {
  if (!lacks_summaries(connection)) return;
  connection.execute("BEGIN IMMEDIATE");
  Summariser summariser{connection};
  scan_snapshots(
      connection, {}, Millis{INT64_MAX}, [&](const Snapshot& each) { summariser.add(each); },
      [](const SqliteError& error) { throw error; });
  summariser.flush();
  connection.execute("COMMIT");
}

bool uses_wal(const Connection& connection) {
  return connection.integer("SELECT journal_mode = 'wal' FROM pragma_journal_mode") != 0;
}

}  // namespace

WritableLog::WritableLog(const std::string& path) try
    : path_(path), lock_(path), connection_(path, Connection::Mode::read_write) {
  refuse_newer(path, connection_);
  if (uses_wal(connection_) && !lock_.header_says_wal()) {
    join_early_readers();
  } else {
    try {
      // Migrating comes first, so that a new log's mark is in its own header, and so that one which
      // cannot be migrated is left untouched.
      const Connection::Patience brief{connection_, patience_with_readers};
      connection_.execute("BEGIN EXCLUSIVE; COMMIT");
      bring_up_to_date();
      connection_.execute("PRAGMA journal_mode = WAL");
    } catch (const SqliteError& error) {
      if (error.code() != SQLITE_BUSY) throw;
      connection_.try_execute("ROLLBACK");
      join_early_readers();
    }
  }
  connection_.execute("PRAGMA synchronous = NORMAL; PRAGMA journal_size_limit = 16000000");
} catch (const SqliteError& error) {
  throw explain(path, error);
}

WritableLog::~WritableLog() {
  connection_.try_execute("ROLLBACK");
  const Connection::Patience none{connection_, 0_ms};
  if (!early_readers_) connection_.try_execute("PRAGMA wal_checkpoint(TRUNCATE)");
  connection_.try_execute("PRAGMA journal_mode = DELETE");  // Fails while anyone has it open.
}

void WritableLog::bring_up_to_date() {
  migrate(connection_);
  add_summaries(connection_);
}

void WritableLog::join_early_readers() {
  namespace files = std::filesystem;
  std::error_code unknown;
  if (files::file_size(path_, unknown) == 0) {
    // SQLite ignores a -wal beside an empty file, whose reader has no page that could change.
    Connection unlocked{path_, Connection::Mode::unlocked};
    unlocked.execute("PRAGMA journal_mode = MEMORY");
    migrate(unlocked);
  }
  connection_.execute("BEGIN IMMEDIATE");  // Nobody else may be half way through a change.
  const bool first_to_join = !uses_wal(connection_);
  if (first_to_join) {
    const std::string wal = wal_of(path_);
    std::ofstream{wal} << '\0';  // An empty one counts as none. SQLite writes over this.
    files::permissions(wal, files::status(path_, unknown).permissions(), unknown);
  }
  connection_.execute("ROLLBACK; PRAGMA user_version");
  if (!uses_wal(connection_)) throw SqliteError(SQLITE_CANTOPEN, "its -wal file cannot be made");
  early_readers_ = !lock_.header_says_wal();
  if (early_readers_) connection_.execute("PRAGMA wal_autocheckpoint = 0");
  bring_up_to_date();
  // This makes an early reader forget the pages and the tables that it has cached, its own too.
  connection_.execute(fmt::format("PRAGMA schema_version = {}",
                                  connection_.integer("PRAGMA schema_version") + schema_leap));
  // Once the writer has gone, an early reader could go on to write under the -wal, and mix two
  // histories. It cannot harm a log whose every page is in the -wal, and this puts them there.
  if (first_to_join) connection_.try_execute("VACUUM");
}

void WritableLog::tidy() {
  if (!early_readers_) return;
  {
    const Connection::Patience none{connection_, 0_ms};
    connection_.try_execute("PRAGMA journal_mode = DELETE");
    if (uses_wal(connection_)) return;
    early_readers_ = !connection_.try_execute("PRAGMA journal_mode = WAL");
  }
  if (early_readers_) return join_early_readers();
  connection_.execute(fmt::format("PRAGMA wal_autocheckpoint = {}", usual_checkpoint_pages));
}

bool WritableLog::empty_the_wal(Millis patience) {
  const Connection::Patience brief{connection_, patience};
  Statement checkpoint = connection_.prepare("PRAGMA wal_checkpoint(TRUNCATE)");
  bool blocked = false;
  int pages = 0;
  int moved = 0;
  checkpoint.step();
  checkpoint.read(blocked, pages, moved);
  return !blocked || (pages >= 0 && moved == pages);
}

std::string WritableLog::make_whole() {
  tidy();
  if (!early_readers_ && empty_the_wal(patience_with_readers)) return "";
  return fmt::format(
      "Another program is reading {0}, so the newest data is still in {1}. Keep the two files "
      "together. To make them one, close that program without saving, and run: packwatch-cli "
      "record --from file:/dev/null --log {0}",
      path_, wal_of(path_));
}

}  // namespace packwatch::db
