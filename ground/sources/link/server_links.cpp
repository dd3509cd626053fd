// Links to something that serves the stream: a TCP port or an MQTT broker. Either may start later.
#include <QTcpSocket>

#include "common/net/direct.h"
#include "common/net/mqtt_client.h"
#include "ground/sources/link/link_kinds.h"

namespace packwatch::ground {
namespace {

constexpr int most_queued = 10'000;

class TcpLink final : public DeviceLink {
 public:
  explicit TcpLink(const LinkAddress& address) : DeviceLink(address) {
    socket_.setReadBufferSize(1 << 16);
    connect(&socket_, &QTcpSocket::readyRead, this, [this] { deliver(socket_.readAll()); });
    connect(&socket_, &QTcpSocket::errorOccurred, this, [this] {
      deliver(socket_.readAll());
      lose(address_.text + ": " + socket_.errorString().toStdString() +
           ". Packwatch keeps trying.");
    });
  }
  ~TcpLink() override { socket_.disconnect(); }

 private:
  void open() override {
    socket_.connectToHost(QString::fromStdString(address_.target), address_.port,
                          QIODevice::ReadOnly);
  }
  void close() override { socket_.abort(); }
  bool is_established() const override { return socket_.state() == QTcpSocket::ConnectedState; }

  Direct<QTcpSocket> socket_;
};

class MqttLink final : public Link {
 public:
  explicit MqttLink(const LinkAddress& address)
      : client_(address, [this](Bytes bytes) { pass_on(bytes); }) {}
  std::string trouble() const override { return client_.trouble(); }

 private:
  /// From the client's thread to this object's.
  void pass_on(Bytes bytes) {
    if (queued_ >= most_queued || bytes.size() > 1 << 16) return;
    ++queued_;
    QMetaObject::invokeMethod(
        this,
        [this, copy = QByteArray{reinterpret_cast<const char*>(bytes.data()), std::ssize(bytes)}] {
          --queued_;
          Q_EMIT received(copy);
        },
        Qt::QueuedConnection);
  }

  std::atomic<int> queued_ = 0;
  MqttClient client_;
};

}  // namespace

std::unique_ptr<DeviceLink> make_tcp_link(const LinkAddress& address) {
  return std::make_unique<TcpLink>(address);
}
std::unique_ptr<Link> open_mqtt_link(const LinkAddress& address) {
  return std::make_unique<MqttLink>(address);
}

}  // namespace packwatch::ground
