#include "common/text/text_file.h"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>
#include <optional>

#include "common/text/input_error.h"

namespace packwatch {
namespace {

constexpr std::size_t largest_file = std::size_t{1} << 30;

/// Nothing if `bytes` is not valid in that encoding.
std::optional<std::string> to_utf8(std::string_view bytes, const char* encoding) {
  const std::unique_ptr<void, int (*)(iconv_t)> converter{iconv_open("UTF-8", encoding),
                                                          iconv_close};
  std::string text;
  std::array<char, 4096> buffer{};
  char* in =
      const_cast<char*>(bytes.data());  // iconv reads only, but its signature predates const.
  for (std::size_t in_left = bytes.size(); in_left > 0;) {
    char* out = buffer.data();
    std::size_t out_left = buffer.size();
    const bool stopped = iconv(converter.get(), &in, &in_left, &out, &out_left) == SIZE_MAX;
    const int why = stopped ? errno : 0;
    text.append(buffer.data(), out);
    // A file that was cut in the middle of a character is still in the same encoding.
    const auto beyond_ascii = [](char c) { return (c & 0x80) != 0; };
    if (why == EINVAL &&
        (std::string_view{encoding} != "UTF-8" || std::ranges::any_of(text, beyond_ascii)))
      break;
    if (why != 0 && why != E2BIG) return std::nullopt;
  }
  return text;
}

const char* likely_encoding(std::string_view bytes) {
  if (bytes.size() < 2) return "UTF-8";
  if (bytes.starts_with("\xFF\xFE") || (bytes[0] != 0 && bytes[1] == 0)) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF") || (bytes[0] == 0 && bytes[1] != 0)) return "UTF-16BE";
  return "UTF-8";
}

}  // namespace

std::string decode_text(std::string_view bytes) {
  std::optional<std::string> utf8 = to_utf8(bytes, likely_encoding(bytes));
  if (bytes.starts_with("\uFEFF")) bytes.remove_prefix(3);  // An older program may have added rows.
  if (!utf8) utf8 = to_utf8(bytes, "WINDOWS-1252");
  if (!utf8) utf8 = to_utf8(bytes, "ISO-8859-1");  // Accepts any byte.

  std::string_view rest = *utf8;
  while (rest.starts_with("\uFEFF")) rest.remove_prefix(3);
  std::string text;
  text.reserve(rest.size());
  for (std::size_t i = 0; i < rest.size(); ++i) {
    const bool before_lf = i + 1 < rest.size() && rest[i + 1] == '\n';
    if (rest[i] != '\r') {
      text += rest[i];
    } else if (!before_lf) {
      text += '\n';
    }
  }
  return text;
}

std::string read_file(const std::string& path) {
  const auto unreadable = [&] {
    return InputError(path, 0, std::string("cannot be read: ") + std::strerror(errno),
                      "Check the path and its permissions");
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file{std::fopen(path.c_str(), "rb"),
                                                             std::fclose};
  if (!file) throw unreadable();
  std::string bytes;
  std::array<char, 65536> buffer{};
  while (const std::size_t size = std::fread(buffer.data(), 1, buffer.size(), file.get())) {
    bytes.append(buffer.data(), size);
    if (bytes.size() > largest_file) {
      throw InputError(path, 0, "is larger than 1 GiB", "Split it into shorter files");
    }
  }
  if (std::ferror(file.get()) != 0) throw unreadable();
  return bytes;
}

std::string read_text_file(const std::string& path) { return decode_text(read_file(path)); }

}  // namespace packwatch
