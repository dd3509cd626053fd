#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "common/text/long_work.h"
#include "ground/sources/import/pack_map.h"

namespace packwatch::ground {

/// A guess at a file's map, for a person to check and to change.
struct Proposal {
  struct Choice {
    std::string signal;  ///< Empty if nothing fits.
    std::string index;
    double scale = 1;
    std::vector<double> invalid;
    std::string doubt;
    double offset = 0;

    /// As a person corrects it. Another scale settles the doubt, and another signal has no offset.
    void correct(const std::string& new_signal, double new_scale) {
      if (std::exchange(scale, new_scale) != new_scale) doubt.clear();
      if (std::exchange(signal, new_signal) != new_signal) offset = 0;
    }
  };

  std::vector<std::string> dbc_files;
  std::optional<DateOrder> order;
  std::array<Choice, roles.size()> choices;
  std::vector<MappedChecksum> checksums;
  std::map<Fault, double> alarms;
  /// Every name and pattern that the file has values for.
  std::vector<std::string> names;

  std::string toml() const;
};

/// From the names, the units and the values. Throws InputError and Cancelled.
Proposal propose_map(const std::string& file, const std::vector<std::string>& dbc_files,
                     std::optional<DateOrder> order = {}, const Pace& pace = unwatched);

}  // namespace packwatch::ground
