#pragma once

#include <memory>
#include <string>

#include "common/crc.h"
#include "common/text/link_address.h"

namespace packwatch {

/// Somewhere to send telemetry. A receiver that is slow or gone loses data, and holds nothing up.
class Outlet {
 public:
  virtual ~Outlet() = default;

  virtual void write(Bytes bytes) = 0;
  /// For a sender that can afford to wait: whether what is written now would be delivered.
  virtual bool ready() { return true; }
  /// Whether all that was written has left this program.
  virtual bool drained() { return true; }
  /// What is wrong, with a remedy; empty while all is well.
  virtual std::string trouble() const { return ""; }
};

/// For udp:, json:, tritium:, tcp: and mqtt: links. A tcp: outlet listens for stations. Needs Qt's
/// event loop to turn. Throws InputError.
std::unique_ptr<Outlet> open_network_outlet(const LinkAddress& address);

}  // namespace packwatch
