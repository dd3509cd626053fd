#include <fmt/format.h>
#include <linux/can.h>
#include <net/if.h>
#include <sys/socket.h>
#include <unistd.h>

#include <cstring>

#include "car/sim/app/link_sink.h"
#include "common/text/input_error.h"

namespace packwatch::sim {
namespace {

class SocketCanSink final : public LinkSink {
 public:
  explicit SocketCanSink(const LinkAddress& address) : name_(address.target) {
    const sockaddr_can interface {
      .can_family = AF_CAN, .can_ifindex = static_cast<int>(if_nametoindex(name_.c_str()))
    };
    if (interface.can_ifindex != 0 &&
        bind(socket_, reinterpret_cast<const sockaddr*>(&interface), sizeof interface) == 0)
      return;
    close(socket_);
    throw InputError(name_, 0, "there is no such CAN interface",
                     "Make one with: sudo ip link add " + name_ + " up type vcan");
  }
  ~SocketCanSink() override { close(socket_); }

  void write_can(const CanFrame& frame) override {
    can_frame raw{.can_id = frame.id | (frame.extended ? CAN_EFF_FLAG : 0)};
    raw.len = frame.length;
    std::memcpy(raw.data, frame.data.data(), frame.data.size());
    if (send(socket_, &raw, sizeof raw, 0) < 0 && errno != ENOBUFS) {
      throw InputError(name_, 0, std::string{"cannot be written: "} + std::strerror(errno),
                       "Check that it is up");
    }
    usleep(20);  // A bus has no back-pressure, and a run at full speed would overflow the receiver.
  }

 private:
  std::string name_;
  int socket_ = socket(PF_CAN, SOCK_RAW | SOCK_CLOEXEC, CAN_RAW);
};

/// Plays the adapter's or the bridge's part, over a link that carries bytes.
class EncodingSink final : public LinkSink {
 public:
  explicit EncodingSink(LinkAddress address)
      : slcan_(address.kind == LinkAddress::Kind::slcan), bus_(address.bus) {
    address.kind = slcan_ ? LinkAddress::Kind::serial : LinkAddress::Kind::udp;
    under_ = open_byte_sink(address);
  }

  void write_can(const CanFrame& frame) override {
    const std::string bytes = slcan_ ? slcan_line(frame) : tritium_datagram(frame);
    under_->write({reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()});
  }

 private:
  static std::string slcan_line(const CanFrame& frame) {
    std::string line = fmt::format("{}{:0{}X}{}", frame.extended ? 'T' : 't', frame.id,
                                   frame.extended ? 8 : 3, frame.length);
    for (const std::uint8_t byte : Bytes{frame.data}.first(frame.length))
      line += fmt::format("{:02X}", byte);
    return line + '\r';
  }

  std::string tritium_datagram(const CanFrame& frame) const {
    std::string bytes{"\0Tritium\0simcar1", 16};  // Version 1, whose "m" is bus 13.
    if (bus_)
      bytes.replace(4, 4,
                    {'\xFD', '\xD6', static_cast<char>(*bus_ >> 8), static_cast<char>(*bus_)});
    for (int shift = 24; shift >= 0; shift -= 8) bytes += static_cast<char>(frame.id >> shift);
    bytes += static_cast<char>(frame.extended);
    bytes += static_cast<char>(frame.length);
    return bytes.append(frame.data.begin(), frame.data.end());
  }

  bool slcan_;
  std::optional<std::uint16_t> bus_;
  std::unique_ptr<LinkSink> under_;
};

}  // namespace

std::unique_ptr<LinkSink> open_can_sink(const LinkAddress& address) {
  if (address.kind == LinkAddress::Kind::can) return std::make_unique<SocketCanSink>(address);
  return std::make_unique<EncodingSink>(address);
}

}  // namespace packwatch::sim
