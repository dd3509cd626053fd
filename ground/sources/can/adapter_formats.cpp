#include "ground/sources/can/adapter_formats.h"

#include <fmt/core.h>
#include <fmt/format.h>

#include <algorithm>
#include <charconv>

namespace packwatch::ground {
namespace {

constexpr std::size_t longest_slcan_line = 150;
constexpr std::array<std::uint8_t, 16> fd_lengths{0, 1,  2,  3,  4,  5,  6,  7,
                                                  8, 12, 16, 20, 24, 32, 48, 64};

/// Takes `digits` hex digits from the front of `text`.
std::optional<std::uint32_t> take_hex(std::string_view& text, std::size_t digits) {
  std::uint32_t value = 0;
  if (text.size() < digits) return std::nullopt;
  if (std::from_chars(text.data(), text.data() + digits, value, 16).ptr != text.data() + digits)
    return std::nullopt;
  text.remove_prefix(digits);
  return value;
}

bool fits(std::uint32_t id, bool extended) { return id < (extended ? 1U << 29 : 1U << 11); }

}  // namespace

std::uint8_t flexible_length(std::size_t code) {
  return fd_lengths[std::min(code, fd_lengths.size() - 1)];
}

std::optional<BusFrame> parse_slcan(std::string_view line) {
  const auto is_one_of = [&, kind = line.empty() ? ' ' : line[0]](std::string_view kinds) {
    return kinds.find(kind) != std::string_view::npos;
  };
  if (!is_one_of("tTxXdDbB")) return std::nullopt;
  BusFrame frame{.extended = is_one_of("TxXDB")};
  line.remove_prefix(1);
  const auto id = take_hex(line, frame.extended ? 8 : 3);
  const auto code = take_hex(line, 1);
  if (!id || !code || !fits(*id, frame.extended)) return std::nullopt;
  frame.id = *id;
  frame.length =
      is_one_of("dDbB") ? flexible_length(*code) : static_cast<std::uint8_t>(std::min(*code, 8U));
  for (std::size_t i = 0; i < frame.length; ++i) {
    const auto byte = take_hex(line, 2);
    if (!byte) return std::nullopt;
    frame.data[i] = static_cast<std::uint8_t>(*byte);
  }
  if (line.size() == 4 || line.size() == 8) take_hex(line, line.size());
  return line.empty() ? std::optional{frame} : std::nullopt;
}

std::vector<BusFrame> SlcanReader::read(Bytes bytes) {
  std::vector<BusFrame> frames;
  for (const std::uint8_t byte : bytes) {
    if (byte != '\r' && byte != '\n' && byte != '\a' && byte != 0x06) {
      if (line_.size() < longest_slcan_line) line_ += static_cast<char>(byte);
      continue;
    }
    if (const std::optional<BusFrame> frame = parse_slcan(line_)) frames.push_back(*frame);
    line_.clear();
  }
  return frames;
}

// No reply is awaited, since some adapters give none. Listen-only is asked for in both dialects: L,
// and M1 before O. One that takes L refuses the other two. SlcanReplies says what came of it.
std::optional<std::string> slcan_opening(int bit_rate, bool listen_only) {
  constexpr std::array rates{10'000,  20'000,  50'000,  100'000,  125'000,
                             250'000, 500'000, 800'000, 1'000'000};
  const auto rate = std::ranges::find(rates, bit_rate == 750'000 ? 800'000 : bit_rate);
  if (rate == rates.end()) return std::nullopt;
  return fmt::format("\rC\rS{}\r{}O\r", rate - rates.begin(), listen_only ? "M1\rL\r" : "");
}

std::vector<BusFrame> parse_tritium(Bytes datagram) {
  constexpr std::size_t header_size = 16;
  constexpr std::size_t record_size = 14;
  constexpr std::uint8_t not_data =
      0x80 | 0x40 | 0x02;  // A heartbeat, a setting or a remote frame.
  constexpr std::array<std::uint8_t, 4> either_version{0, 'T', 'r', 'i'};
  std::vector<BusFrame> frames;
  if (datagram.size() < header_size || !std::ranges::equal(datagram.first(4), either_version))
    return frames;
  for (Bytes rest = datagram.subspan(header_size); rest.size() >= record_size;
       rest = rest.subspan(record_size)) {
    BusFrame frame{.extended = (rest[4] & 1) != 0, .length = rest[5]};
    for (const std::uint8_t byte : rest.first(4)) frame.id = frame.id << 8 | byte;
    if ((rest[4] & not_data) != 0 || frame.length > 8 || !fits(frame.id, frame.extended)) continue;
    std::ranges::copy(rest.subspan(6, frame.length), frame.data.begin());
    frames.push_back(frame);
  }
  return frames;
}

}  // namespace packwatch::ground
