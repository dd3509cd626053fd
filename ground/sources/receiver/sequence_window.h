#pragma once

#include <bitset>
#include <cstdint>
#include <optional>

namespace packwatch::ground {

/// Remembers which of the latest packets have been heard, to spot duplicates and to count loss.
class SequenceWindow {
 public:
  static constexpr std::int64_t size = 512;

  /// False for a duplicate.
  bool hear(std::uint32_t boot_id, std::uint32_t sequence) {
    if (boot_id != boot_id_ || std::int64_t{sequence} + size <= newest_) {
      boot_id_ = boot_id;
      heard_.reset();
      newest_ = first_ = sequence;
    }
    if (sequence > newest_) {
      lost_ += sequence - newest_ - 1;
      heard_ <<= sequence - newest_;
      newest_ = sequence;
    } else if (heard_[newest_ - sequence]) {
      return false;
    } else if (sequence > first_) {
      --lost_;  // It was only late.
    }
    heard_.set(newest_ - sequence);
    return true;
  }

  std::uint64_t lost() const { return lost_; }

 private:
  std::optional<std::uint32_t> boot_id_;
  std::uint32_t first_ = 0;
  std::uint32_t newest_ = 0;
  std::bitset<size> heard_;  ///< Bit n is the packet n before the newest.
  std::uint64_t lost_ = 0;
};

}  // namespace packwatch::ground
