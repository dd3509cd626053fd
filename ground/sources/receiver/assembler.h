#pragma once

#include <functional>
#include <optional>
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

/// Joins the parts of a description. Only a whole one is of use.
class DescriptionAssembler {
 public:
  /// The description, when this part completes one that differs from the last.
  std::optional<Description> add(const DescriptionPart& part);

 private:
  std::optional<std::uint64_t> digest_;
  std::vector<std::optional<PlainLimit>> limits_;
  bool delivered_ = false;
};

}  // namespace packwatch::ground
