#pragma once

#include <string>

#include "db/log_file.h"

namespace packwatch::db {

/// A log that is open for writing, beside any number of readers. What is written goes to SQLite's
/// -wal file first. At rest a log has none, so that it can be copied, and read from any disk.
class WritableLog {
 public:
  /// Creates the log, or brings it up to the current version. Throws InputError.
  explicit WritableLog(const std::string& path);
  WritableLog(const WritableLog&) = delete;
  WritableLog& operator=(const WritableLog&) = delete;
  /// Drops what is not committed, and leaves as little in the -wal file as the readers allow.
  ~WritableLog();

  Connection& connection() { return connection_; }
  /// Call now and then between transactions, so that the -wal file does not grow for ever.
  void tidy();
  /// Moves all that is committed into the log's own file. If a reader prevents that, says what to
  /// do about it; otherwise empty. Throws SqliteError.
  std::string make_whole();

 private:
  void bring_up_to_date();
  void join_early_readers();
  bool empty_the_wal(Millis patience);

  std::string path_;
  WriteLock lock_;
  Connection connection_;
  /// Someone may be reading the log's own file, unaware of the -wal. It must not change under them.
  bool early_readers_ = false;
};

}  // namespace packwatch::db
