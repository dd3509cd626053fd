#pragma once

#include <string>
#include <string_view>

namespace packwatch {

/// `bytes` as UTF-8 with LF line ends. Understands byte-order marks, UTF-16 and Windows-1252.
std::string decode_text(std::string_view bytes);

/// A whole file. Throws InputError.
std::string read_file(const std::string& path);
/// A whole file, through decode_text. Throws InputError.
std::string read_text_file(const std::string& path);

}  // namespace packwatch
