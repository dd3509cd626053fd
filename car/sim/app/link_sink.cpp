#include "car/sim/app/link_sink.h"

#include <fmt/core.h>

#include <QCoreApplication>
#include <QFile>
#include <QFileInfo>
#include <QSerialPort>
#include <QThread>

#include "common/net/outlet.h"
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

class NetworkSink final : public LinkSink {
 public:
  explicit NetworkSink(const LinkAddress& address)
      : address_(address), outlet_(open_network_outlet(address)) {
    if (address.kind == LinkAddress::Kind::tcp)
      fmt::print(stderr, "Waiting for a station to connect to {}.\n", address.text);
    wait_until([this] { return outlet_->ready() || !outlet_->trouble().empty(); });
    if (!outlet_->ready()) throw std::runtime_error(outlet_->trouble());
  }
  void write(Bytes bytes) override {
    outlet_->write(bytes);
    // UDP has no back-pressure, and a run at full speed would overflow the receiver.
    if (address_.kind == LinkAddress::Kind::udp) QThread::usleep(50);
  }
  void flush() override {
    wait_until([this] { return outlet_->drained(); });
  }

 private:
  static void wait_until(const std::function<bool()>& done) {
    for (QCoreApplication::processEvents(); !done(); QCoreApplication::processEvents())
      QThread::msleep(1);
  }

  LinkAddress address_;
  std::unique_ptr<Outlet> outlet_;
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

std::unique_ptr<LinkSink> open_byte_sink(const LinkAddress& address) {
  switch (address.kind) {
    case LinkAddress::Kind::file: return std::make_unique<FileSink>(address.target);
    case LinkAddress::Kind::serial: return std::make_unique<SerialSink>(address);
    case LinkAddress::Kind::json:
      throw BadLinkAddress("A car sends no JSON. A station can, with --forward.");
    default: return std::make_unique<NetworkSink>(address);
  }
}

std::unique_ptr<LinkSink> open_sink(const LinkAddress& address) {
  return address.is_can() ? open_can_sink(address) : open_byte_sink(address);
}

}  // namespace packwatch::sim
