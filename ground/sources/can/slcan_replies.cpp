#include "ground/sources/can/slcan_replies.h"

namespace packwatch::ground {
namespace {

constexpr std::uint8_t ack = 0x06;  // A CANdapter's yes. The others' is an empty line.
constexpr std::uint8_t bell = 0x07;
constexpr std::size_t most_replies = 16;

}  // namespace

void SlcanReplies::read(Bytes bytes) {
  for (const std::uint8_t byte : bytes) {
    accepts_with_ack_ = accepts_with_ack_ || byte == ack;
    const bool yes = accepts_with_ack_ ? byte == ack : byte == '\r' && !in_a_line_;
    if ((yes || byte == bell) && accepted_.size() < most_replies) accepted_.push_back(yes);
    in_a_line_ = byte >= ' ';
  }
}

std::string SlcanReplies::warning() const {
  const std::size_t commands = listen_only_ ? 5 : 3;  // C, S, then M1 and L, then O.
  const bool answered = accepted_.size() >= commands && accepted_.size() < most_replies;
  const auto accepted = [&](int from_last) { return accepted_.rbegin()[from_last]; };
  const bool opened = answered && accepted(0);
  const bool listens = answered && listen_only_ && accepted(1);
  if (answered && !opened && !listens)
    return "refused to open the bus. Check the bit rate, and plug it in again.";
  if (!listen_only_ || (listens && !opened)) return "";
  if (opened && !listens && !accepted(2))
    return "refused listen-only, so it acknowledges frames. Use another adapter if it must not.";
  return "did not confirm listen-only, and may acknowledge frames, as a CANable's stock firmware "
         "does. Use another adapter or firmware if it must not.";
}

}  // namespace packwatch::ground
