#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace packwatch::ground {

struct UsbPort {
  std::string path;
  std::uint16_t vendor = 0;
  std::uint16_t product = 0;
  std::string serial_number;
};

/// Finds an adapter again when it comes back under another name.
class UsbIdentity {
 public:
  void opened(const std::string& path, const std::vector<UsbPort>& present) {
    const auto port = std::ranges::find(present, path, &UsbPort::path);
    if (port == present.end()) return;
    known_ = *port;
    others_ = present;
    others_.erase(others_.begin() + (port - present.begin()));
  }

  /// Cheap adapters all have the same serial number, so one that was there all along is not ours.
  std::string path_now(const std::string& asked_for, const std::vector<UsbPort>& present) const {
    for (const UsbPort& port : present) {
      const bool alike = known_ && port.vendor == known_->vendor &&
                         port.product == known_->product &&
                         port.serial_number == known_->serial_number;
      const auto twin = [&](const UsbPort& other) {
        return other.path == port.path && other.serial_number == port.serial_number;
      };
      if (alike && std::ranges::none_of(others_, twin)) return port.path;
    }
    return asked_for;
  }

 private:
  std::optional<UsbPort> known_;
  std::vector<UsbPort> others_;
};

}  // namespace packwatch::ground
