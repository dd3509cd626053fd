#include <QHostInfo>
#include <QNetworkDatagram>
#include <QUdpSocket>
#include <QVariant>

#include "common/text/input_error.h"
#include "ground/link/link_kinds.h"

namespace packwatch::ground {
namespace {

QHostAddress resolve(const std::string& name) {
  QHostAddress host;
  if (host.setAddress(QString::fromStdString(name))) return host;
  for (const QHostAddress& found : QHostInfo::fromName(QString::fromStdString(name)).addresses()) {
    if (host.protocol() != QAbstractSocket::IPv4Protocol) host = found;
  }
  return host;
}

/// Listens on one of this computer's addresses.
class UdpLink final : public Link {
 public:
  explicit UdpLink(const LinkAddress& address) {
    const QHostAddress host = resolve(address.target);
    if (host.isNull() || address.port == 0 ||
        !socket_.bind(host, address.port, QUdpSocket::DontShareAddress)) {
      const bool taken = socket_.error() == QAbstractSocket::AddressInUseError;
      throw InputError(address.text, 0,
                       taken ? "another program is listening there" : "cannot listen there",
                       taken ? "Close it, or choose another port"
                             : "Give an address of this computer, or 0.0.0.0 for all of them, and "
                               "a port from 1024 up");
    }
    socket_.setSocketOption(QAbstractSocket::ReceiveBufferSizeSocketOption, 4 << 20);
    connect(&socket_, &QUdpSocket::readyRead, this, &UdpLink::drain);
  }

 private:
  void drain() {
    QByteArray bytes;
    // The bound keeps a flood from starving the event loop; the rest raises readyRead again.
    while (socket_.hasPendingDatagrams() && bytes.size() < 1 << 20) {
      bytes += socket_.receiveDatagram().data();
    }
    Q_EMIT received(bytes);
  }

  QUdpSocket socket_;
};

}  // namespace

std::unique_ptr<Link> open_udp_link(const LinkAddress& address) {
  return std::make_unique<UdpLink>(address);
}

}  // namespace packwatch::ground
