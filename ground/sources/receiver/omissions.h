#pragma once

#include <optional>

#include "ground/sources/receiver/packet.h"

namespace packwatch::ground {

/// Names what a boot never sends, and without which no alarm can sound. No one packet shows that.
class Omissions {
 public:
  /// `gaps` is how often packets have been missed so far.
  void hear(const Packet& packet, std::optional<Millis> live_interval, std::uint64_t gaps,
            Breaches& breaches);

 private:
  /// A run of packets that lack something.
  struct Wait {
    bool over = false;  ///< It has come, or has been named.
    int packets = 0;
    Millis from;

    /// Counts a packet. True once, when there have been so many, and for so long.
    bool runs_out(Millis time, int most_packets, Millis longest);
  };

  void hear(const DescriptionPart& part, Millis time, Breaches& breaches);
  void hear_live(const Status& status, Millis time, Breaches& breaches);
  void hear_repeat(Millis time, Breaches& breaches);
  void check_pace(Millis time, std::optional<Millis> live_interval, Breaches& breaches);

  Wait description_;
  Wait limits_;
  Wait live_;
  Wait state_;
  Wait pace_;
  std::optional<Millis> uptime_;
  std::optional<Millis> last_live_;
  std::uint64_t gaps_ = 0;
};

}  // namespace packwatch::ground
