#pragma once

#include <QObject>
#include <QStringList>

#include <memory>

#include "common/text/link_address.h"
#include "ground/sources/can/bus_frame.h"

namespace packwatch::ground {

/// A source of the car's bytes. It has no way to send.
class Link : public QObject {
  Q_OBJECT

 public:
  /// Whether the bytes come from the past.
  virtual bool is_recording() const { return false; }
  /// Why it is not working, with a remedy, while it tries to come back. Otherwise empty.
  virtual std::string trouble() const { return ""; }
  /// How it falls short of what was asked although it works, with a remedy. Otherwise empty.
  virtual std::string warning() const { return ""; }
  /// What the link itself knows of its health, such as a CAN controller's error counters.
  virtual std::string detail() const { return ""; }

  /// Frames that are not Packwatch telemetry are wanted, and no sign of trouble.
  void welcome_other_frames() { others_welcome_ = true; }

 Q_SIGNALS:
  void received(const QByteArray& bytes);
  /// Every frame on a CAN link, whoever sent it.
  void frame_heard(const packwatch::ground::BusFrame& frame);
  /// No more bytes will come.
  void finished();

 protected:
  bool others_welcome_ = false;
};

/// What to do about a device that is not there.
enum class IfAbsent { refuse, wait };

/// Bytes start to arrive once the event loop runs. Throws InputError and BadLinkAddress.
std::unique_ptr<Link> open_link(const LinkAddress& address, IfAbsent if_absent = IfAbsent::refuse);

struct LinkChoice {
  QString link;  ///< Ready for parse_link_address.
  QString description;
};

/// The serial ports and CAN interfaces that are there now, USB adapters first.
QList<LinkChoice> link_choices();

}  // namespace packwatch::ground
