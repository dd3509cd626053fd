#pragma once

#include <optional>
#include <vector>

#include "ground/sources/import/source.h"

namespace packwatch::ground {

/// Whether the byte at `place` is the checksum of the frame's other bytes.
bool checksum_holds(MappedChecksum::Kind kind, const BusFrame& frame, std::size_t place);

/// From frames to the values of a map's signals.
class FrameDecoder {
 public:
  enum class Result { decoded, unknown, bad_checksum };

  /// `map` must outlive it. Throws InputError.
  explicit FrameDecoder(const PackMap& map);

  const std::vector<SourceSignal>& all_signals() const { return signals_; }
  Result decode(const BusFrame& frame, std::vector<SignalValue>& values) const;

 private:
  struct Checked {
    MappedChecksum::Kind kind;
    std::size_t place;
  };

  const CanDatabase& database_;
  std::vector<SourceSignal> signals_;
  std::vector<std::size_t> first_signal_;  ///< This and the next are by message.
  std::vector<std::optional<Checked>> checks_;
};

}  // namespace packwatch::ground
