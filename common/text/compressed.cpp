#include "common/text/compressed.h"

#include <array>
#include <filesystem>
#include <fstream>
#include <string_view>

#include "common/text/input_error.h"

namespace packwatch {
namespace {

struct Packing {
  std::string_view magic;
  const char* unpacker;
};

constexpr std::array packings{Packing{"\x1F\x8B\x08", "gunzip"}, Packing{"\xFD\x37zXZ", "unxz"},
                              Packing{"\x28\xB5\x2F\xFD", "unzstd"}};

}  // namespace

void refuse_if_compressed(const std::string& path) {
  if (std::error_code unknown; !std::filesystem::is_regular_file(path, unknown)) return;
  std::array<char, 8> start{};
  std::ifstream{path, std::ios::binary}.read(start.data(), start.size());
  for (const auto& [magic, unpacker] : packings) {
    if (std::string_view{start.data(), start.size()}.starts_with(magic))
      throw InputError(path, 0, "is compressed", std::string{"Unpack it first, with "} + unpacker);
  }
}

}  // namespace packwatch
