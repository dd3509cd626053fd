#pragma once

#include <string>

#include "common/text/input_error.h"
#include "db/sqlite.h"

// Opening a log, and refusing by cause whatever is not one. A refused file is left untouched.

namespace packwatch::db {

/// The right to write a log, which one program holds at a time. Creates the file if need be.
/// Closing any descriptor of a file drops SQLite's locks on it, so this must outlive connections.
class WriteLock {
 public:
  explicit WriteLock(const std::string& path);
  WriteLock(const WriteLock&) = delete;
  WriteLock& operator=(const WriteLock&) = delete;
  ~WriteLock();

  /// Whether the file itself sends every reader to its -wal.
  bool header_says_wal() const;

 private:
  int descriptor_;
};

/// Where SQLite keeps what has not yet been moved into the log's own file.
std::string wal_of(const std::string& path);
void refuse_newer(const std::string& path, const Connection& connection);

Connection open_for_reading(const std::string& path);
/// The same, even if the file is cut short. `damage` then says so.
Connection open_what_is_left(const std::string& path, std::string& damage);

/// SQLite's error, with the file, the cause and a remedy.
InputError explain(const std::string& path, const SqliteError& error);

}  // namespace packwatch::db
