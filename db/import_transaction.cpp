#include "db/import_transaction.h"

#include <filesystem>

#include "db/tables.h"
#include "db/writable_log.h"

namespace packwatch::db {

struct ImportTransaction::Open {
  explicit Open(const std::string& path) : log(path), tables(log.connection()) {
    log.connection().execute("BEGIN IMMEDIATE");
  }

  WritableLog log;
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
  return open_->log.connection()
      .prepare("SELECT 1 FROM imports WHERE fingerprint = ?")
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

std::string ImportTransaction::commit(std::uint64_t fingerprint, const std::string& file,
                                      Millis start) try {
  open_->tables.finish();
  open_->log.connection()
      .prepare("INSERT INTO imports VALUES (?, ?, ?)")
      .run(fingerprint, file, start);
  open_->log.connection().execute("COMMIT");
  created_ = false;
  return open_->log.make_whole();
} catch (const SqliteError& error) {
  throw explain(path_, error);
}

}  // namespace packwatch::db
