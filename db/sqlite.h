#pragma once

#include <concepts>
#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>

#include "common/crc.h"
#include "common/enum_set.h"
#include "common/reading.h"

struct sqlite3;
struct sqlite3_stmt;

namespace packwatch::db {

class SqliteError : public std::runtime_error {
 public:
  SqliteError(int code, const std::string& message) : std::runtime_error(message), code_(code) {}
  /// SQLite's primary result code.
  int code() const { return code_; }

 private:
  int code_;
};

/// A prepared statement. Values only ever reach SQL by binding, so text stays text.
class Statement {
 public:
  Statement(sqlite3* connection, std::string_view sql);

  /// Starts afresh with these parameters.
  template <class... Values>
  Statement& with(const Values&... values) {
    reset();
    [[maybe_unused]] int index = 0;
    (bind(++index, values), ...);
    return *this;
  }
  /// True while there is a row.
  bool step();
  template <class... Values>
  void run(const Values&... values) {
    with(values...).step();
    reset();
  }
  /// Fills `values` from the row's columns, in order.
  template <class... Values>
  void read(Values&... values) const {
    int column = 0;
    (get(column++, values), ...);
  }

 private:
  template <class T>
  static constexpr bool is_number = std::is_integral_v<T> || std::is_enum_v<T>;

  void reset();
  void bind_null(int index);
  void bind_integer(int index, std::int64_t value);
  void bind(int index, const std::string& text);
  void bind(int index, Bytes blob);
  void bind(int index, double value);
  template <class T>
  requires is_number<T>
  void bind(int index, T value) { bind_integer(index, static_cast<std::int64_t>(value)); }
  template <const Unit& U, class Rep>
  void bind(int index, Quantity<U, Rep> value) {
    bind(index, value.count);
  }
  template <class Enum, class Bits>
  void bind(int index, EnumSet<Enum, Bits> value) {
    bind(index, value.bits());
  }
  template <class T>
  void bind(int index, const std::optional<T>& value) {
    value ? bind(index, *value) : bind_null(index);
  }
  template <class Q>
  void bind(int index, Reading<Q> value) {
    value.valid() ? bind(index, value.value()) : bind_null(index);
  }

  bool is_null(int column) const;
  std::int64_t integer(int column) const;
  void get(int column, std::string& text) const;
  void get(int column, double& value) const;
  void get(int column, Bytes& blob) const;  ///< Lasts until the next step.
  template <class T>
  requires is_number<T>
  void get(int column, T& value) const { value = static_cast<T>(integer(column)); }
  template <const Unit& U, class Rep>
  void get(int column, Quantity<U, Rep>& value) const {
    get(column, value.count);
  }
  template <class Enum, class Bits>
  void get(int column, EnumSet<Enum, Bits>& value) const {
    value = EnumSet<Enum, Bits>::from_bits(static_cast<Bits>(integer(column)));
  }
  template <class T>
  void get(int column, std::optional<T>& value) const {
    value.reset();
    if (!is_null(column)) get(column, value.emplace());
  }
  template <class Q>
  void get(int column, Reading<Q>& value) const {
    value = is_null(column) ? Reading<Q>{} : Q{static_cast<std::int32_t>(integer(column))};
  }

  std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> statement_;
};

/// A connection, for use by one thread at a time. Everything throws SqliteError.
class Connection {
 public:
  enum class Mode {
    read_only,
    read_write,
    frozen,  ///< Reads the main file alone, and takes no locks: for a disk that cannot be written.
    unlocked,  ///< Writes, whoever else has the file locked.
  };

  /// For as long as it lasts, the connection waits this long for a lock.
  class Patience {
   public:
    Patience(Connection& connection, Millis patience);
    Patience(const Patience&) = delete;
    Patience& operator=(const Patience&) = delete;
    ~Patience();

   private:
    sqlite3* connection_;
  };

  Connection(const std::string& path, Mode mode);

  void execute(const std::string& sql);
  /// For statements whose failure changes nothing that matters.
  bool try_execute(const char* sql) noexcept;
  Statement prepare(std::string_view sql) const { return {connection_.get(), sql}; }
  /// The first column of the first row; 0 if there is none.
  std::int64_t integer(std::string_view sql) const;
  /// False too if the file cannot say.
  bool has_table(const char* name) const noexcept;

 private:
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> connection_;
};

}  // namespace packwatch::db
