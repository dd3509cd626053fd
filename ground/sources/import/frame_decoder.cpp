#include "ground/sources/import/frame_decoder.h"

#include <algorithm>

#include "common/text/input_error.h"
#include "ground/sources/import/signal_pattern.h"

namespace packwatch::ground {
namespace {

std::uint8_t crc8_step(std::uint8_t crc, std::uint8_t byte) {
  crc ^= byte;
  for (int bit = 0; bit < 8; ++bit)
    crc = static_cast<std::uint8_t>(crc << 1 ^ ((crc & 0x80) != 0 ? 0x1D : 0));
  return crc;
}

}  // namespace

bool checksum_holds(MappedChecksum::Kind kind, const BusFrame& frame, std::size_t place) {
  using enum MappedChecksum::Kind;
  if (place >= frame.length) return false;
  std::uint8_t check = kind == crc8_j1850 ? 0xFF : 0;
  if (kind == sum_with_id_and_length) check = static_cast<std::uint8_t>(frame.id + frame.length);
  for (std::size_t i = 0; i < frame.length; ++i) {
    if (i == place) continue;
    const std::uint8_t byte = frame.data[i];
    check = kind == crc8_j1850
                ? crc8_step(check, byte)
                : static_cast<std::uint8_t>(kind == exclusive_or ? check ^ byte : check + byte);
  }
  return frame.data[place] == (kind == crc8_j1850 ? check ^ 0xFF : check);
}

FrameDecoder::FrameDecoder(const PackMap& map)
    : database_(map.database), checks_(map.database.messages().size()) {
  for (const DbcMessage& message : database_.messages()) {
    first_signal_.push_back(signals_.size());
    for (const DbcSignal& signal : message.parts)
      signals_.push_back({message.name, signal.name, signal.unit});
  }
  for (const MappedChecksum& checksum : map.checksums) {
    for (const Match& match : required_matches(checksum.name, signals_)) {
      const auto message =
          static_cast<std::size_t>(std::ranges::upper_bound(first_signal_, match.signal) -
                                   first_signal_.begin()) -
          1;
      const DbcSignal& signal =
          database_.messages()[message].parts[match.signal - first_signal_[message]];
      if (signal.length != 8 || signal.bytes_needed() != signal.start / 8 + 1)
        throw InputError(checksum.name.file, checksum.name.line,
                         signal.name + " is not one whole byte", "Name the checksum's own signal");
      checks_[message] = {checksum.kind, signal.start / 8};
    }
  }
}

FrameDecoder::Result FrameDecoder::decode(const BusFrame& frame,
                                          std::vector<SignalValue>& values) const {
  values.clear();
  const std::vector<std::size_t>& found = database_.find(frame);
  for (const std::size_t index : found) {
    const std::optional<Checked>& check = checks_[index];
    if (check && !checksum_holds(check->kind, frame, check->place)) return Result::bad_checksum;
  }
  for (const std::size_t index : found) {
    const DbcMessage& message = database_.messages()[index];
    std::size_t number = first_signal_[index];
    for (const DbcSignal& signal : message.parts) {
      if (message.holds(signal, frame.bytes()))
        values.push_back({number, signal.value(signal.bits_in(frame.bytes()))});
      ++number;
    }
  }
  return found.empty() ? Result::unknown : Result::decoded;
}

}  // namespace packwatch::ground
