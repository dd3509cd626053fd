#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace packwatch {

/// A LINK argument, such as udp:127.0.0.1:5005, taken apart.
struct LinkAddress {
  enum class Kind { file, serial, udp, tcp, can, slcan, tritium, mqtt, json };

  Kind kind = Kind::file;
  std::string target;  ///< A path, a host or an interface.
  std::uint16_t port = 0;
  int baud = 0;      ///< Of a serial port.
  int bit_rate = 0;  ///< Of a CAN bus; 0 leaves it as it is.
  std::optional<std::uint32_t> can_id;
  std::optional<std::uint16_t> bus;  ///< Of a Tritium bridge.
  bool listen_only = false;
  std::string user;
  std::string topic;
  bool tls = false;
  std::string ca_file;
  std::string text;  ///< As it was typed.

  bool is_can() const { return kind == Kind::can || kind == Kind::slcan || kind == Kind::tritium; }
};

class BadLinkAddress : public std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};

/// Throws BadLinkAddress, whose message shows the right form.
LinkAddress parse_link_address(std::string_view text);

/// Whether a CAN link is among the words of `text`, which may be half typed.
bool mentions_a_can_link(std::string_view text);

}  // namespace packwatch
