#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "db/sink.h"

namespace packwatch::db {

/// Adds a whole file to a log, or nothing. Everything throws InputError.
class ImportTransaction final : public Sink {
 public:
  /// Creates the log if need be.
  explicit ImportTransaction(const std::string& path);
  /// Without commit(), the log is as it was; one that this created is gone.
  ~ImportTransaction();

  bool already_holds(std::uint64_t fingerprint) const;
  void add(Record record) override;
  void commit(std::uint64_t fingerprint, const std::string& file, Millis start);

 private:
  struct Open;

  std::string path_;
  bool created_;
  std::unique_ptr<Open> open_;
};

}  // namespace packwatch::db
