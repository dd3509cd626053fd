#include "db/import_transaction.h"

#include <filesystem>

#include "db/log_file.h"
#include "db/tables.h"

namespace packwatch::db {

struct ImportTransaction::Open {
  explicit Open(const std::string& path)
      : lock(path), connection(open_for_writing(path)), tables(connection) {
    connection.execute("BEGIN IMMEDIATE");
  }
  Open(const Open&) = delete;
  Open& operator=(const Open&) = delete;
  ~Open() {
    connection.try_execute("ROLLBACK");
    leave_as_one_file(connection);
  }

  WriteLock lock;
  Connection connection;
  Tables tables;
};

ImportTransaction::ImportTransaction(const std::string& path) try
    : path_(path), created_(!std::filesystem::exists(path)), open_(std::make_unique<Open>(path)) {
} catch (const SqliteError& error) {
  throw explain(path, error);
}

ImportTransaction::~ImportTransaction() {
  open_.reset();
  if (created_) std::remove(path_.c_str());
}

bool ImportTransaction::already_holds(std::uint64_t fingerprint) const try {
  return open_->connection.prepare("SELECT 1 FROM imports WHERE fingerprint = ?")
      .with(fingerprint)
      .step();
} catch (const SqliteError& error) {
  throw explain(path_, error);
}

void ImportTransaction::add(Record record) try {
  open_->tables.insert(record);
} catch (const SqliteError& error) {
  throw explain(path_, error);
}

void ImportTransaction::commit(std::uint64_t fingerprint, const std::string& file,
                               Millis start) try {
  open_->tables.finish();
  open_->connection.prepare("INSERT INTO imports VALUES (?, ?, ?)").run(fingerprint, file, start);
  open_->connection.execute("COMMIT");
  created_ = false;
} catch (const SqliteError& error) {
  throw explain(path_, error);
}

}  // namespace packwatch::db
