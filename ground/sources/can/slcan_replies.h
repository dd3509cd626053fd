#pragma once

#include <string>
#include <vector>

#include "common/crc.h"

namespace packwatch::ground {

/// What an adapter has answered to slcan_opening(). Some answer nothing, and some leave out the
/// empty first command, so the answers are matched to the commands from the last.
class SlcanReplies {
 public:
  explicit SlcanReplies(bool listen_only) : listen_only_(listen_only) {}

  /// Everything that the adapter sends, frames included.
  void read(Bytes bytes);
  /// What the answers so far leave wrong or in doubt, to follow the adapter's name; or nothing.
  std::string warning() const;

 private:
  bool listen_only_;
  std::vector<bool> accepted_;
  bool in_a_line_ = false;
  bool accepts_with_ack_ = false;
};

}  // namespace packwatch::ground
