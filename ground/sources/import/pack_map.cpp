#include "ground/sources/import/pack_map.h"

#include <algorithm>
#include <filesystem>
#include <sstream>

#include "common/profile/limit_section.h"
#include "common/text/data_files.h"
#include "common/text/input_error.h"
#include "common/text/strings.h"
#include "common/text/text_file.h"
#include "common/text/toml_table.h"

namespace packwatch::ground {
namespace {

constexpr int map_format = 1;

class MapReader {
 public:
  MapReader(const std::string& file, PackMap& map) : file_(file), map_(map) {}

  void read(const TomlTable& top) {
    if (top.has("format") && top.integer("format", 1, INT32_MAX) > map_format)
      top.fail("format", "this map is for a newer Packwatch", "Upgrade Packwatch");
    std::vector<std::string> keys{"format", "name",     "capacity_ah", "decimal_comma",
                                  "device", "time",     "contactors",  "fault",
                                  "limit",  "checksum", "segments",    "segment"};
    for (const RoleInfo& role : roles) keys.emplace_back(role.table);
    top.allow_only(keys);
    if (map_.name.empty()) map_.name = top.text_or("name", std::filesystem::path{file_}.stem());
    if (top.has("capacity_ah"))
      map_.capacity = MilliampHours::from_si(top.number("capacity_ah", 0.01, 100'000));
    map_.decimal_comma = top.flag_or("decimal_comma", map_.decimal_comma);
    if (SegmentPlan plan = read_segment_plan(file_, top, top); !plan.empty())
      map_.segments = std::move(plan);
    if (top.has("time")) read_time(top.table("time"));
    for (std::size_t role = 0; role < roles.size(); ++role) {
      if (top.has(roles[role].table))
        map_.readings[role] = read_readings(top.table(roles[role].table), static_cast<Role>(role));
    }
    if (top.has("contactors")) {
      const TomlTable table = top.table("contactors");
      table.allow_only({"signal", "closed"});
      map_.contactors = {name_at(table, "signal"), table.any_numbers("closed")};
    }
    for (const TomlTable& table : top.tables("device")) read_device(table);
    for (const TomlTable& table : top.tables("fault")) read_fault(table);
    for (const TomlTable& table : top.tables("limit")) read_limit(table);
    for (const TomlTable& table : top.tables("checksum")) {
      table.allow_only({"signal", "kind"});
      map_.checksums.push_back(
          {name_at(table, "signal"),
           static_cast<MappedChecksum::Kind>(table.choice("kind", checksum_names()))});
    }
  }

 private:
  MappedName name_at(const TomlTable& table, const char* key) const {
    return {table.text(key), file_, table.line_of(key)};
  }
  std::optional<MappedName> name_if_given(const TomlTable& table, const char* key) const {
    return table.has(key) ? std::optional{name_at(table, key)} : std::nullopt;
  }

  void read_time(const TomlTable& table) {
    table.allow_only({"signal", "date", "format", "order"});
    map_.time = {name_if_given(table, "signal"), name_if_given(table, "date")};
    if (table.has("format"))
      map_.time.format = static_cast<MappedTime::Format>(table.choice(
          "format",
          {"automatic", "s", "ms", "us", "ns", "min", "h", "hhmmss", "spreadsheet_days"}));
    if (table.has("order"))
      map_.time.order = static_cast<DateOrder>(table.choice("order", {"day_first", "month_first"}));
  }

  MappedReadings read_readings(const TomlTable& table, Role role) const {
    std::vector<std::string> keys{"signal", "scale", "offset", "invalid", "plausible", "valid_if"};
    if (role <= Role::temperatures) keys.emplace_back("index");
    if (role == Role::cells) keys.emplace_back("balancing");
    table.allow_only(keys);
    MappedReadings readings{.index = name_if_given(table, "index"),
                            .valid_if = name_if_given(table, "valid_if"),
                            .balancing = name_if_given(table, "balancing"),
                            .scale = table.has("scale") ? table.number("scale", -1e9, 1e9) : 1,
                            .offset = table.has("offset") ? table.number("offset", -1e9, 1e9) : 0,
                            .invalid = table.any_numbers("invalid"),
                            .plausible = roles[static_cast<std::size_t>(role)].plausible};
    for (const std::string& pattern : table.texts("signal"))
      readings.names.push_back({pattern, file_, table.line_of("signal")});
    if (readings.names.empty())
      table.fail("signal", "this section names no signal", "Add signal = \"...\"");
    if (readings.scale == 0)
      table.fail("scale", "a scale of 0 leaves nothing",
                 "Give the factor to volts, amperes, °C, % or km/h");
    if (table.has("plausible")) {
      const std::vector<double> ends = table.rising_numbers("plausible", 2, -9000, 9000);
      readings.plausible = {ends[0], ends[1]};
    }
    return readings;
  }

  void read_device(const TomlTable& table) {
    table.allow_only({"dbc", "id_offset", "label"});
    const std::string given = table.text("dbc");
    std::string path = std::filesystem::path{file_}.parent_path() / given;
    std::error_code unknown;
    if (!std::filesystem::exists(path, unknown)) path = shipped_file("maps/" + given);
    if (!std::filesystem::is_regular_file(path, unknown))
      table.fail("dbc", "there is no file " + in_quotes(given),
                 "Give its path from the map's folder, or the name of a shipped one");
    DbcFile dbc = load_dbc(path);
    const auto offset =
        static_cast<std::uint32_t>(table.integer_or("id_offset", -0x1FFFFFFF, 0x1FFFFFFF, 0));
    for (DbcMessage& message : dbc.messages) {
      message.id += offset;
      if (message.id >= (message.extended ? 1U << 29 : 1U << 11))
        table.fail("id_offset", "this moves " + message.name + " past the last identifier",
                   "Give the device's base address");
      for (DbcSignal& signal : message.parts)
        signal.name.insert(0, table.has("label") ? table.text("label") + " " : "");
    }
    map_.database.add(std::move(dbc));
  }

  void read_fault(const TomlTable& table) {
    table.allow_only({"signal", "when", "kind", "text"});
    MappedFault fault{{name_at(table, "signal"), table.any_numbers("when")},
                      Fault::bms_flag,
                      table.text_or("text", table.text("signal"))};
    std::vector<std::string> kinds;
    for (const FaultInfo& row : std::span{fault_table}.subspan(1)) kinds.emplace_back(row.name);
    if (table.has("kind")) fault.kind = static_cast<Fault>(1 + table.choice("kind", kinds));
    map_.faults.push_back(std::move(fault));
  }

  void read_limit(const TomlTable& table) {
    const Fault fault = read_limit_fault(table);
    if (info(fault).unit == &volt) add_limit(table, fault, Place::cell, 50_mV, map_.limits.voltage);
    if (info(fault).unit == &ampere)
      add_limit(table, fault, Place::current_sensor, 0_A, map_.limits.current);
    if (info(fault).unit == &celsius)
      add_limit(table, fault, Place::sensor, 4_degC, map_.limits.temperature);
  }

  /// A `usual_band` of 0 puts the warning a tenth short of the limit.
  template <class Q, class List>
  static void add_limit(const TomlTable& table, Fault fault, Place place, Q usual_band,
                        List& limits) {
    const std::string alarm = "alarm" + key_suffix(&Q::unit);
    const std::string warn = "warn" + key_suffix(&Q::unit);
    table.allow_only({"fault", alarm, warn});
    const auto read = [&](const std::string& key) {
      const Q value = Q::from_si(table.number(key, &Q::unit == &celsius ? -80 : 0, 9000));
      return fault == Fault::over_current_discharge ? -value : value;
    };
    Limit<Q> limit{.fault = fault, .place = place, .trip = read(alarm), .passive = true};
    const Q band = usual_band > Q{} ? usual_band : limit.trip.magnitude() / 10;
    limit.warn = limit.trip + (info(fault).side == Side::high ? -band : band);
    if (table.has(warn)) limit.warn = read(warn);
    if (limit.reached_by(limit.warn))
      table.fail(warn, warn + " is not on the safe side of " + alarm, "Move it inside");
    limit.clear = limit.warn;
    if (!limits.push_back(limit))
      table.fail("fault", "there are too many limits in this unit", "Remove some");
  }

  const std::string& file_;
  PackMap& map_;
};

std::string path_of_map(const std::string& name_or_path) {
  std::error_code unknown;
  for (const std::string& path : {name_or_path, user_config_file("maps/" + name_or_path + ".toml"),
                                  shipped_file("maps/" + name_or_path + ".toml")}) {
    if (std::filesystem::exists(path, unknown) && !std::filesystem::is_directory(path, unknown))
      return path;
  }
  throw InputError(name_or_path, 0, "there is no such map",
                   "Give the path of a TOML file, or one of: " + joined(known_maps()));
}

/// Whether it holds nothing but comments.
bool is_blank(const std::string& toml) {
  std::istringstream lines{toml};
  for (std::string line; std::getline(lines >> std::ws, line);) {
    if (!line.starts_with('#')) return false;
  }
  return true;
}

}  // namespace

void add_to_map(const std::string& file, std::string_view text, PackMap& map) {
  MapReader{file, map}.read(TomlTable::parse(file, text));
}

PackMap load_maps(const std::vector<std::string>& maps, const std::vector<std::string>& dbc_files) {
  PackMap map;
  for (const std::string& file : dbc_files) map.database.add(load_dbc(file));
  bool says_nothing = dbc_files.empty() && !maps.empty();
  for (const std::string& name : maps) {
    const std::string path = path_of_map(name);
    const std::string text = read_text_file(path);
    add_to_map(path, text, map);
    says_nothing = says_nothing && is_blank(text);
  }
  if (says_nothing) {
    throw InputError(path_of_map(maps[0]), 0, "is an empty map",
                     "Give it [cells], or only `format = 1` to log every signal as it is");
  }
  return map;
}

std::vector<std::string> known_maps() {
  std::vector<std::string> names = toml_names_in(user_config_file("maps"));
  for (const std::string& shipped : shipped_names("maps")) {
    if (std::ranges::count(names, shipped) == 0) names.push_back(shipped);
  }
  return names;
}

}  // namespace packwatch::ground
