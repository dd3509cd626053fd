#pragma once

#include <cstdint>
#include <string_view>

#include "common/units.h"

namespace packwatch {

/// 64-bit FNV-1a. Numbers go in as eight bytes, low first, so every machine agrees.
class Fingerprint {
 public:
  template <class... Values>
  constexpr Fingerprint& add(const Values&... values) {
    (add_one(values), ...);
    return *this;
  }
  constexpr std::uint64_t value() const { return hash_; }

 private:
  constexpr void add_byte(std::uint8_t byte) { hash_ = (hash_ ^ byte) * 0x100000001b3U; }
  constexpr void add_one(std::int64_t number) {
    for (int shift = 0; shift < 64; shift += 8)
      add_byte(static_cast<std::uint8_t>(number >> shift));
  }
  constexpr void add_one(std::string_view text) {
    for (const char c : text) add_byte(static_cast<std::uint8_t>(c));
  }
  template <const Unit& U, class Rep>
  constexpr void add_one(Quantity<U, Rep> quantity) {
    add_one(quantity.count);
  }

  std::uint64_t hash_ = 0xcbf29ce484222325U;
};

}  // namespace packwatch
