#include "db/summariser.h"

#include <utility>

#include "db/envelope_block.h"

namespace packwatch::db {

Summariser::Summariser(const Connection& connection)
    : read_(connection.prepare("SELECT block FROM summaries WHERE width_ms = ? AND start_ms = ?")),
      write_(connection.prepare("INSERT OR REPLACE INTO summaries VALUES (?, ?, ?)")) {}

void Summariser::add(const Snapshot& snapshot) {
  constexpr std::size_t most_pending = 1024;
  if (snapshot.origin == Origin::at_trip || snapshot.time < 0_ms) return;
  const Millis start = bucket_of(snapshot.time, summary_widths[0]);
  pending_.try_emplace(pending_.end(), start)->second.include(snapshot);
  if (pending_.size() > most_pending) flush();
}

void Summariser::flush() {
  std::map<Millis, Envelope> buckets = std::exchange(pending_, {});
  for (const Millis width : summary_widths) {
    std::map<Millis, Envelope> wider;
    for (const auto& [start, envelope] : buckets) wider[bucket_of(start, width)].include(envelope);
    buckets = std::move(wider);
    for (auto& [start, envelope] : buckets) {
      if (Bytes stored; read_.with(width, start).step()) {
        read_.read(stored);
        envelope.include(parse_envelope(stored, start, width).value_or(Envelope{}));
      }
      read_.with();  // Ends the read.
      const std::string block = envelope_block(envelope, start);
      write_.run(width, start,
                 Bytes{reinterpret_cast<const std::uint8_t*>(block.data()), block.size()});
    }
  }
}

bool lacks_summaries(const Connection& connection) {
  if (!connection.has_table("summaries")) return true;
  return connection.integer(
             "SELECT EXISTS (SELECT 1 FROM snapshots) AND NOT EXISTS (SELECT 1 FROM summaries)") !=
         0;
}

}  // namespace packwatch::db
