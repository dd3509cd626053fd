#include "common/frame.h"

namespace packwatch {
namespace {

constexpr std::size_t crc_size = 4;

}  // namespace

Frame make_frame(Bytes packet) {
  Frame frame;
  if (packet.size() > max_packet_size) return frame;

  // Each zero is replaced by the distance to the next one, starting from an extra byte in front.
  frame.push_back(0);
  std::size_t last_zero = frame.size();
  frame.push_back(0);
  const auto put = [&](std::uint8_t byte) {
    if (byte == 0) {
      frame[last_zero] = static_cast<std::uint8_t>(frame.size() - last_zero);
      last_zero = frame.size();
    }
    frame.push_back(byte);
  };
  for (const std::uint8_t byte : packet) put(byte);
  const std::uint32_t crc = crc32(packet);
  for (std::size_t i = 0; i < crc_size; ++i) put(static_cast<std::uint8_t>(crc >> (8 * i)));
  put(0);
  return frame;
}

std::optional<Bytes> FrameReader::push(std::uint8_t byte) {
  if (byte != 0) {
    overflowed_ |= !run_.push_back(byte);
    return std::nullopt;
  }
  if (run_.empty()) return std::nullopt;
  const std::optional<Bytes> packet = overflowed_ ? std::nullopt : decode();
  if (!packet) ++bad_frames_;
  run_.clear();
  overflowed_ = false;
  return packet;
}

std::optional<Bytes> FrameReader::decode() {
  std::size_t next_zero = run_[0];
  std::size_t size = 0;
  for (std::size_t i = 1; i < run_.size(); ++i) {
    const bool is_zero = i == next_zero;
    if (is_zero) next_zero += run_[i];
    decoded_[size++] = is_zero ? std::uint8_t{0} : run_[i];
  }
  if (next_zero != run_.size() || size <= crc_size) return std::nullopt;

  const Bytes packet{decoded_.data(), size - crc_size};
  std::uint32_t crc = 0;
  for (std::size_t i = 0; i < crc_size; ++i) {
    crc |= std::uint32_t{decoded_[packet.size() + i]} << (8 * i);
  }
  if (crc != crc32(packet)) return std::nullopt;
  return packet;
}

}  // namespace packwatch
