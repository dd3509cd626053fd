#include "common/text/link_address.h"

#include "common/text/strings.h"

namespace packwatch {
namespace {

constexpr int default_baud = 57600;

[[noreturn]] void refuse(const LinkAddress& link, const std::string& cause, const char* form) {
  throw BadLinkAddress("The link " + in_quotes(link.text) + " " + cause + ". Write " + form + ".");
}

void split_baud(LinkAddress& link) {
  const char* const form = "serial:DEVICE@BAUD, such as serial:/dev/ttyUSB0@57600";
  link.baud = default_baud;
  if (const std::size_t at = link.target.rfind('@'); at != std::string::npos) {
    link.baud = parse_integer(link.target.substr(at + 1)).value_or(0);
    link.target.resize(at);
  }
  if (link.target.empty()) refuse(link, "names no device", form);
  if (link.baud <= 0) refuse(link, "has no valid baud rate", form);
}

void split_port(LinkAddress& link, const char* form) {
  const std::size_t colon = link.target.rfind(':');
  if (colon == std::string::npos || colon == 0) refuse(link, "needs a host and a port", form);
  const int port = parse_integer(link.target.substr(colon + 1)).value_or(-1);
  if (port < 0 || port > UINT16_MAX) refuse(link, "needs a port up to 65535", form);
  link.port = static_cast<std::uint16_t>(port);
  link.target.resize(colon);
  if (link.target.starts_with('[') && link.target.ends_with(']')) {
    link.target = link.target.substr(1, link.target.size() - 2);
  }
}

}  // namespace

LinkAddress parse_link_address(std::string_view text) {
  LinkAddress link;
  link.text = trimmed(text);
  const std::size_t colon = link.text.find(':');
  const bool has_scheme = colon != std::string::npos;
  const std::string scheme = has_scheme ? lower_case(link.text.substr(0, colon)) : "";
  link.target = link.text.substr(colon + 1);

  if (scheme == "file") {
    link.kind = LinkAddress::Kind::file;
    if (link.target.empty()) refuse(link, "names no file", "file:PATH");
  } else if (scheme == "serial") {
    link.kind = LinkAddress::Kind::serial;
    split_baud(link);
  } else if (scheme == "udp") {
    link.kind = LinkAddress::Kind::udp;
    split_port(link, "udp:HOST:PORT, such as udp:127.0.0.1:5005");
  } else {
    refuse(link, "is not of a kind that this version supports",
           "serial:DEVICE@BAUD, udp:HOST:PORT or file:PATH");
  }
  return link;
}

}  // namespace packwatch
