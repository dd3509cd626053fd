#include "ground/sources/can/dbc.h"

#include <algorithm>
#include <bit>

#include "common/text/text_file.h"

namespace packwatch::ground {
namespace {

std::uint32_t key_of(std::uint32_t id, bool extended) { return extended ? id | 1U << 31 : id; }

/// J1939's parameter group. Below format 240, the next byte is a destination and no part of it.
std::uint32_t group_of(std::uint32_t id) {
  return id & ((id >> 16 & 0xFF) < 240 ? 0x03FF0000 : 0x03FFFF00);
}

/// Bits counted from the highest of the first byte.
std::size_t from_the_top(std::size_t bit) { return bit ^ 7; }

}  // namespace

std::size_t DbcSignal::bytes_needed() const {
  return ((big_endian ? from_the_top(start) : start) + length + 7) / 8;
}

std::uint64_t DbcSignal::bits_in(Bytes data) const {
  const std::size_t first = start / 8;
  const std::size_t end = bytes_needed();
  __extension__ unsigned __int128 word = 0;  // 64 bits can lie across nine bytes.
  for (std::size_t i = 0; i < end - first; ++i)
    word = word << 8 | data[big_endian ? first + i : end - 1 - i];
  word >>= big_endian ? 8 * end - from_the_top(start) - length : start % 8;
  return static_cast<std::uint64_t>(word) & (UINT64_MAX >> (64 - length));
}

std::int64_t DbcSignal::whole(std::uint64_t bits) const {
  if (type != Type::signed_integer) return static_cast<std::int64_t>(bits);
  return static_cast<std::int64_t>(bits << (64 - length)) >> (64 - length);
}

double DbcSignal::value(std::uint64_t bits) const {
  auto raw = static_cast<double>(bits);
  if (type == Type::signed_integer) raw = static_cast<double>(whole(bits));
  if (type == Type::float32) raw = std::bit_cast<float>(static_cast<std::uint32_t>(bits));
  if (type == Type::float64) raw = std::bit_cast<double>(bits);
  return raw * scale + offset;
}

bool DbcMessage::holds(const DbcSignal& signal, Bytes data) const {
  const DbcSignal* inner = &signal;
  // The bound is for switches that select each other in a ring.
  for (int depth = 0; depth < 16 && inner->bytes_needed() <= data.size(); ++depth) {
    if (!inner->switched_by) return true;
    const DbcSignal& outer = parts[*inner->switched_by];
    if (outer.bytes_needed() > data.size()) return false;
    const std::uint64_t chosen = outer.bits_in(data);
    if (std::ranges::none_of(inner->cases,
                             [&](Range<std::uint64_t> each) { return each.contains(chosen); }))
      return false;
    inner = &outer;
  }
  return false;
}

DbcFile load_dbc(const std::string& path) { return parse_dbc(path, read_text_file(path)); }

void CanDatabase::add(DbcFile file) {
  std::ranges::move(file.warnings, std::back_inserter(warnings_));
  for (DbcMessage& message : file.messages) {
    by_id_[key_of(message.id, message.extended)].push_back(messages_.size());
    if (message.j1939) by_group_.try_emplace(group_of(message.id), 1, messages_.size());
    messages_.push_back(std::move(message));
  }
}

const std::vector<std::size_t>& CanDatabase::find(const BusFrame& frame) const {
  static const std::vector<std::size_t> none;
  if (const auto exact = by_id_.find(key_of(frame.id, frame.extended)); exact != by_id_.end())
    return exact->second;
  const auto group = frame.extended ? by_group_.find(group_of(frame.id)) : by_group_.end();
  return group == by_group_.end() ? none : group->second;
}

}  // namespace packwatch::ground
