#include "common/net/outlet.h"

#include <QTcpServer>
#include <QTcpSocket>
#include <QUdpSocket>

#include <algorithm>

#include "common/net/direct.h"
#include "common/net/hosts.h"
#include "common/net/mqtt_client.h"
#include "common/text/input_error.h"

namespace packwatch {
namespace {

constexpr qint64 most_backlog = 1 << 18;

const char* chars_of(Bytes bytes) { return reinterpret_cast<const char*>(bytes.data()); }

class UdpOutlet final : public Outlet {
 public:
  explicit UdpOutlet(const LinkAddress& address) : host_(host_of(address)), port_(address.port) {}
  void write(Bytes bytes) override {
    socket_.writeDatagram(chars_of(bytes), std::ssize(bytes), host_, port_);
  }

 private:
  Direct<QUdpSocket> socket_;
  QHostAddress host_;
  std::uint16_t port_;
};

class TcpOutlet final : public Outlet {
 public:
  explicit TcpOutlet(const LinkAddress& address) {
    if (!server_.listen(host_of(address), address.port)) {
      throw InputError(address.text, 0,
                       "cannot listen there: " + server_.errorString().toStdString(),
                       "Give an address of this computer, or 0.0.0.0, and a free port");
    }
    QObject::connect(&server_, &QTcpServer::newConnection, [this] {
      QTcpSocket* const station = server_.nextPendingConnection();
      station->setReadBufferSize(1);  // Nothing that a station says is ever read.
      QObject::connect(station, &QTcpSocket::disconnected, station, &QObject::deleteLater);
    });
  }

  void write(Bytes bytes) override {
    for (QTcpSocket* station : stations()) {
      if (station->bytesToWrite() < most_backlog)
        station->write(chars_of(bytes), std::ssize(bytes));
    }
  }
  bool ready() override { return !stations().empty() && drained(); }
  bool drained() override {
    return std::ranges::all_of(
        stations(), [](const QTcpSocket* station) { return station->bytesToWrite() == 0; });
  }

 private:
  QList<QTcpSocket*> stations() const {
    QList<QTcpSocket*> all = server_.findChildren<QTcpSocket*>();
    all.removeIf([](const QTcpSocket* station) {
      return station->state() != QAbstractSocket::ConnectedState;
    });
    return all;
  }

  Direct<QTcpServer> server_;
};

class MqttOutlet final : public Outlet {
 public:
  explicit MqttOutlet(const LinkAddress& address) : client_(address) {}
  void write(Bytes bytes) override { client_.publish(bytes); }
  bool ready() override { return client_.connected() && client_.unsent() < 100; }
  bool drained() override { return !client_.connected() || client_.unsent() == 0; }
  std::string trouble() const override { return client_.trouble(); }

 private:
  MqttClient client_;
};

}  // namespace

std::unique_ptr<Outlet> open_network_outlet(const LinkAddress& address) {
  if (address.kind == LinkAddress::Kind::tcp) return std::make_unique<TcpOutlet>(address);
  if (address.kind == LinkAddress::Kind::mqtt) return std::make_unique<MqttOutlet>(address);
  return std::make_unique<UdpOutlet>(address);
}

}  // namespace packwatch
