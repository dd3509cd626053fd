#include "car/sim/app/link_sink.h"

#include <QFile>
#include <QFileInfo>
#include <QHostInfo>
#include <QSerialPort>
#include <QThread>
#include <QUdpSocket>

#include "common/text/input_error.h"

namespace packwatch::sim {
namespace {

QByteArray to_qt(Bytes bytes) {
  return QByteArray::fromRawData(reinterpret_cast<const char*>(bytes.data()),
                                 static_cast<qsizetype>(bytes.size()));
}

class FileSink final : public LinkSink {
 public:
  explicit FileSink(const std::string& path) : path_(path), file_(QString::fromStdString(path)) {
    // A capture starts with a frame's zero. Anything else is somebody's trace, profile or log.
    if (QFileInfo(file_).isFile() && file_.open(QIODevice::ReadOnly)) {
      const QByteArray start = file_.read(1);
      file_.close();
      if (!start.isEmpty() && start[0] != 0) {
        throw InputError(path, 0, "exists and is not a capture, so it was left alone",
                         "Send the run to another file");
      }
    }
    check(file_.open(QIODevice::WriteOnly));
  }
  void write(Bytes bytes) override { check(file_.write(to_qt(bytes)) >= 0); }
  void flush() override { check(file_.flush()); }

 private:
  void check(bool done) const {
    if (done) return;
    throw InputError(path_, 0, "cannot be written: " + file_.errorString().toStdString(),
                     "Check the folder, its permissions and the free space");
  }

  std::string path_;
  QFile file_;
};

class UdpSink final : public LinkSink {
 public:
  explicit UdpSink(const LinkAddress& address) : port_(address.port) {
    const QString host = QString::fromStdString(address.target);
    if (!host_.setAddress(host)) {
      for (const QHostAddress& found : QHostInfo::fromName(host).addresses()) {
        if (host_.protocol() != QAbstractSocket::IPv4Protocol) host_ = found;
      }
    }
    if (host_.isNull() || port_ == 0) {
      throw InputError(address.text, 0, "there is no such host and port",
                       "Give the address that the station listens on");
    }
  }
  void write(Bytes bytes) override {
    socket_.writeDatagram(to_qt(bytes), host_, port_);
    // UDP has no back-pressure, and a run at full speed would overflow the receiver.
    QThread::usleep(50);
  }
  void flush() override {}

 private:
  QUdpSocket socket_;
  QHostAddress host_;
  std::uint16_t port_;
};

class SerialSink final : public LinkSink {
 public:
  explicit SerialSink(const LinkAddress& address)
      : text_(address.text), port_(QString::fromStdString(address.target)) {
    port_.setBaudRate(address.baud);
    check(port_.open(QIODevice::WriteOnly));
  }
  void write(Bytes bytes) override {
    port_.write(to_qt(bytes));
    flush();
  }
  void flush() override {
    while (port_.bytesToWrite() > 0) check(port_.waitForBytesWritten(10'000));
  }

 private:
  void check(bool done) const {
    if (done) return;
    throw InputError(text_, 0, "cannot be written: " + port_.errorString().toStdString(),
                     "Check the device, and that you are in the dialout group");
  }

  std::string text_;
  QSerialPort port_;
};

}  // namespace

std::unique_ptr<LinkSink> open_sink(const LinkAddress& address) {
  switch (address.kind) {
    case LinkAddress::Kind::udp: return std::make_unique<UdpSink>(address);
    case LinkAddress::Kind::serial: return std::make_unique<SerialSink>(address);
    case LinkAddress::Kind::file: break;
  }
  return std::make_unique<FileSink>(address.target);
}

}  // namespace packwatch::sim
