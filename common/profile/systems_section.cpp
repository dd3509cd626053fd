#include "common/profile/systems_section.h"

#include "common/profile/limit_section.h"

namespace packwatch {

std::optional<ShutdownRules> read_shutdown_circuit(const TomlTable& top) {
  if (!top.has("shutdown_circuit")) return std::nullopt;
  const TomlTable table = top.table("shutdown_circuit");
  table.allow_only({"insulation_kohm", "light_above_v", "safe_bus_v", "discharge_within_ms",
                    "brake_power_w", "brake_within_ms"});
  if (!top.has("precharge")) {
    top.fail("shutdown_circuit", "a shutdown circuit needs two relays and precharge",
             "Add a [precharge] table");
  }
  return ShutdownRules{.least_insulation = {table.integer("insulation_kohm", 1, 2000)},
                       .light_above = Millivolts::from_si(table.number("light_above_v", 10, 100)),
                       .safe_bus = Millivolts::from_si(table.number("safe_bus_v", 10, 100)),
                       .discharge_within = {table.integer("discharge_within_ms", 100, 60'000)},
                       .brake_watts = table.integer("brake_power_w", 100, 100'000),
                       .brake_within = {table.integer("brake_within_ms", 50, 5000)}};
}

std::vector<BackupLimit> read_backups(const TomlTable& top) {
  std::vector<BackupLimit> backups;
  for (const TomlTable& table : top.tables("backup")) {
    const Fault fault = read_limit_fault(table);
    const std::string key = "trip" + key_suffix(info(fault).unit);
    table.allow_only({"fault", key, "after_ms"});
    const double sign = fault == Fault::over_current_discharge ? -1 : 1;
    backups.push_back(
        {fault, sign * table.number(key, -80, 10'000), {table.integer("after_ms", 1, 600'000)}});
  }
  return backups;
}

}  // namespace packwatch
