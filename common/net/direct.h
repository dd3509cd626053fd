#pragma once

#include <QNetworkProxy>

namespace packwatch {

/// A Qt socket or server that ignores the computer's proxy settings. Qt follows them by default,
/// even for UDP on loopback, and a campus proxy cannot be reached from a chase car.
template <class Socket>
class Direct final : public Socket {
 public:
  Direct() { this->setProxy(QNetworkProxy::NoProxy); }
};

}  // namespace packwatch
