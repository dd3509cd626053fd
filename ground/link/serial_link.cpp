#include <QSerialPort>
#include <QSerialPortInfo>
#include <QTimer>

#include "common/text/input_error.h"
#include "ground/link/link_kinds.h"

namespace packwatch::ground {
namespace {

constexpr int retry_ms = 500;

/// A radio on a serial port. If the adapter is pulled out, it waits for it to come back.
class SerialLink final : public Link {
 public:
  explicit SerialLink(const LinkAddress& address)
      : path_(QString::fromStdString(address.target)), port_(path_) {
    port_.setBaudRate(address.baud);
    if (!port_.open(QIODevice::ReadOnly)) {
      throw InputError(address.target, 0, "cannot be opened: " + port_.errorString().toStdString(),
                       remedy());
    }
    connect(&port_, &QSerialPort::readyRead, this, [this] { Q_EMIT received(port_.readAll()); });
    connect(&port_, &QSerialPort::errorOccurred, this, &SerialLink::lose_port);
    connect(&retry_, &QTimer::timeout, this, &SerialLink::try_again);
  }

 private:
  std::string remedy() const {
    switch (port_.error()) {
      case QSerialPort::DeviceNotFoundError: return "Plug the radio in, or choose another port";
      case QSerialPort::PermissionError:
        return "Close any other program that uses it, or run \"sudo adduser $USER dialout\" and "
               "log in again";
      default: return "Check that it is a serial port and takes that baud rate";
    }
  }

  void lose_port(QSerialPort::SerialPortError error) {
    if (error == QSerialPort::NoError || retry_.isActive()) return;
    retry_.start(retry_ms);
    port_.close();
    Q_EMIT trouble(path_ + " has gone. Plug it back in; recording resumes by itself.");
  }

  void try_again() {
    if (!port_.open(QIODevice::ReadOnly)) return;
    retry_.stop();
    Q_EMIT trouble({});
  }

  QString path_;
  QTimer retry_;
  QSerialPort port_;
};

}  // namespace

std::unique_ptr<Link> open_serial_link(const LinkAddress& address) {
  return std::make_unique<SerialLink>(address);
}

QList<SerialPortChoice> serial_port_choices() {
  QList<SerialPortChoice> choices;
  qsizetype usb_ports = 0;
  for (const QSerialPortInfo& port : QSerialPortInfo::availablePorts()) {
    choices.insert(port.hasVendorIdentifier() ? usb_ports++ : choices.size(),
                   {QString("serial:%1@57600").arg(port.systemLocation()), port.description()});
  }
  return choices;
}

}  // namespace packwatch::ground
