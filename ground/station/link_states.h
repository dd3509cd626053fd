#pragma once

#include <string>
#include <vector>

namespace packwatch::ground {

struct LinkState {
  std::string name;
  std::string trouble;  ///< With the link or with what it brings, and a remedy. Empty if none.
  std::string detail;   ///< What the link itself knows of its health.
};

/// How the links stand that feed a station, in its own order of them.
struct LinkStates {
  std::vector<LinkState> each;
  std::string forwarding_trouble;

  /// "serial:/dev/ttyUSB0@57600 + can:can0".
  std::string names() const;
  /// The first link's that has any.
  std::string trouble() const;
};

}  // namespace packwatch::ground
