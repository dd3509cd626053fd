#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "common/limit.h"
#include "common/profile/segments_section.h"
#include "common/text/dates.h"
#include "ground/sources/can/dbc.h"

// How another maker's signals describe a pack. docs/maps.md explains every key.

namespace packwatch::ground {

/// A signal's name as a map gives it, and where, for when the source turns out to have none such.
struct MappedName {
  std::string pattern;
  std::string file;
  std::size_t line = 0;
};

/// The cells, the temperatures, or a single quantity such as the current.
struct MappedReadings {
  std::vector<MappedName> names;  ///< Empty if the map does not have them.
  std::optional<MappedName> index;
  std::optional<MappedName> valid_if;
  std::optional<MappedName> balancing;
  double scale = 1;
  double offset = 0;
  std::vector<double> invalid;  ///< Before scaling.
  Range<double> plausible;      ///< After.
};

/// The order is that of PackMap::readings.
enum class Role : std::uint8_t { cells, temperatures, current, state_of_charge, speed };

struct RoleInfo {
  const char* table;
  const char* title;
  Range<double> plausible;
};

inline constexpr std::array<RoleInfo, 5> roles{{{"cells", "Cells", {0.1, 60}},
                                                {"temperatures", "Temperatures", {-39.9, 150}},
                                                {"current", "Current", {-3000, 3000}},
                                                {"state_of_charge", "State of charge", {0, 105}},
                                                {"speed", "Speed", {-400, 400}}}};

/// Holds while the signal has one of the values or, with none listed, any but zero.
struct MappedState {
  MappedName name;
  std::vector<double> values;

  bool holds(double value) const {
    return values.empty() ? value != 0 : std::ranges::count(values, value) > 0;
  }
};

struct MappedFault {
  MappedState state;
  Fault kind = Fault::bms_flag;
  std::string text;
};

struct MappedChecksum {
  enum class Kind { sum, sum_with_id_and_length, exclusive_or, crc8_j1850 };

  MappedName name;
  Kind kind = Kind::sum;
};

inline const std::vector<std::string>& checksum_names() {
  static const std::vector<std::string> names{"sum", "sum_with_id_and_length", "xor", "crc8_j1850"};
  return names;
}

struct MappedTime {
  enum class Format { automatic, s, ms, us, ns, min, h, hhmmss, spreadsheet_days };

  std::optional<MappedName> column;
  std::optional<MappedName> date;
  Format format = Format::automatic;
  std::optional<DateOrder> order;
};

struct PackMap {
  std::string name;
  CanDatabase database;
  MappedTime time;
  bool decimal_comma = false;
  MilliampHours capacity;
  std::array<MappedReadings, roles.size()> readings;
  std::optional<MappedState> contactors;
  std::vector<MappedFault> faults;
  std::vector<MappedChecksum> checksums;
  Limits limits;
  SegmentPlan segments;

  const MappedReadings& of(Role role) const { return readings[static_cast<std::size_t>(role)]; }
  /// False for a map of a motor controller, say, whose signals are only logged.
  bool describes_a_pack() const {
    return !of(Role::cells).names.empty() || !of(Role::current).names.empty();
  }
};

/// Adds what the text says to `map`. Throws InputError.
void add_to_map(const std::string& file, std::string_view text, PackMap& map);
/// Each map is a saved or a shipped one by name, or any other by path. Throws InputError.
PackMap load_maps(const std::vector<std::string>& maps,
                  const std::vector<std::string>& dbc_files = {});
/// The saved ones, and then the shipped ones.
std::vector<std::string> known_maps();

}  // namespace packwatch::ground
