#pragma once

#include <QProcess>

#include <functional>

#include "common/text/link_address.h"

namespace packwatch::ground::ui {

/// The simulated car of the demo. It is a program of its own, which the station only listens to.
class DemoCar {
 public:
  /// Picks a free port on this computer.
  DemoCar();
  ~DemoCar();

  const LinkAddress& address() const { return address_; }
  /// `gone` is told if the car stops, or cannot start.
  void start(const std::function<void(const QString&)>& gone);

 private:
  LinkAddress address_;
  QProcess process_;
};

}  // namespace packwatch::ground::ui
