#pragma once

#include <memory>
#include <string>
#include <vector>

#include "common/net/outlet.h"
#include "common/records/telemetry.h"

namespace packwatch::ground {

/// Sends the car's stream on to the rest of the team.
class Forwarder {
 public:
  /// Throws BadLinkAddress for a link that could reach the car, and InputError.
  void add(const LinkAddress& address);

  /// Each packet once, as the car sent it.
  void send_packet(Bytes packet);
  void send_live(const Snapshot& snapshot);
  /// The first outlet's trouble that has any.
  std::string trouble() const;
  bool drained() const;

 private:
  std::vector<std::unique_ptr<Outlet>> streams_;
  std::vector<std::unique_ptr<Outlet>> plotters_;
};

/// One JSON object, as PlotJuggler's UDP server reads it. An unknown value is null.
std::string plot_json(const Snapshot& snapshot);

}  // namespace packwatch::ground
