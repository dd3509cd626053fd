#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "common/config.h"

namespace packwatch {

enum class Chemistry { li_ion, lipo, lifepo4, nimh, nicd, lead_acid };

constexpr bool is_lithium(Chemistry chemistry) { return chemistry <= Chemistry::lifepo4; }

/// A comparator that isolates the pack without the processor. Only the simulator uses it.
struct BackupLimit {
  Fault fault;
  double trip;
  Millis after;
};

/// A car's profile: the firmware's part, and what only the host tools need.
struct Profile {
  std::string file;
  std::string title;
  Chemistry chemistry = Chemistry::li_ion;
  Millivolts nominal_cell;
  std::vector<BackupLimit> backups;
  Config config;

  std::string name() const { return {config.name.begin(), config.name.end()}; }
};

/// Reads a shipped profile by name, or any other by path. Throws InputError.
Profile load_profile(const std::string& name_or_path);

/// `file` names the text in errors. Throws InputError.
Profile parse_profile(const std::string& file, std::string_view text);

}  // namespace packwatch
