#pragma once

#include <memory>
#include <string>

#include "db/sink.h"

namespace packwatch::db {

/// Appends to a log from a thread of its own, so that a slow disk never holds up the screen. If
/// writing fails it keeps what it can and tries again.
class Writer final : public Sink {
 public:
  /// Creates the log, or migrates it. Throws InputError, leaving the file as it was.
  explicit Writer(const std::string& path);
  /// Writes what is waiting, and leaves the log as one file.
  ~Writer();

  /// Never waits.
  void add(Record record) override;
  bool sync(Millis patience) override;
  /// Whether a sync() that ran out of patience is still to be done.
  bool is_behind() const;
  /// For a source that can wait, such as a file: lets the disk catch up.
  void wait_for_room();

  std::string failure() const override;

 private:
  class Worker;
  std::unique_ptr<Worker> worker_;
};

}  // namespace packwatch::db
