#include "ground/sources/receiver/snapshot_assembler.h"

#include <algorithm>
#include <utility>

namespace packwatch::ground {
namespace {

/// How many snapshots of one origin may wait for a late part.
constexpr std::ptrdiff_t most_waiting = 2;

template <class Row>
void widen(Row& row, std::size_t before, std::size_t size) {
  row.insert(row.begin(), before, {});
  row.resize(size);
}

}  // namespace

void SnapshotAssembler::add(SnapshotPart part) {
  Snapshot& piece = part.snapshot;
  if (piece.summary || !part.has_part) {
    widen(piece.cells, part.cells_before, part.cells);
    widen(piece.sensors, part.sensors_before, part.sensors);
  }
  if (piece.cells.size() == part.cells && piece.sensors.size() == part.sensors) {
    sink_(std::move(piece));
    return;
  }

  const auto same_origin = [&](const Pending& p) { return p.snapshot.origin == piece.origin; };
  auto whole = std::ranges::find_if(pending_, [&](const Pending& p) {
    return same_origin(p) && p.snapshot.time == piece.time &&
           p.snapshot.cells.size() == part.cells && p.snapshot.sensors.size() == part.sensors;
  });
  if (whole == pending_.end()) {
    if (std::ranges::count_if(pending_, same_origin) == most_waiting) {
      pass_on(
          static_cast<std::size_t>(std::ranges::find_if(pending_, same_origin) - pending_.begin()));
    }
    Pending fresh{{piece.time, piece.origin, piece.status},
                  std::vector<bool>(part.cells + part.sensors)};
    fresh.snapshot.cells.resize(part.cells);
    fresh.snapshot.sensors.resize(part.sensors);
    whole = pending_.insert(pending_.end(), std::move(fresh));
  }

  for (std::size_t i = 0; i < piece.cells.size(); ++i) {
    whole->snapshot.cells[part.cells_before + i] = piece.cells[i];
    whole->heard[part.cells_before + i] = true;
  }
  for (std::size_t i = 0; i < piece.sensors.size(); ++i) {
    whole->snapshot.sensors[part.sensors_before + i] = piece.sensors[i];
    whole->heard[part.cells + part.sensors_before + i] = true;
  }
  std::vector<std::uint8_t>& bleeding = whole->snapshot.bleeding;
  bleeding.resize(std::max(bleeding.size(), piece.bleeding.size()));
  for (std::size_t i = 0; i < piece.bleeding.size(); ++i) bleeding[i] |= piece.bleeding[i];
  if (std::find(whole->heard.begin(), whole->heard.end(), false) == whole->heard.end()) {
    pass_on(static_cast<std::size_t>(whole - pending_.begin()));
  }
}

void SnapshotAssembler::flush() {
  while (!pending_.empty()) pass_on(0);
}

void SnapshotAssembler::pass_on(std::size_t index) {
  Snapshot snapshot = std::move(pending_[index].snapshot);
  pending_.erase(pending_.begin() + static_cast<std::ptrdiff_t>(index));
  sink_(std::move(snapshot));
}

}  // namespace packwatch::ground
