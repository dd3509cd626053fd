#pragma once

#include <string>
#include <vector>

namespace packwatch::ground {

/// A way in which a sender has broken the protocol.
struct Breach {
  std::string field;  ///< As in the .proto: "Limit.warn".
  std::string cause;  ///< Follows the field's name, and says what the station did instead.
  std::string remedy;

  std::string text() const {
    return "In the car's telemetry, " + field + " " + cause + ". " + remedy + ".";
  }
};

using Breaches = std::vector<Breach>;

}  // namespace packwatch::ground
