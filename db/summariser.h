#pragma once

#include <array>
#include <map>

#include "common/records/envelope.h"
#include "db/sqlite.h"

namespace packwatch::db {

/// The buckets of the summaries table, narrowest first.
inline constexpr std::array summary_widths{4_s, 16_s, 64_s, 256_s, 1024_s};

constexpr Millis bucket_of(Millis time, Millis width) {
  return {time.count - time.count % width.count};
}

/// Keeps the summaries table in step with the snapshots, in whatever order they come.
class Summariser {
 public:
  explicit Summariser(const Connection& connection);

  void add(const Snapshot& snapshot);
  /// Merges what was added into the table, at every width.
  void flush();
  /// After a rollback.
  void forget() { pending_.clear(); }

 private:
  Statement read_;
  Statement write_;
  std::map<Millis, Envelope> pending_;
};

/// True for a log of the first format, and for one whose migration was interrupted.
bool lacks_summaries(const Connection& connection);

}  // namespace packwatch::db
