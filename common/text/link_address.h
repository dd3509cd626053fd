#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

namespace packwatch {

/// A LINK argument, such as udp:127.0.0.1:5005, taken apart.
struct LinkAddress {
  enum class Kind { file, serial, udp };

  Kind kind = Kind::file;
  std::string target;  ///< A path or a host.
  std::uint16_t port = 0;
  int baud = 0;
  std::string text;  ///< As it was typed.
};

class BadLinkAddress : public std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};

/// Throws BadLinkAddress, whose message shows the right form.
LinkAddress parse_link_address(std::string_view text);

}  // namespace packwatch
