#include "car/drivers/ltc681x_link.h"

#include <algorithm>

namespace packwatch::car::ltc {
namespace {

// At up to 1 MHz these last at least 10 µs and 400 µs.
constexpr std::size_t idle_pulse_bytes = 2;
constexpr std::size_t sleep_pulse_bytes = 50;

constexpr std::array<std::uint16_t, 256> pec_table = [] {
  std::array<std::uint16_t, 256> table{};
  for (unsigned byte = 0; byte < table.size(); ++byte) {
    unsigned pec = byte << 7;
    for (int bit = 0; bit < 8; ++bit) pec = (pec << 1) ^ ((pec & 0x4000) != 0 ? 0x4599 : 0);
    table[byte] = static_cast<std::uint16_t>(pec & 0x7FFF);
  }
  return table;
}();

/// Fills the last two bytes with the PEC of those before.
void seal(std::span<std::uint8_t> bytes) {
  const std::uint16_t pec = pec15(bytes.first(bytes.size() - 2));
  bytes[bytes.size() - 2] = static_cast<std::uint8_t>(pec >> 8);
  bytes.back() = static_cast<std::uint8_t>(pec);
}

}  // namespace

std::uint16_t pec15(Bytes bytes) {
  unsigned pec = 0x0010;
  for (const std::uint8_t byte : bytes)
    pec = ((pec << 8) ^ pec_table[((pec >> 7) ^ byte) & 0xFF]) & 0x7FFF;
  return static_cast<std::uint16_t>(pec << 1);
}

void Link::wake_from_idle() {
  for (std::size_t device = 0; device < devices_; ++device) {
    buffer_.fill(0xFF);
    spi_.transfer(std::span{buffer_}.first(idle_pulse_bytes));
  }
}

void Link::wake_from_sleep() {
  buffer_.fill(0xFF);
  spi_.transfer(std::span{buffer_}.first(sleep_pulse_bytes));
}

std::span<std::uint8_t> Link::start_packet(Command command, std::size_t groups) {
  const auto packet = std::span{buffer_}.first(command_size + group_size * groups);
  std::ranges::fill(packet, 0xFF);
  packet[0] = static_cast<std::uint8_t>(static_cast<unsigned>(command) >> 8);
  packet[1] = static_cast<std::uint8_t>(command);
  seal(packet.first(command_size));
  return packet;
}

void Link::send(Command command) { spi_.transfer(start_packet(command, 0)); }

void Link::write(Command command, const Groups& groups) {
  const auto packet = start_packet(command, devices_);
  for (std::size_t device = 0; device < devices_; ++device) {
    // The chain is a shift register, so the farthest device's group goes first.
    const auto slot = packet.last(group_size * (device + 1)).first(group_size);
    std::ranges::copy(groups.of[device], slot.begin());
    seal(slot);
  }
  spi_.transfer(packet);
}

Groups Link::read(Command command) {
  Groups groups;
  for (int attempt = 0; attempt < 2 && groups.sound.count() < devices_; ++attempt) {
    const auto packet = start_packet(command, devices_);
    if (!spi_.transfer(packet)) break;
    for (std::size_t device = 0; device < devices_; ++device) {
      const auto slot = packet.subspan(command_size + group_size * device, group_size);
      if (pec15(slot.first(6)) != (slot[6] << 8 | slot[7])) continue;
      std::ranges::copy(slot.first(6), groups.of[device].begin());
      groups.sound[device] = true;
    }
  }
  return groups;
}

}  // namespace packwatch::car::ltc
