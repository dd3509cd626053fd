#include <unistd.h>

#include <QDateTime>
#include <QFileInfo>
#include <QSerialPort>
#include <QSerialPortInfo>

#include <utility>

#include "common/text/input_error.h"
#include "ground/sources/can/adapter_formats.h"
#include "ground/sources/can/slcan_replies.h"
#include "ground/sources/link/link_kinds.h"
#include "ground/sources/link/usb_identity.h"

namespace packwatch::ground {
namespace {

constexpr int replies_within_ms = 300;

std::vector<UsbPort> usb_ports() {
  std::vector<UsbPort> ports;
  for (const QSerialPortInfo& port : QSerialPortInfo::availablePorts()) {
    if (!port.hasVendorIdentifier()) continue;
    ports.push_back({port.systemLocation().toStdString(), port.vendorIdentifier(),
                     port.productIdentifier(), port.serialNumber().toStdString()});
  }
  return ports;
}

/// Listing the ports takes some 20 ms, which is too much for each look at an unplugged radio. So
/// the list is kept until a device comes or goes.
class UsbPorts {
 public:
  const std::vector<UsbPort>& present() {
    const QDateTime changed = QFileInfo{"/dev"}.lastModified();
    if (std::exchange(changed_, changed) != changed) listings_ = 0;
    if (listings_ == listings_after_a_change) return ports_;
    ++listings_;
    return ports_ = usb_ports();
  }

 private:
  static constexpr int listings_after_a_change =
      8;  ///< udev names a device a while after it comes.

  QDateTime changed_;
  int listings_ = 0;
  std::vector<UsbPort> ports_;
};

/// A radio, or an slcan adapter. The adapter is sent the commands that open it, and never a frame.
class SerialLink final : public DeviceLink {
 public:
  explicit SerialLink(const LinkAddress& address)
      : DeviceLink(address), replies_(address.listen_only) {
    if (address.kind == LinkAddress::Kind::slcan) {
      opening_ = slcan_opening(address.bit_rate, address.listen_only);
      if (!opening_)
        throw BadLinkAddress(
            "An slcan adapter cannot run at that bit rate. Use 125000, 250000, 500000 or 1000000.");
    }
    port_.setBaudRate(address.baud);
    connect(&port_, &QSerialPort::readyRead, this, &SerialLink::drain);
    connect(&port_, &QSerialPort::errorOccurred, this, [this](QSerialPort::SerialPortError error) {
      if (error == QSerialPort::NoError || !port_.isOpen()) return;
      lose(gone().what());
    });
    awaiting_replies_.setSingleShot(true);
    connect(&port_, &QSerialPort::bytesWritten, this,
            [this] { awaiting_replies_.start(replies_within_ms); });
    connect(&awaiting_replies_, &QTimer::timeout, this, [this] { warning_ = replies_.warning(); });
  }
  ~SerialLink() override { port_.disconnect(); }

  std::string warning() const override {
    return warning_.empty() ? "" : "The adapter at " + address_.target + " " + warning_;
  }

 private:
  InputError gone() const {
    return {address_.target, 0, "has gone", "Plug it back in; recording resumes by itself"};
  }

  void open() override {
    const std::vector<UsbPort>& present = ports_.present();
    const std::string path = adapter_.path_now(address_.target, present);
    port_.setPortName(QString::fromStdString(path));
    if (!port_.open(opening_ ? QIODevice::ReadWrite : QIODevice::ReadOnly)) {
      if (was_there_ && port_.error() == QSerialPort::DeviceNotFoundError) throw gone();
      throw InputError(path, 0, "cannot be opened: " + port_.errorString().toStdString(),
                       remedy(path));
    }
    adapter_.opened(path, present);
    was_there_ = true;
    replies_ = SlcanReplies{address_.listen_only};
    if (opening_) port_.write(opening_->c_str());
  }

  void close() override {
    if (port_.isOpen()) port_.close();
  }

  std::string remedy(const std::string& path) const {
    if (port_.error() == QSerialPort::DeviceNotFoundError)
      return "Plug it in, or choose another port";
    if (port_.error() != QSerialPort::PermissionError)
      return "Check that it is a serial port and takes that baud rate";
    if (access(path.c_str(), R_OK | W_OK) == 0) return "Close the other program that is using it";
    return "Run \"sudo adduser $USER dialout\", then log out and in again";
  }

  void drain() {
    const QByteArray bytes = port_.readAll();
    if (!opening_) return deliver(bytes);
    replies_.read(bytes_of(bytes));
    if (!awaiting_replies_.isActive() && port_.bytesToWrite() == 0) warning_ = replies_.warning();
    for (const BusFrame& frame : lines_.read(bytes_of(bytes))) deliver(frame);
  }

  std::optional<std::string> opening_;
  SlcanReader lines_;
  SlcanReplies replies_;
  QTimer awaiting_replies_;
  std::string warning_;
  UsbPorts ports_;
  UsbIdentity adapter_;
  bool was_there_ = false;
  QSerialPort port_;
};

}  // namespace

std::unique_ptr<DeviceLink> make_serial_link(const LinkAddress& address) {
  return std::make_unique<SerialLink>(address);
}

QList<LinkChoice> serial_port_choices() {
  QList<LinkChoice> choices;
  qsizetype usb_choices = 0;
  for (const QSerialPortInfo& port : QSerialPortInfo::availablePorts()) {
    const bool can_adapter = port.description().contains("can", Qt::CaseInsensitive);
    choices.insert(
        port.hasVendorIdentifier() ? usb_choices++ : choices.size(),
        {QString(can_adapter ? "slcan:%1@500000" : "serial:%1@57600").arg(port.systemLocation()),
         port.description()});
  }
  return choices;
}

}  // namespace packwatch::ground
