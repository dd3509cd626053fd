#pragma once

#include <protozero/buffer_tmpl.hpp>

#include <algorithm>
#include <array>
#include <cstring>

#include "common/frame.h"

namespace packwatch::car {

/// Where protozero writes. It neither allocates nor throws: an overlong packet is marked instead.
struct PacketBuffer {
  /// protozero sets five bytes aside for each open message's length, and hands most of them back.
  std::array<std::uint8_t, max_packet_size + 16> bytes{};
  std::size_t size = 0;
  bool overflowed = false;

  void push_back(char byte) {
    overflowed |= size == bytes.size();
    if (!overflowed) bytes[size++] = static_cast<std::uint8_t>(byte);
  }
};

}  // namespace packwatch::car

template <>
struct protozero::buffer_customization<packwatch::car::PacketBuffer> {
  using Buffer = packwatch::car::PacketBuffer;

  static std::size_t size(const Buffer* buffer) { return buffer->size; }
  static void push_back(Buffer* buffer, char byte) { buffer->push_back(byte); }
  static void append(Buffer* buffer, const char* data, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) buffer->push_back(data[i]);
  }
  static void append_zeros(Buffer* buffer, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) buffer->push_back(0);
  }
  static void resize(Buffer* buffer, std::size_t size) {
    buffer->size = std::min(size, buffer->size);
  }
  static void reserve_additional(Buffer* /*buffer*/, std::size_t /*size*/) {}
  static void erase_range(Buffer* buffer, std::size_t from, std::size_t to) {
    if (buffer->overflowed) return;
    std::memmove(buffer->bytes.data() + from, buffer->bytes.data() + to, buffer->size - to);
    buffer->size -= to - from;
  }
  static char* at_pos(Buffer* buffer, std::size_t position) {
    return reinterpret_cast<char*>(buffer->bytes.data() + (buffer->overflowed ? 0 : position));
  }
};
