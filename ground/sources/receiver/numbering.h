#pragma once

#include <array>
#include <map>
#include <set>

#include "ground/sources/receiver/packet.h"
#include "ground/sources/receiver/sequence_window.h"

namespace packwatch::ground {

/// Tells a packet that was heard before from one that only has the same numbers, because its
/// sender's sequence does not rise or its boot id does not change.
class Numbering {
 public:
  /// False for a duplicate. A boot that reuses an id is given one of its own.
  bool hear(Arrival& arrival);
  /// How often the sequence has skipped. While this stands still, nothing is lost.
  std::uint64_t gaps() const { return gaps_; }

 private:
  /// How far one link has come.
  struct Position {
    std::uint32_t boot_id = 0;
    std::uint32_t sequence = 0;
    Millis uptime;  ///< Borne out by two packets, since one may be from the far future.
    Millis latest;
    int fallen = 0;    ///< Packets in a row from well before this.
    int replayed = 0;  ///< The same, but word for word those of the boot's first run.
  };

  bool starts_again(const Arrival& arrival, std::size_t hash, bool clashes);
  void rename(Packet& packet) const;

  SequenceWindow window_;
  std::array<std::size_t, SequenceWindow::size> hashes_{};  ///< By sequence.
  std::set<std::size_t> openings_;                          ///< Of each boot's first packets.
  std::map<std::size_t, Position> links_;
  std::map<std::uint32_t, std::uint32_t> aliases_;
  std::uint32_t last_ = 0;
  std::uint64_t gaps_ = 0;
};

}  // namespace packwatch::ground
