#include "common/text/link_address.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "common/text/strings.h"

namespace packwatch {
namespace {

using Kind = LinkAddress::Kind;

struct Scheme {
  std::string_view name;
  Kind kind;
  const char* form;
  std::uint16_t default_port = 0;
};

constexpr std::array schemes{
    Scheme{"serial", Kind::serial, "serial:DEVICE@BAUD, such as serial:/dev/ttyUSB0@57600"},
    Scheme{"can", Kind::can, "can:INTERFACE[@BITRATE][?listen-only&id=0x7C0], such as can:can0"},
    Scheme{"slcan", Kind::slcan,
           "slcan:DEVICE@BITRATE[?listen-only&id=0x7C0&baud=115200], such as "
           "slcan:/dev/ttyACM0@500000"},
    Scheme{"udp", Kind::udp, "udp:HOST:PORT, such as udp:127.0.0.1:5005"},
    Scheme{"tcp", Kind::tcp, "tcp:HOST:PORT, such as tcp:127.0.0.1:5005"},
    Scheme{"tritium", Kind::tritium,
           "tritium:HOST[?bus=13&id=0x7C0], such as tritium:239.255.60.60", 4876},
    Scheme{"mqtt", Kind::mqtt, "mqtt://[USER@]HOST[:PORT]/TOPIC", 1883},
    Scheme{"mqtts", Kind::mqtt, "mqtts://[USER@]HOST[:PORT]/TOPIC[?ca=FILE]", 8883},
    Scheme{"json", Kind::json, "json:HOST:PORT, such as json:127.0.0.1:9870", 9870},
    Scheme{"file", Kind::file, "file:PATH"},
};

class Parser {
 public:
  Parser(LinkAddress& link, const Scheme& scheme) : link_(link), scheme_(scheme) {}

  void parse() {
    const Kind kind = link_.kind = scheme_.kind;
    link_.tls = scheme_.name == "mqtts";
    if (kind == Kind::slcan) link_.baud = 115200;
    if (link_.is_can() || kind == Kind::mqtt) take_options();
    if (kind == Kind::mqtt) take_user_and_topic();
    if (kind == Kind::serial) link_.baud = take_rate(57600);
    if (kind == Kind::can || kind == Kind::slcan)
      link_.bit_rate = take_rate(kind == Kind::can ? 0 : 500000);
    if (kind == Kind::udp || kind == Kind::tcp || scheme_.default_port != 0) take_port();
    if (link_.target.empty()) refuse("names nothing");
  }

 private:
  [[noreturn]] void refuse(const std::string& cause) const {
    throw BadLinkAddress("The link " + in_quotes(link_.text) + " " + cause + ". Write " +
                         scheme_.form + ".");
  }

  /// Cuts off and returns what follows `at`.
  std::string cut(std::size_t at) {
    std::string tail = link_.target.substr(at + 1);
    link_.target.resize(at);
    return tail;
  }

  int take_rate(int otherwise) {
    const std::size_t at = link_.target.rfind('@');
    if (at == std::string::npos) return otherwise;
    const int rate = parse_integer(cut(at)).value_or(0);
    if (rate <= 0) refuse("has no valid rate after its @");
    return rate;
  }

  void take_port() {
    const std::size_t colon = link_.target.rfind(':');
    const bool given = colon != std::string::npos && !link_.target.ends_with(']');
    if (!given && scheme_.default_port == 0) refuse("needs a host and a port");
    const int port = given ? parse_integer(cut(colon)).value_or(0) : scheme_.default_port;
    if (port <= 0 || port > UINT16_MAX) refuse("needs a port from 1 to 65535");
    link_.port = static_cast<std::uint16_t>(port);
    if (link_.target.starts_with('[') && link_.target.ends_with(']')) {
      link_.target = link_.target.substr(1, link_.target.size() - 2);
    }
  }

  void take_user_and_topic() {
    if (link_.target.starts_with("//")) link_.target.erase(0, 2);
    const std::size_t slash = link_.target.find('/');
    if (const std::size_t at = link_.target.rfind('@');
        at != std::string::npos && link_.target.find(':') < std::min(at, slash)) {
      throw BadLinkAddress(
          "A password in a link is seen by every user of this computer. Put it in "
          "~/.config/packwatch/mqtt-password, or in PACKWATCH_MQTT_PASSWORD.");
    }
    if (slash != std::string::npos) link_.topic = cut(slash);
    if (link_.topic.empty()) refuse("names no topic");
    if (const std::size_t at = link_.target.rfind('@'); at != std::string::npos) {
      const std::string host = cut(at);
      link_.user = std::exchange(link_.target, host);
    }
  }

  void take_options() {
    const std::size_t mark = link_.target.find('?');
    if (mark == std::string::npos) return;
    const std::string options = cut(mark);
    for (std::size_t start = 0; start <= options.size();) {
      const std::size_t end = std::min(options.find('&', start), options.size());
      take_option(options.substr(start, end - start));
      start = end + 1;
    }
  }

  void take_option(const std::string& option) {
    const std::string value = option.substr(option.find('=') + 1);
    if (option == "listen-only" && link_.is_can()) {
      link_.listen_only = true;
    } else if (option.starts_with("id=") && link_.is_can()) {
      link_.can_id = identifier(value);
    } else if (option.starts_with("bus=") && link_.kind == Kind::tritium) {
      const int bus = parse_integer(value).value_or(-1);
      if (bus < 0 || bus > UINT16_MAX) refuse("needs a bus number from 0 to 65535");
      link_.bus = static_cast<std::uint16_t>(bus);
    } else if (option.starts_with("baud=") && link_.kind == Kind::slcan &&
               parse_integer(value) > 0) {
      link_.baud = parse_integer(value).value_or(0);
    } else if (option.starts_with("ca=") && link_.tls) {
      link_.ca_file = value;
    } else {
      refuse("has an option that makes no sense here, " + in_quotes(option));
    }
  }

  std::uint32_t identifier(const std::string& text) const {
    const bool hex = lower_case(text).starts_with("0x");
    const char* const end = text.data() + text.size();
    std::uint32_t id = UINT32_MAX;
    if (std::from_chars(text.data() + (hex ? 2 : 0), end, id, hex ? 16 : 10).ptr != end ||
        id >= 1U << 29) {
      refuse("has no valid CAN identifier");
    }
    return id;
  }

  LinkAddress& link_;
  const Scheme& scheme_;
};

}  // namespace

LinkAddress parse_link_address(std::string_view text) {
  LinkAddress link;
  link.text = trimmed(text);
  const std::size_t colon = link.text.find(':');
  const auto scheme =
      std::ranges::find(schemes, lower_case(link.text.substr(0, colon)), &Scheme::name);
  if (colon == std::string::npos || scheme == schemes.end()) {
    throw BadLinkAddress("The link " + in_quotes(link.text) +
                         " is of no known kind. Begin it with serial:, can:, slcan:, udp:, tcp:, "
                         "tritium:, mqtt:// or file:.");
  }
  link.target = link.text.substr(colon + 1);
  Parser{link, *scheme}.parse();
  return link;
}

bool mentions_a_can_link(std::string_view text) {
  const std::string words = " " + std::string{text};
  return std::ranges::any_of(schemes, [&](const Scheme& scheme) {
    return LinkAddress{scheme.kind}.is_can() &&
           words.find(" " + std::string{scheme.name} + ":") != std::string::npos;
  });
}

}  // namespace packwatch
