#include "car/board/stm32_can.h"

#include <bit>

#include "car/board/registers.h"
#include "common/charging.h"

namespace packwatch::board {
namespace {

using Words = std::array<std::uint32_t, 2>;

constexpr std::uint32_t initialise = bit(0);
constexpr std::uint32_t quanta_per_bit = 14;  // 1 + 11 + 2, so the sample point is at 86 %.

std::uint32_t identifier(std::uint32_t id, bool extended) {
  return extended ? id << 3 | bit(2) : id << 21;
}

}  // namespace

bool start_can(const Hardware& hardware, std::uint32_t apb1_hz) {
  can1::mcr.write(initialise);
  if (!can1::msr.await(initialise, initialise, 100'000)) return false;
  const auto bit_rate = static_cast<std::uint32_t>(hardware.can_bit_rate);
  can1::btr.write(1U << 20 | 10U << 16 | (apb1_hz / quanta_per_bit / bit_rate - 1));

  // The queue holds three frames, so a busy bus must not be let in: only these identifiers are.
  can1::fmr.set(bit(0));
  can1::fm1r.write(1);
  can1::fs1r.write(1);
  can1::f0r1.write(identifier(hardware.wavesculptor_id + 3, false));
  can1::f0r2.write(identifier(elcon_status_id, true));
  can1::fa1r.write(1);
  can1::fmr.clear(bit(0));
  can1::mcr.write(bit(6) | bit(2));  // Recover from bus-off, and send in order.
  return true;
}

bool send_on_can(const CanFrame& frame) {
  const std::uint32_t empty = can1::tsr.read() >> 26 & 7;
  if (empty == 0) return false;
  const auto index = static_cast<std::uintptr_t>(std::countr_zero(empty));
  const can1::Mailbox mailbox{can1::first_transmit_mailbox + 16 * index};
  const auto words = std::bit_cast<Words>(frame.data);
  mailbox.dtr.write(frame.length);
  mailbox.dlr.write(words[0]);
  mailbox.dhr.write(words[1]);
  mailbox.ir.write(identifier(frame.id, frame.extended) | 1);
  return true;
}

std::optional<CanFrame> receive_from_can() {
  if (!can1::rf0r.has(3)) return std::nullopt;
  const std::uint32_t id = can1::fifo0.ir.read();
  const bool extended = (id & bit(2)) != 0;
  const CanFrame frame{extended ? id >> 3 : id >> 21, extended,
                       static_cast<std::uint8_t>(can1::fifo0.dtr.read() & 15),
                       std::bit_cast<decltype(CanFrame::data)>(
                           Words{can1::fifo0.dlr.read(), can1::fifo0.dhr.read()})};
  can1::rf0r.write(bit(5));
  return frame;
}

}  // namespace packwatch::board
