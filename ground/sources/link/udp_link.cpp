#include <QNetworkDatagram>
#include <QNetworkInterface>
#include <QUdpSocket>
#include <QVariant>

#include "common/net/direct.h"
#include "common/net/hosts.h"
#include "common/text/input_error.h"
#include "ground/sources/can/bridge_buses.h"
#include "ground/sources/link/link_kinds.h"

namespace packwatch::ground {
namespace {

/// Datagrams of the radio's bytes, or of a Tritium bridge's frames.
class UdpLink final : public DeviceLink {
 public:
  explicit UdpLink(const LinkAddress& address)
      : DeviceLink(address), host_(host_of(address)), buses_(address.bus) {
    connect(&socket_, &QUdpSocket::readyRead, this, &UdpLink::drain);
  }

  std::string warning() const override {
    if (!address_.listen_only || !buses_.warning().empty()) return buses_.warning();
    return "Packwatch cannot set a bridge to listen-only, so it may acknowledge frames. Leave the "
           "option out.";
  }
  std::string detail() const override {
    return DeviceLink::detail().empty() ? buses_.detail() : DeviceLink::detail();
  }

 private:
  bool from_bridge() const { return address_.kind == LinkAddress::Kind::tritium; }

  void open() override {
    // A bridge sends to a multicast group, which other programs may be listening to as well.
    const bool in_group = from_bridge() && !host_.isLoopback();
    const bool bound =
        in_group ? socket_.bind(QHostAddress::AnyIPv4, address_.port, QUdpSocket::ShareAddress)
                 : socket_.bind(host_, address_.port, QUdpSocket::DontShareAddress);
    if (!bound) {
      const bool taken = socket_.error() == QAbstractSocket::AddressInUseError;
      throw InputError(address_.text, 0,
                       taken ? "another program is listening there" : "cannot listen there",
                       taken ? "Close it, or choose another port"
                             : "Give an address of this computer, or 0.0.0.0 for all of them, and "
                               "a port from 1024 up");
    }
    socket_.setSocketOption(QAbstractSocket::ReceiveBufferSizeSocketOption, 4 << 20);
    if (!in_group) return;
    const bool names_the_bridge = !host_.isMulticast() && host_ != QHostAddress::AnyIPv4 &&
                                  !QNetworkInterface::allAddresses().contains(host_);
    only_from_ = names_the_bridge ? host_ : QHostAddress{};
    for (const QNetworkInterface& interface : QNetworkInterface::allInterfaces()) {
      socket_.joinMulticastGroup(host_.isMulticast() ? host_ : QHostAddress{"239.255.60.60"},
                                 interface);
    }
  }

  void close() override { socket_.close(); }

  void drain() {
    // The bound keeps a flood from starving the event loop; the rest raises readyRead again.
    for (int count = 0; count < 4096 && socket_.hasPendingDatagrams(); ++count) {
      const QNetworkDatagram datagram = socket_.receiveDatagram();
      if (!from_bridge()) {
        deliver(datagram.data());
      } else if (only_from_.isNull() || datagram.senderAddress() == only_from_) {
        for (const BusFrame& frame : buses_.read(bytes_of(datagram.data()))) deliver(frame);
      }
    }
  }

  QHostAddress host_;
  QHostAddress only_from_;
  BridgeBuses buses_;
  Direct<QUdpSocket> socket_;
};

}  // namespace

std::unique_ptr<DeviceLink> make_udp_link(const LinkAddress& address) {
  return std::make_unique<UdpLink>(address);
}

}  // namespace packwatch::ground
