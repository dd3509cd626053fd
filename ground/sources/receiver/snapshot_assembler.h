#pragma once

#include <functional>
#include <vector>

#include "ground/sources/receiver/packet.h"

namespace packwatch::ground {

/// Joins the parts of large snapshots. Channels whose part never comes stay missing.
class SnapshotAssembler {
 public:
  using Sink = std::function<void(Snapshot)>;

  explicit SnapshotAssembler(Sink sink) : sink_(std::move(sink)) {}

  void add(SnapshotPart part);
  /// Gives up on whatever is still incomplete, and passes it on as it is.
  void flush();

 private:
  struct Pending {
    Snapshot snapshot;
    std::vector<bool> heard;  ///< Cells, then sensors.
  };

  void pass_on(std::size_t index);

  Sink sink_;
  std::vector<Pending> pending_;
};

}  // namespace packwatch::ground
