#include "common/profile/profile.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "common/can_segments.h"
#include "common/profile/charging_section.h"
#include "common/profile/hardware_section.h"
#include "common/profile/limit_section.h"
#include "common/profile/segments_section.h"
#include "common/profile/systems_section.h"
#include "common/text/data_files.h"
#include "common/text/input_error.h"
#include "common/text/strings.h"
#include "common/text/text_file.h"
#include "common/text/toml_table.h"

namespace packwatch {
namespace {

constexpr int profile_format = 1;

void read_identity(const TomlTable& top, Profile& profile) {
  const std::string name = top.text("name");
  for (const char c : name) {
    if (!profile.config.name.push_back(c)) {
      top.fail("name", "the name is longer than 24 bytes", "Shorten it; title has no limit");
    }
  }
  profile.title = top.text_or("title", name);
  profile.config.car_id = static_cast<std::uint32_t>(top.integer("car_id", 1, 16383));
}

Layout read_layout(const TomlTable& pack) {
  pack.allow_only({"series", "parallel", "sensors", "cells_per_sensor", "segments"});
  return {.cells = static_cast<std::uint16_t>(pack.integer("series", 1, max_cells)),
          .parallel = static_cast<std::uint16_t>(pack.integer("parallel", 1, 500)),
          .sensors = static_cast<std::uint16_t>(pack.integer("sensors", 1, max_sensors))};
}

void read_cell(const TomlTable& cell, Profile& profile) {
  cell.allow_only({"chemistry", "nominal_v", "capacity_ah", "resistance_ohm", "rest_v"});
  profile.chemistry = static_cast<Chemistry>(cell.choice("chemistry", chemistry_names()));
  profile.nominal_cell = Millivolts::from_si(cell.number("nominal_v", 0.5, 30));

  CellModel& model = profile.config.cell;
  const double parallel = profile.config.layout.parallel;
  model.capacity = MilliampHours::from_si(cell.number("capacity_ah", 0.01, 2000) * parallel);
  model.resistance_micro_ohm = static_cast<std::int32_t>(
      std::ceil(cell.number("resistance_ohm", 0.00001, 10) * 1e6 / parallel));
  std::ranges::transform(cell.rising_numbers("rest_v", model.rest_voltage.size(), 0.5, 30),
                         model.rest_voltage.begin(), Millivolts::from_si);
}

template <class Q>
Range<Q> read_range(const TomlTable& table, std::string_view key, double least, double most) {
  const std::vector<double> ends = table.rising_numbers(key, 2, least, most);
  return {Q::from_si(ends[0]), Q::from_si(ends[1])};
}

Sensing read_sensing(const TomlTable& table) {
  table.allow_only({"scan_ms", "lost_within_ms", "plausible_cell_v", "plausible_temperature_c",
                    "charging_from_a", "moving_from_kmh"});
  const Sensing sensing{
      .scan_period = {table.integer("scan_ms", 10, 10'000)},
      .lost_deadline = {table.integer("lost_within_ms", 1, 10'000)},
      .plausible_cell = read_range<Millivolts>(table, "plausible_cell_v", 0, 32),
      .plausible_temperature = read_range<Decicelsius>(table, "plausible_temperature_c", -80, 300),
      .charging_from = Milliamps::from_si(table.number("charging_from_a", 0.001, 50)),
      .moving_from = Speed::from_si(table.number("moving_from_kmh", 0.1, 5)),
  };
  if (snapshot_period.count % sensing.scan_period.count != 0 ||
      sensing.scan_period.count % cycle_period.count != 0) {
    table.object("scan_ms", "scans would not line up with the 10 Hz snapshots",
                 "Use 10, 20, 25, 50 or 100");
  }
  require_reachable(table, "lost_within_ms", sensing.stale_after() + cycle_period,
                    sensing.scan_period);
  return sensing;
}

Switching read_switching(const TomlTable& top) {
  const TomlTable table = top.table("switching");
  table.allow_only({"feedback_within_ms", "strobe_per_minute"});
  Switching switching{.feedback_timeout = {table.integer("feedback_within_ms", 30, 2000)},
                      .strobe_per_minute = table.integer("strobe_per_minute", 60, 120)};
  if (top.has("precharge")) {
    const TomlTable precharge = top.table("precharge");
    precharge.allow_only({"percent", "timeout_ms"});
    switching.precharge = {.percent = precharge.integer("percent", 50, 99),
                           .timeout = {precharge.integer("timeout_ms", 100, 60'000)}};
  }
  return switching;
}

void read_identifiers(const TomlTable& top, Profile& profile) {
  if (const TomlTable telemetry = top.table_or_empty("telemetry"); telemetry.flag_or("can", true)) {
    profile.config.hardware.telemetry_id =
        telemetry.integer_or("can_id", 0, 0x1FFFFFFF, default_telemetry_can_id);
  }
  if (const TomlTable table = top.table_or_empty("hardware"); table.has("wavesculptor_commands_id"))
    profile.sheets.wavesculptor_commands_id = table.integer("wavesculptor_commands_id", 0, 0x7E0);
}

/// Where the checker's findings point.
void note_lines(const TomlTable& top, Profile& profile) {
  for (const char* const key :
       {"rules", "pack", "cell", "sensing", "supplemental", "switching", "precharge",
        "charger_reset", "shutdown_circuit", "recovery", "fan"})
    profile.lines[key] = top.line_of(key);
  for (const auto& [table, key] : {std::pair{"sensing", "charging_from_a"},
                                   {"sensing", "lost_within_ms"},
                                   {"hardware", "zero_error_a"},
                                   {"hardware", "display_id"},
                                   {"hardware", "limits_id"},
                                   {"hardware", "thermistor_bottom_ohm"},
                                   {"telemetry", "can_id"},
                                   {"shutdown_circuit", "insulation_kohm"},
                                   {"recovery", "lowest_cell_v"},
                                   {"recovery", "lowest_supplemental_v"},
                                   {"charger_reset", "lowest_cell_v"},
                                   {"charger", "current_a"},
                                   {"charger", "can_bit_rate"},
                                   {"balancing", "needs_closed_circuit"},
                                   {"fan", "on_c"}})
    profile.lines[fmt::format("{}.{}", table, key)] = top.table_or_empty(table).line_of(key);
}

}  // namespace

std::string limit_key(Fault fault, Place place, double trip) {
  return fmt::format("{} {} {}", name_of(fault), static_cast<int>(place), trip);
}

Profile parse_profile(const std::string& file, std::string_view text) {
  return parse_profile(file, text, nullptr);
}

Profile parse_profile(const std::string& file, std::string_view text,
                      std::vector<TomlObjection>* objections) {
  const TomlTable top = TomlTable::parse(file, text, objections);
  if (top.has("format") && top.integer("format", 1, INT32_MAX) > profile_format) {
    top.fail("format", "this profile is for a newer Packwatch", "Upgrade Packwatch");
  }
  top.allow_only(
      {"format",        "name",         "title",       "car_id",       "pack",
       "cell",          "sensing",      "limit",       "switching",    "precharge",
       "charger_reset", "telemetry",    "hardware",    "supplemental", "shutdown_circuit",
       "backup",        "model",        "charger",     "balancing",    "rules",
       "ratings",       "pack_ratings", "other_cells", "accuracy",     "fuse",
       "relay",         "team",         "recovery",    "fan",          "segment"});
  Profile profile{.file = file};
  Config& config = profile.config;
  read_identity(top, profile);
  config.layout = read_layout(top.table("pack"));
  read_segments(file, top, config);
  read_cell(top.table("cell"), profile);
  profile.sheets =
      read_datasheets(top, {profile.chemistry, config.layout.cells, config.layout.parallel});
  note_lines(top, profile);
  config.sensing = read_sensing(top.table("sensing"));
  const TomlTable supplemental = top.table_or_empty("supplemental");
  supplemental.allow_only(
      {"nominal_v", "current_range_a", "chemistry", "rechargeable", "charged_in_car", "ratings"});
  if (top.has("supplemental")) {
    config.supplemental = {Millivolts::from_si(supplemental.number("nominal_v", 1, 60))};
  }
  config.limits = read_limits(top, profile, profile.lines);
  if (config.supplemental) {
    config.supplemental->current_range =
        read_current_range(supplemental, config.limits, Place::supplemental);
  }
  config.switching = read_switching(top);
  read_recovery(top, config);
  config.fan = read_fan(top);
  const TomlTable telemetry = top.table_or_empty("telemetry");
  telemetry.allow_only({"bytes_per_second", "can", "can_id"});
  config.link_bytes_per_second = telemetry.integer_or("bytes_per_second", 50, 50'000, 2500);
  config.shutdown = read_shutdown_circuit(top);
  config.hardware = read_hardware(top, profile);
  read_identifiers(top, profile);
  read_charging(top, profile);
  profile.backups = read_backups(top);
  return profile;
}

std::string profile_path(const std::string& name_or_path) {
  const std::vector<std::string> shipped = shipped_names("profiles");
  const bool is_shipped = std::ranges::find(shipped, name_or_path) != shipped.end();
  std::string path = is_shipped ? shipped_file("profiles/" + name_or_path + ".toml") : name_or_path;
  if (std::error_code unknown; !std::filesystem::exists(path, unknown)) {
    throw InputError(name_or_path, 0, "there is no such profile",
                     "Give the path of a TOML file, or one of: " + joined(shipped));
  }
  return path;
}

Profile load_profile(const std::string& name_or_path) {
  const std::string path = profile_path(name_or_path);
  return parse_profile(path, read_text_file(path));
}

}  // namespace packwatch
