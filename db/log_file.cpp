#include "db/log_file.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <fmt/format.h>
#include <sqlite3.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cstring>
#include <filesystem>
#include <optional>

#include "db/schema.h"

namespace packwatch::db {
namespace {

InputError not_a_log(const std::string& path) {
  return InputError(path, 0, "is not a Packwatch log, and was left untouched",
                    "Name a log that Packwatch recorded or, to record, a new file");
}

/// By the header alone: even opening someone else's database with SQLite can change it.
bool is_empty_or_a_log(int descriptor) {
  struct stat about {};
  if (fstat(descriptor, &about) != 0 || !S_ISREG(about.st_mode)) return false;
  std::array<char, 72> header{};
  const ssize_t size = pread(descriptor, header.data(), header.size(), 0);
  const std::string_view text{header.data(), header.size()};
  return size == 0 || (text.starts_with("SQLite format 3") && text.ends_with("PkWt"));
}

Connection checked(const std::string& path, Connection::Mode mode, std::string& damage) {
  Connection connection{path, mode};
  try {
    connection.integer("PRAGMA application_id");
  } catch (const SqliteError& error) {
    if (error.code() != SQLITE_CORRUPT) throw;
    // This lets SQLite read a file that is shorter than its header says. It writes nothing.
    connection.execute("PRAGMA writable_schema = ON");
    damage = path + " is cut short. It is shown as far as it goes.";
  }
  if (connection.integer("PRAGMA application_id") != application_id) throw not_a_log(path);
  refuse_newer(path, connection);
  connection.prepare(
      "SELECT time_ms FROM snapshots");  // Without this table there is nothing to show.
  return connection;
}

}  // namespace

WriteLock::WriteLock(const std::string& path)
    : descriptor_(open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC | O_NONBLOCK, 0666)) {
  if (descriptor_ < 0) {
    throw InputError(path, 0, std::string("cannot be written: ") + std::strerror(errno),
                     "Check that its folder exists and that you may write there");
  }
  const bool a_log = is_empty_or_a_log(descriptor_);
  if (a_log && flock(descriptor_, LOCK_EX | LOCK_NB) == 0) return;
  close(descriptor_);
  if (!a_log) throw not_a_log(path);
  throw InputError(path, 0, "another Packwatch is recording to this log",
                   "Stop it, or record to another file");
}

WriteLock::~WriteLock() { close(descriptor_); }

bool WriteLock::header_says_wal() const {
  constexpr off_t write_version = 18;  // sqlite.org/fileformat.html, section 1.3.3
  char version = 0;
  return pread(descriptor_, &version, 1, write_version) == 1 && version == 2;
}

std::string wal_of(const std::string& path) {
  std::error_code unknown;
  const bool linked = std::filesystem::is_symlink(path, unknown);
  return (linked ? std::filesystem::canonical(path, unknown).string() : path) + "-wal";
}

void refuse_newer(const std::string& path, const Connection& connection) {
  const std::int64_t version = connection.integer("PRAGMA user_version");
  if (version <= std::ssize(migrations())) return;
  throw InputError(path, 0,
                   fmt::format("is a version {} log, and this Packwatch knows up to version {}",
                               version, migrations().size()),
                   "Upgrade Packwatch");
}

Connection open_for_reading(const std::string& path) {
  std::string damage;
  Connection connection = open_what_is_left(path, damage);
  if (!damage.empty()) throw explain(path, {SQLITE_CORRUPT, "it is cut short"});
  return connection;
}

Connection open_what_is_left(const std::string& path, std::string& damage) try {
  if (std::error_code unknown; !std::filesystem::is_regular_file(path, unknown)) {
    throw InputError(path, 0, "there is no such log", "Check the path");
  }
  try {
    return checked(path, Connection::Mode::read_only, damage);
  } catch (const SqliteError& error) {
    // A log that was never closed needs a file made beside it, which a read-only disk refuses.
    if (error.code() != SQLITE_CANTOPEN && error.code() != SQLITE_READONLY) throw;
  }
  Connection connection = checked(path, Connection::Mode::frozen, damage);
  if (std::error_code absent; std::filesystem::file_size(wal_of(path), absent) > 0 && !absent)
    damage = path +
             " was never closed, and its folder is read-only. Copy it with its -wal file to see "
             "its last minutes.";
  return connection;
} catch (const SqliteError& error) {
  throw explain(path, error);
}

InputError explain(const std::string& path, const SqliteError& error) {
  switch (error.code()) {
    case SQLITE_NOTADB: return not_a_log(path);
    case SQLITE_FULL: return InputError(path, 0, "the disk is full", "Free some space");
    case SQLITE_BUSY:
      return InputError(path, 0, "another program is changing it, and has it locked",
                        "Save or undo the change there, or close that program");
    case SQLITE_CORRUPT:
    case SQLITE_ERROR:
      return InputError(path, 0, fmt::format("is damaged ({})", error.what()),
                        "Record to a new file; sqlite3's .recover command may rescue this one");
    default:
      return InputError(path, 0, error.what(),
                        "Check the disk, its free space and the permissions");
  }
}

}  // namespace packwatch::db
