#include "tests/ground/sources/receiver/own_sender.h"

#include <algorithm>
#include <utility>

namespace packwatch::test::own {
namespace {

enum WireType { varint_type = 0, fixed64_type = 1, sized_type = 2, fixed32_type = 5 };

void put_varint(Octets& out, std::uint64_t value) {
  for (; value > 0x7F; value >>= 7) out.push_back(static_cast<std::uint8_t>(value | 0x80));
  out.push_back(static_cast<std::uint8_t>(value));
}

void put_low_first(Octets& out, std::uint64_t value, int bytes) {
  for (int i = 0; i < bytes; ++i) out.push_back(static_cast<std::uint8_t>(value >> (8 * i)));
}

Octets tag(int field, WireType type) {
  Octets out;
  put_varint(out, static_cast<std::uint64_t>(field << 3 | type));
  return out;
}

Octets sized(int field, const Octets& content) {
  Octets out = tag(field, sized_type);
  put_varint(out, content.size());
  out.insert(out.end(), content.begin(), content.end());
  return out;
}

std::uint32_t zigzag(std::int32_t value) {
  return static_cast<std::uint32_t>(value) << 1 ^ static_cast<std::uint32_t>(value >> 31);
}

std::uint32_t zlib_crc(const Octets& octets) {
  std::uint32_t crc = 0xFFFFFFFF;
  for (const std::uint8_t octet : octets) {
    crc ^= octet;
    for (int bit = 0; bit < 8; ++bit) crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320 : 0);
  }
  return ~crc;
}

}  // namespace

Message& Message::number(int field, std::uint64_t value) {
  put_varint(fields_[field] = tag(field, varint_type), value);
  return *this;
}

Message& Message::sint(int field, std::int32_t value) { return number(field, zigzag(value)); }

Message& Message::fixed(int field, std::uint64_t value, int bytes) {
  put_low_first(fields_[field] = tag(field, bytes == 4 ? fixed32_type : fixed64_type), value,
                bytes);
  return *this;
}

Message& Message::text(int field, const std::string& value) {
  fields_[field] = sized(field, {value.begin(), value.end()});
  return *this;
}

Message& Message::packed(int field, const std::vector<std::uint64_t>& values) {
  Octets content;
  for (const std::uint64_t value : values) put_varint(content, value);
  fields_[field] = sized(field, content);
  return *this;
}

Message& Message::steps(int field, const std::vector<std::int32_t>& values) {
  std::vector<std::uint64_t> items;
  items.reserve(values.size());
  std::int32_t before = 0;
  for (const std::int32_t value : values)
    items.push_back(zigzag(value - std::exchange(before, value)));
  return packed(field, items);
}

Message& Message::messages(int field, const std::vector<Message>& values) {
  Octets& out = fields_[field] = {};
  for (const Message& value : values)
    std::ranges::copy(sized(field, value.octets()), std::back_inserter(out));
  return *this;
}

Message& Message::without(int field) {
  fields_.erase(field);
  return *this;
}

Octets Message::octets() const {
  Octets out;
  for (const auto& [number, field] : fields_) out.insert(out.end(), field.begin(), field.end());
  return out;
}

Octets frame(Octets packet) {
  put_low_first(packet, zlib_crc(packet), 4);
  Octets out{0, 1};
  std::size_t code = 1;  // Where the distance to the next zero is kept.
  for (const std::uint8_t octet : packet) {
    if (octet != 0) {
      out.push_back(octet);
      ++out[code];
    }
    if (octet == 0 || out[code] == 0xFF) {
      code = out.size();
      out.push_back(1);
    }
  }
  out.push_back(0);
  return out;
}

Message Sender::packet(int field, const Message& body) {
  return Message{}
      .number(packet::car_id, car_id)
      .fixed(packet::boot_id, boot_id, 4)
      .number(packet::sequence, sequence++)
      .number(packet::time_ms, time_ms)
      .message(field, body);
}

void Sender::reboot(std::uint32_t new_boot_id) {
  boot_id = new_boot_id;
  sequence = 1;
  time_ms = 0;
  can_count_ = 0;
}

std::vector<Octets> Sender::can_pieces(const Octets& frame) {
  std::vector<Octets> pieces;
  for (std::size_t i = 0; i < frame.size(); ++i) {
    if (i % 7 == 0) pieces.push_back({can_count_++});
    pieces.back().push_back(frame[i]);
  }
  return pieces;
}

}  // namespace packwatch::test::own
