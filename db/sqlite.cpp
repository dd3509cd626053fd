#include "db/sqlite.h"

#include <fmt/core.h>
#include <fmt/format.h>
#include <sqlite3.h>

#include <filesystem>

namespace packwatch::db {
namespace {

constexpr int busy_timeout_ms = 2000;

void check(int result, sqlite3* connection) {
  if (result != SQLITE_OK) throw SqliteError(result & 0xFF, sqlite3_errmsg(connection));
}

/// So that no name of a file can be taken for an option, or for ":memory:".
std::string uri_of(const std::string& path) {
  std::string uri = "file://";
  for (const char c : std::filesystem::absolute(path).string())
    uri += c == '%' || c == '?' || c == '#' ? fmt::format("%{:02X}", int{c}) : std::string{c};
  return uri;
}

}  // namespace

Statement::Statement(sqlite3* connection, std::string_view sql)
    : statement_(nullptr, sqlite3_finalize) {
  sqlite3_stmt* prepared = nullptr;
  check(
      sqlite3_prepare_v2(connection, sql.data(), static_cast<int>(sql.size()), &prepared, nullptr),
      connection);
  statement_.reset(prepared);
}

bool Statement::step() {
  const int result = sqlite3_step(statement_.get());
  if (result != SQLITE_ROW && result != SQLITE_DONE) {
    check(sqlite3_reset(statement_.get()), sqlite3_db_handle(statement_.get()));
  }
  return result == SQLITE_ROW;
}

void Statement::reset() { sqlite3_reset(statement_.get()); }

void Statement::bind_null(int index) { sqlite3_bind_null(statement_.get(), index); }

void Statement::bind_integer(int index, std::int64_t value) {
  sqlite3_bind_int64(statement_.get(), index, value);
}

// NOLINTBEGIN(performance-no-int-to-ptr): SQLITE_TRANSIENT is -1 cast to a pointer.
void Statement::bind(int index, const std::string& text) {
  sqlite3_bind_text64(statement_.get(), index, text.data(), text.size(), SQLITE_TRANSIENT,
                      SQLITE_UTF8);
}

void Statement::bind(int index, double value) {
  sqlite3_bind_double(statement_.get(), index, value);
}

void Statement::bind(int index, Bytes blob) {
  // A null pointer would bind NULL, not an empty blob.
  const void* const data = blob.empty() ? static_cast<const void*>("") : blob.data();
  sqlite3_bind_blob64(statement_.get(), index, data, blob.size(), SQLITE_TRANSIENT);
}
// NOLINTEND(performance-no-int-to-ptr)

bool Statement::is_null(int column) const {
  return sqlite3_column_type(statement_.get(), column) == SQLITE_NULL;
}

std::int64_t Statement::integer(int column) const {
  return sqlite3_column_int64(statement_.get(), column);
}

void Statement::get(int column, Bytes& blob) const {
  const auto* data =
      static_cast<const std::uint8_t*>(sqlite3_column_blob(statement_.get(), column));
  blob = {data, static_cast<std::size_t>(sqlite3_column_bytes(statement_.get(), column))};
}

void Statement::get(int column, double& value) const {
  value = sqlite3_column_double(statement_.get(), column);
}

void Statement::get(int column, std::string& text) const {
  Bytes bytes;
  get(column, bytes);
  text.assign(bytes.begin(), bytes.end());
}

Connection::Connection(const std::string& path, Mode mode)
    : connection_(nullptr, sqlite3_close_v2) {
  sqlite3* opened = nullptr;
  const bool writes = mode == Mode::read_write || mode == Mode::unlocked;
  std::string uri = uri_of(path);
  if (mode == Mode::frozen) uri += "?immutable=1";
  if (mode == Mode::unlocked) uri += "?nolock=1";
  const int result = sqlite3_open_v2(uri.c_str(), &opened,
                                     SQLITE_OPEN_NOMUTEX | SQLITE_OPEN_URI |
                                         (writes ? SQLITE_OPEN_READWRITE : SQLITE_OPEN_READONLY),
                                     nullptr);
  connection_.reset(opened);
  check(result, opened);
  sqlite3_busy_timeout(opened, busy_timeout_ms);
}

Connection::Patience::Patience(Connection& connection, Millis patience)
    : connection_(connection.connection_.get()) {
  sqlite3_busy_timeout(connection_, static_cast<int>(patience.count));
}

Connection::Patience::~Patience() { sqlite3_busy_timeout(connection_, busy_timeout_ms); }

void Connection::execute(const std::string& sql) {
  check(sqlite3_exec(connection_.get(), sql.c_str(), nullptr, nullptr, nullptr), connection_.get());
}

bool Connection::try_execute(const char* sql) noexcept {
  return sqlite3_exec(connection_.get(), sql, nullptr, nullptr, nullptr) == SQLITE_OK;
}

std::int64_t Connection::integer(std::string_view sql) const {
  Statement query = prepare(sql);
  std::int64_t value = 0;
  if (query.step()) query.read(value);
  return value;
}

bool Connection::has_table(const char* name) const noexcept {
  return sqlite3_table_column_metadata(connection_.get(), nullptr, name, nullptr, nullptr, nullptr,
                                       nullptr, nullptr, nullptr) == SQLITE_OK;
}

}  // namespace packwatch::db
