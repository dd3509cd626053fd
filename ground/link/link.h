#pragma once

#include <QObject>
#include <QStringList>

#include <memory>

#include "common/text/link_address.h"

namespace packwatch::ground {

/// A source of the car's bytes. It has no way to send.
class Link : public QObject {
  Q_OBJECT

 public:
  /// Whether the bytes come from the past.
  virtual bool is_recording() const { return false; }

 Q_SIGNALS:
  void received(const QByteArray& bytes);
  /// The link has stopped working, and is trying to come back. Empty once it has.
  void trouble(const QString& cause_and_remedy);
  /// No more bytes will come.
  void finished();
};

/// Bytes start to arrive once the event loop runs. Throws InputError.
std::unique_ptr<Link> open_link(const LinkAddress& address);

struct SerialPortChoice {
  QString link;  ///< Ready for parse_link_address.
  QString description;
};

/// The serial ports that are there now, USB adapters first.
QList<SerialPortChoice> serial_port_choices();

}  // namespace packwatch::ground
