#include "car/sim/emulator/image.h"

#include <elf.h>

#include <algorithm>
#include <cstring>
#include <filesystem>

#include "common/config_block.h"
#include "common/text/data_files.h"
#include "common/text/input_error.h"
#include "common/text/text_file.h"

namespace packwatch::sim {
namespace {

constexpr std::size_t most_flash = 0x20000;

InputError not_an_image(const std::string& path) {
  return InputError(path, 0, "is not a Packwatch firmware image",
                    "Build it again with ./run build");
}

std::string bytes_of(const Config& config) {
  const ConfigBlock block = to_block(config);
  return {reinterpret_cast<const char*>(&block), sizeof block};
}

}  // namespace

template <class T>
T Image::read(std::size_t offset) const {
  if (offset + sizeof(T) > elf_.size()) throw not_an_image(path_);
  T value;
  std::memcpy(&value, elf_.data() + offset, sizeof value);
  return value;
}

Image::Image(const std::string& path) : path_(path), elf_(read_file(path)) {
  const auto header = read<Elf32_Ehdr>(0);
  if (!elf_.starts_with(ELFMAG) || header.e_machine != EM_ARM) throw not_an_image(path);
  const auto section = [&](std::size_t n) {
    return read<Elf32_Shdr>(header.e_shoff + n * sizeof(Elf32_Shdr));
  };
  const std::size_t names = section(header.e_shstrndx).sh_offset;
  for (std::size_t n = 0; n < header.e_shnum; ++n) {
    const auto name = read<std::array<char, 9>>(names + section(n).sh_name);
    if (name == std::to_array(".profile") && section(n).sh_size == sizeof(ConfigBlock)) {
      profile_offset_ = section(n).sh_offset;
    }
  }
  if (profile_offset_ == 0 || profile_offset_ + sizeof(ConfigBlock) > elf_.size())
    throw not_an_image(path);
}

Image Image::unstamped() { return Image{shipped_file("firmware/unstamped.elf")}; }

Image Image::for_profile(const Profile& profile) {
  const std::string built = shipped_file("firmware/" + profile.name() + ".elf");
  if (std::error_code unknown; std::filesystem::is_regular_file(built, unknown)) {
    if (Image image{built}; image.holds(profile.config)) return image;
  }
  Image image = unstamped();
  image.stamp(profile.config);
  return image;
}

void Image::stamp(const Config& config) {
  elf_.replace(profile_offset_, sizeof(ConfigBlock), bytes_of(config));
}

bool Image::holds(const Config& config) const {
  return elf_.compare(profile_offset_, sizeof(ConfigBlock), bytes_of(config)) == 0;
}

std::string Image::flash() const {
  const auto header = read<Elf32_Ehdr>(0);
  std::string flash;
  for (std::size_t n = 0; n < header.e_phnum; ++n) {
    const auto part = read<Elf32_Phdr>(header.e_phoff + n * sizeof(Elf32_Phdr));
    if (part.p_type != PT_LOAD || part.p_filesz == 0) continue;
    const std::size_t start = part.p_paddr - flash_start;
    if (start + part.p_filesz > most_flash ||
        std::size_t{part.p_offset} + part.p_filesz > elf_.size()) {
      throw not_an_image(path_);
    }
    flash.resize(std::max(flash.size(), start + part.p_filesz), '\xFF');
    flash.replace(start, part.p_filesz, elf_, part.p_offset, part.p_filesz);
  }
  return flash;
}

std::size_t Image::ram_size() const {
  const auto header = read<Elf32_Ehdr>(0);
  std::size_t end = ram_start;
  for (std::size_t n = 0; n < header.e_phnum; ++n) {
    const auto part = read<Elf32_Phdr>(header.e_phoff + n * sizeof(Elf32_Phdr));
    end = std::max<std::size_t>(end, part.p_vaddr + part.p_memsz);
  }
  return end - ram_start;
}

}  // namespace packwatch::sim
