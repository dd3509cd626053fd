#include "common/net/hosts.h"

#include <QHostInfo>

#include "common/text/input_error.h"

namespace packwatch {

QHostAddress host_of(const LinkAddress& address) {
  const QString name = QString::fromStdString(address.target);
  QHostAddress host;
  if (host.setAddress(name)) return host;
  for (const QHostAddress& found : QHostInfo::fromName(name).addresses()) {
    if (host.protocol() != QAbstractSocket::IPv4Protocol) host = found;
  }
  if (!host.isNull()) return host;
  throw InputError(address.text, 0, "there is no such host",
                   "Check the name, or give its address in numbers");
}

}  // namespace packwatch
