#pragma once

#include <string>
#include <string_view>

#include "common/profile/profile.h"

namespace packwatch::sim {

/// A firmware image, as an ELF file. Everything throws InputError.
class Image {
 public:
  static constexpr std::uint32_t flash_start = 0x08000000;
  static constexpr std::uint32_t ram_start = 0x20000000;

  explicit Image(const std::string& path);

  /// The built image of a shipped profile. For any other, the same code with that profile in it.
  static Image for_profile(const Profile& profile);
  static Image unstamped();

  void stamp(const Config& config);
  bool holds(const Config& config) const;

  const std::string& elf() const { return elf_; }
  /// What a programmer writes at flash_start.
  std::string flash() const;
  /// Data and stack.
  std::size_t ram_size() const;

 private:
  template <class T>
  T read(std::size_t offset) const;

  std::string path_;
  std::string elf_;
  std::size_t profile_offset_ = 0;
};

}  // namespace packwatch::sim
